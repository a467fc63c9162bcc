"""Whatever bytes a file holds, a reader gives a result or the project's own error."""

import gzip
import io
import os
import struct

import numpy as np
import pytest
import soundfile
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from lexituner.errors import LexiTunerError
from lexituner.formats.inspection import inspect
from lexituner.formats.lexicons import read_lexicon
from lexituner.formats.lexicons.format import writable
from lexituner.lexicon.entries import Entry


def saved(save):
    content = io.BytesIO()
    save(content)
    return content.getvalue()


FUZZING = int(os.environ.get("LEXITUNER_FUZZ", 0))
"""The number of random cases for each file. Without it, a few fixed ones are run."""
MATRIX = np.full((2, 2), 0.5, np.float32)
BINARY_TIER = struct.pack(">ddiddH1s", 0, 1, 1, 0, 1, 1, b"a")
ELAN_TIER = (
    b'<TIER TIER_ID="%s"><ANNOTATION><ALIGNABLE_ANNOTATION TIME_SLOT_REF1="a" TIME_SLOT_REF2="b">'
    b"<ANNOTATION_VALUE>a</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION></TIER>"
)
GOOD = {
    "a.dict": b";;; c\nab A B # d\nab(2) B\n",
    "mfa.txt": "é\t1.0\t0.2\t1\t1\ta b\nb c\t0.5\tb a\n".encode(),
    "a.htk": b'"A B" [x] 0.5 a b sp\n\\\'C\\303\\251 c sp\n',
    "a.csv": b'word;phones;p\r\n"a""";a b;0,5\r\nb;b a;1\r\n',
    "a.tsv": "a\t/ʃiz/, /ʃɪz/\nb\t/bɪz/\n".encode("utf-16"),
    "a.pls": b'<?xml version="1.0" encoding="latin-1"?><lexicon><lexeme><grapheme>a</grapheme><phoneme>ab</phoneme>'
    b"</lexeme></lexicon>",
    "counted.txt": b"ab 1 A . B # say\nab 2 B A\nba 1 B A\n",
    "sampa.txt": b"Ase 'a:-z@\nOse 'o:-z@\nIsch 'IS\n",
    "whisper.json": b'{"text": "a b", "segments": [{"start": 0.5, "end": 2.0, "text": " a b", "speaker": "x"}]}',
    "optional.tsv": "button\t/bʌt(ə)n/\nlemon\t/lɛmən/\nnet\t/nɛt/\n".encode(),
    "a.scm": b'MNCL\n("ab" n (((a b) 1) ((a) 0)))\n(lex.add.entry \'("b" nil (b a1)))\n',
    "a.yaml": b"entries:\n  - {grapheme: a, phonemes: [a, b]}\n  - grapheme: b\n    phonemes:\n    - b\n",
    "a.dict.gz": gzip.compress(b"ab A B\n", mtime=0),
    "g.json": b'{"words": [{"case": "success", "word": "a", "start": 0, "end": 1, '
    b'"phones": [{"phone": "b_S", "duration": 1}]}]}',
    "a.eaf": b'<ANNOTATION_DOCUMENT><TIME_SLOT TIME_SLOT_ID="a" TIME_VALUE="0"/><TIME_SLOT TIME_SLOT_ID="b" '
    b'TIME_VALUE="9"/>' + ELAN_TIER % b"words" + ELAN_TIER % b"phones" + b"</ANNOTATION_DOCUMENT>",
    "b.TextGrid": b"ooBinaryFile\x08TextGrid"
    + struct.pack(">dd?i", 0, 1, True, 2)
    + b"".join(b"\x0cIntervalTier\0\5" + name + BINARY_TIER for name in (b"words", b"phone")),
    "t/b.words": b"#\n 0.5 122 a; b; b; NN\n",
    "t/b.phones": b"#\n 0.5 122 b\n",
    "t/c_words.lab": b"0 5000000 a\n",
    "t/c_phones.lab": b"0 5000000 b\n",
    "a.TextGrid": b'"ooTextFile" "TextGrid" 0 1 <exists> 2 "IntervalTier" "words" 0 1 1 0 1 "a" '
    b'"IntervalTier" "phones" 0 1 1 0 1 "b"',
    "a.json": b'{"end": 1, "tiers": {"words": {"entries": [[0, 1, "a"]]}, "phones": {"entries": [[0, 1, "b"]]}}}',
    "mfa.csv": b"Begin,End,Label,Type,Speaker\n0,1,a,words,s\n0,1,b,phones,s\n",
    "k/a.ctm": b"u 1 0.00 0.10 1\nu 1 0.10 0.10 2\n",
    "k/segments": b"u r 0.0 1.0\n",
    "k/wav.scp": b"r sox a.wav -t wav - |\n",
    "k/phones.txt": b"a_B 1\nb_E 2\n",
    "k/text": b"u ab\n",
    "a.mlf": b'#!MLF!#\n"*/u.rec"\n0 100000 a+b -1.5 ab\n100000 200000 a-b\n.\n',
    "t/a.phn": b"0 1600 a\n",
    "t/a.wrd": b"0 1600 a\n",
    "p/phones.txt": b"a 0\nb 1\n",
    "p/a.npy": saved(lambda file: np.save(file, MATRIX)),
    "a.npz": saved(lambda file: np.savez_compressed(file, u=MATRIX, phones=["a", "b"])),
    "p/a.ark": b"u \0BFM "
    + struct.pack("<bibi", 4, 2, 4, 2)
    + MATRIX.tobytes()
    + b"v [\n 1 0\n 0 1 ]\nw [ 0 1 ] [ ]\n",
    "p/b.ark": b"u \0BCM " + struct.pack("<ffii8H4B", 0, 1, 2, 2, *range(0, 64000, 8000), 1, 2, 3, 4),
    "p/c.ark": b"u \0B" + struct.pack("<bibibibf", 4, 1, 4, 1, 4, 0, 4, 1.0),
    "p/a.scp": b"u a.ark:2\n",
    "a.wav": saved(lambda file: soundfile.write(file, np.zeros(20), 8000, format="WAV")),
}
TOKENS = [
    b"",
    b"nan",
    b"1e999",
    b"-",
    b"9" * 30,
    b'"',
    b"\n",
    b"\t",
    b" ",
    b"\0",
    b"\xff",
    b"\\",
    b"[",
    b"/",
    "²".encode(),
]
DAMAGE = st.lists(
    st.tuples(
        st.integers(0, 999), st.sampled_from([0, 1, 2, 5, 999]), st.sampled_from(TOKENS) | st.binary(max_size=20)
    ),
    min_size=1,
    max_size=3,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("damage")
    for name, content in GOOD.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def subject(folder, name):
    is_companion = name.startswith("k/") or name == "p/phones.txt"
    return (folder / name).parent if is_companion else folder / name


@pytest.mark.parametrize("name", GOOD)
def test_the_undamaged_files_are_read(folder, name):
    assert inspect(subject(folder, name)).error is None


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", GOOD)
@settings(
    derandomize=not FUZZING,
    deadline=5000 if FUZZING else None,
    max_examples=FUZZING or 25,
    database=None,
    phases=[Phase.generate],
)
@given(DAMAGE)
def test_a_damaged_file_is_read_or_refused_with_a_remedy(folder, name, damage):
    content = GOOD[name]
    for place, length, inserted in damage:
        place %= len(content) + 1
        content = content[:place] + inserted + content[place + length :]
    path = folder / name
    path.write_bytes(content)
    try:
        found = inspect(subject(folder, name))
        assert found.error.remedy if found.error else found.summary
        if found.entries:
            file = read_lexicon(path)
            assert name.endswith(".gz") or file.render(file.lexicon)[0] == content
            lexicon = file.lexicon.copy()
            for word in (lexicon.words()[0], "new"):
                lexicon.set_entries(word, [Entry(word, ("a", "b"), 0.5), Entry(word, ("b",))])
            assert all(file.render(lexicon, to)[0] for to in writable() if to != file.format)
            try:
                assert file.render(lexicon)[0]
            except LexiTunerError as error:
                assert "share a line" in error.cause or (content != GOOD[name] and "Once saved" in error.cause)
    finally:
        path.write_bytes(GOOD[name])


@pytest.mark.parametrize("to", ["xlsx", "pls"])
def test_a_control_character_in_a_comment_is_not_written_into_xml(tmp_path, to):
    (tmp_path / "a.dict").write_bytes(b"ab A B # one\x01two\nba B A\n")
    file = read_lexicon(tmp_path / "a.dict")
    content, problems = file.render(file.lexicon, to)
    (tmp_path / f"b.{to}").write_bytes(content)
    assert read_lexicon(tmp_path / f"b.{to}").lexicon.spelled_out("ab") == ["A B"]
    assert any("control characters" in problem.cause for problem in problems)


def test_a_frame_that_claims_a_billion_empty_posteriors_is_refused(tmp_path):
    (tmp_path / "phones.txt").write_bytes(GOOD["p/phones.txt"])
    (tmp_path / "a.ark").write_bytes(b"u \0B" + struct.pack("<bibi", 4, 1, 0, 10**9))
    assert "not a Kaldi archive" in inspect(tmp_path / "a.ark").error.cause
