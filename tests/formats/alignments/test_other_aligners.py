"""Alignments of other programs than MFA's usual output, and the habits of each."""

import json
import shutil
import subprocess

import numpy as np
import pytest
import soundfile

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.errors import LexiTunerError
from lexituner.formats.alignments import read_alignments
from lexituner.formats.textgrid import write_textgrid
from lexituner.project.project import Project

WORDS = [(0.1, 0.4, "to"), (0.4, 0.9, "sea")]
PHONES = [(0.1, 0.2, "t"), (0.2, 0.4, "u"), (0.4, 0.6, "s"), (0.6, 0.9, "i")]


def lines(template, spans):
    return "".join(template.format(*span, *(round(time * 1e7) for time in span[:2])) + "\n" for span in spans)


def elan_tier(name, spans):
    annotation = '<ANNOTATION><ALIGNABLE_ANNOTATION TIME_SLOT_REF1="{0}" TIME_SLOT_REF2="{1}"><ANNOTATION_VALUE>{2}'
    closed = annotation + "</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>"
    return f'<TIER TIER_ID="{name}">{lines(closed, spans)}</TIER>'


def gentle_word(start, end, word):
    own = [{"phone": f"{label}_I", "duration": b - a} for a, b, label in PHONES if start <= a < end]
    return {"word": word, "case": "success", "start": start, "end": end, "phones": own}


SLOTS = "".join(f'<TIME_SLOT TIME_SLOT_ID="0.{n}" TIME_VALUE="{n}00"/>' for n in range(10))
BUCKEYE = "signal a\ntype 0\n#\n  0.1  122 {}\n"
FILES = {
    "gentle": {"a.json": json.dumps({"transcript": "la " * 2000, "words": [gentle_word(*word) for word in WORDS]})},
    "elan": {
        "a.eaf": f"<ANNOTATION_DOCUMENT>{SLOTS}{elan_tier('words', WORDS)}{elan_tier('phones', PHONES)}"
        "</ANNOTATION_DOCUMENT>"
    },
    "label folders": {"words/a.lab": lines("{3} {4} {2}", WORDS), "phones/a.lab": lines("{3} {4} {2}", PHONES)},
    "audacity": {"a_words.txt": lines("{}\t{}\t{}", WORDS), "a_phones.txt": lines("{}\t{}\t{}", PHONES)},
    "buckeye": {
        "a.words": BUCKEYE.format("{B_TRANS}; B; B; null") + lines("  {1}  122 {2}; t uw; t ah; NN", WORDS),
        "a.phones": BUCKEYE.format("SIL") + lines("  {1}  122 {2}; *", PHONES),
    },
}


@pytest.mark.parametrize("files", FILES.values(), ids=list(FILES))
@pytest.mark.parametrize("by_folder", [True, False])
def test_words_and_phones_are_read(write, tmp_path, files, by_folder):
    paths = [write(f"ann/{name}", content) for name, content in files.items()]
    corpus, problems = read_alignments(tmp_path / "ann" if by_folder else paths[0])
    alignment = corpus.alignment(0)
    assert (alignment.words, alignment.phones, problems) == (WORDS, PHONES, [])
    assert alignment.recording.name == "a"
    assert not by_folder or alignment.recording.speaker == "ann"


def grid(path, *words):
    """Each word is a label and its phones, which last 0.1 s each."""
    spans, phones = [], []
    for word, said in words:
        start = len(phones) / 10
        phones += [Interval(at / 10, (at + 1) / 10, phone) for at, phone in enumerate(said.split(), len(phones))]
        spans.append(Interval(start, len(phones) / 10, word))
    write_textgrid(path, [Alignment(Recording("a", "s", len(phones) / 10), spans, phones)])
    return path


@pytest.mark.skipif(not shutil.which("praat"), reason="Praat is not installed")
def test_praats_binary_textgrid_reads_as_its_text_does(write, tmp_path):
    text = grid(tmp_path / "a.TextGrid", ("né", "n e"), ("𐌰語", "ʃ a"))
    script = 'Read from file: "a.TextGrid"\nInsert point tier: 1, "p"\nInsert point: 1, 0.1, "x"\n'
    subprocess.run(["praat", "--run", write("s.praat", script + 'Save as binary file: "b.TextGrid"')], check=True)
    binary, expected = (read_alignments(path)[0].alignment(0) for path in (tmp_path / "b.TextGrid", text))
    assert (binary.words, binary.phones) == (expected.words, expected.phones)
    with pytest.raises(LexiTunerError, match="cut short"):
        read_alignments(write("c.TextGrid", (tmp_path / "b.TextGrid").read_bytes()[:-9]))


def analysed(tmp_path, lexicon, **settings):
    """With posteriors that say nothing."""
    phones = sorted({phone.label for phone in read_alignments(tmp_path / "a.TextGrid")[0].alignment(0).phones})
    frames = round(100 * read_alignments(tmp_path / "a.TextGrid")[0].recordings[0].duration)
    np.savez(tmp_path / "p.npz", a=np.full((frames, len(phones)), 1 / len(phones)), phones=phones)
    files = {"lexicon": lexicon, "alignments": tmp_path / "a.TextGrid", "posteriors": tmp_path / "p.npz"}
    with Project.create(tmp_path / "project", **files, **settings) as project:
        project.analyze()
        return project.snapshot


def test_mfas_compounds_twins_and_markers_are_what_their_phones_say(write, tmp_path):
    said = [
        ("l'homme", "l O m"),
        ("<unk>", "spn"),
        ("us", "j u E s"),
        ("AP", "AP"),
        ("us", "V s"),
        ("us-homme", "V s O m"),
    ]
    grid(tmp_path / "a.TextGrid", *said, ("[laughter]", "spn"), ("AP", "E p"), ("zork", "spn"))
    snapshot = analysed(tmp_path, write("w.dict", "l'\tl\nhomme\tO m\nus\tV s\nUS\tj u E s\nAP\tE p\n<unk>\tspn\n"))
    assert snapshot.corpus.word_counts() == {"l'": 1, "homme": 2, "us": 2, "US": 1, "AP": 1, "zork": 1}
    assert snapshot.corpus.alignment(0).words[:2] == [(0.0, 0.1, "l'"), (0.1, 0.3, "homme")]
    assert [each.cause.split()[0] for each in snapshot.problems() if each.kind == "missing word"] == ["'zork'"]


def test_the_alignments_name_the_reading_of_the_lexicon_that_fits_them(write, tmp_path):
    grid(tmp_path / "a.TextGrid", ("tea", "t i"), ("sea", "s i"))
    snapshot = analysed(tmp_path, write("w.tsv", "tea\tT IY\tt i\nsea\tS IY\ts i\nseat\tS IY T\ts i t\n"))
    assert any("--lexicon-columns 1,3" in note for note in snapshot.notes)


def ctm(name, spans, offset=0.0, scale=1.0):
    return "".join(f"{name} 1 {(a + offset) * scale:.3f} {(b - a) * scale:.3f} {label}\n" for a, b, label in spans)


def test_overlapping_segments_keep_their_own_words(write, tmp_path):
    write("segments", "ann rec 0.0 5.0\nbob rec 0.05 1.05\n")
    write("phones.ctm", ctm("ann", [*PHONES, (3.0, 3.2, "o")]) + ctm("bob", PHONES))
    theirs = [(start, end, word.upper()) for start, end, word in WORDS]
    write("words.ctm", ctm("rec", [*WORDS, (3.0, 3.2, "oh")]) + ctm("rec", theirs, 0.05))
    corpus, problems = read_alignments(tmp_path)
    assert ([corpus.alignment(row).words for row in (0, 1)], problems) == ([[*WORDS, (3.0, 3.2, "oh")], theirs], [])
    write("phones.ctm", ctm("rec", PHONES) + ctm("rec", PHONES, 0.05) + ctm("other", PHONES))
    write("words.ctm", ctm("rec", WORDS) + ctm("other", WORDS))
    corpus, problems = read_alignments(tmp_path)
    assert [each.name for each in corpus.recordings] == ["other"]
    assert ["overlaps another segment" in problem.cause for problem in problems] == [True, True]


@pytest.mark.parametrize(
    "command",
    [
        "sph2pipe -f wav -p -c 2 {} |",
        "/opt/kaldi/tools/sph2pipe_v2.5/sph2pipe -c 2 -f wav {} | sox -t wav - -r 16000 -t wav - |",
        "sox {} -t wav - remix 2 rate 8000 |",
        "ffmpeg -i {} -map_channel 0.0.1 -f wav - |",
    ],
)
@pytest.mark.parametrize("tables", ["", "data/"])
def test_the_channel_of_a_pipeline_is_used(write, tmp_path, command, tables):
    soundfile.write(tmp_path / "call.wav", np.zeros((8000, 2)), 8000)
    write(f"{tables or 'ali/'}wav.scp", f"u {command.format(tmp_path / 'call.wav')}\n")
    write("ali/words.ctm", ctm("u", WORDS))
    write("ali/phones.ctm", ctm("u", PHONES))
    (recording,) = read_alignments(tmp_path / "ali", audio=tmp_path / tables if tables else None)[0].recordings
    assert (recording.audio.name, recording.channel) == ("call.wav", 1)


def test_a_wrong_frame_shift_in_a_ctm_is_named(write, tmp_path):
    soundfile.write(tmp_path / "u.wav", np.zeros(5000), 8000)
    write("words.ctm", ctm("u", WORDS, scale=0.65 / 3))
    write("phones.ctm", ctm("u", PHONES, scale=0.65 / 3))
    with pytest.raises(LexiTunerError, match=r"--frame-shift=0\.03"):
        read_alignments(tmp_path)


@pytest.mark.parametrize("is_right", [True, False])
def test_sure_posteriors_at_30_ms_are_better_than_chance_unless_their_columns_are_swapped(write, tmp_path, is_right):
    """Each frame is labelled by its last 10 ms, so the frames at a phone's edges are another's."""
    phones = [Interval(0.07 * at, 0.07 * (at + 1), "abc"[at % 3]) for at in range(90)]
    words = [Interval(one.start, one.start + 0.21, "abc") for one in phones[::3]]
    write_textgrid(tmp_path / "a.TextGrid", [Alignment(Recording("a", "s", 6.3), words, phones)])
    sure = np.eye(3).repeat(7, axis=0)[np.arange(2, 630, 3) % 21]
    np.savez(tmp_path / "p.npz", a=sure, phones=list("abc" if is_right else "cab"))
    files = {"alignments": tmp_path / "a.TextGrid", "posteriors": tmp_path / "p.npz"}
    with Project.create(tmp_path / "project", lexicon=write("w.dict", "abc\ta b c\n"), **files) as project:
        project.analyze()
        assert any("chance" in note for note in project.snapshot.notes) != is_right
