"""One utterance, "the cat", in every format."""

import json

import numpy as np
import pytest
import soundfile

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.errors import LexiTunerError
from lexituner.formats.alignments import alignment_files, read_alignments
from lexituner.formats.audio import write_wav
from lexituner.formats.textgrid import write_textgrid

WORDS = [(0.1, 0.3, "the"), (0.4, 0.7, "cat")]
PHONES = [(0.1, 0.2, "dh"), (0.2, 0.3, "ax"), (0.4, 0.5, "k"), (0.5, 0.6, "ae"), (0.6, 0.7, "t")]
MARKED = [(0, 0.1, "SIL_S"), *((*span[:2], f"{span[2]}_{mark}") for span, mark in zip(PHONES, "BEBIE", strict=True))]


def ctm(spans, name="u", shift=0.0, channel="1"):
    return "".join(f"{name} {channel} {start + shift:.2f} {end - start:.2f} {label}\n" for start, end, label in spans)


def timed(spans, unit):
    return "".join(f"{round(start * unit)} {round(end * unit)} {label}\n" for start, end, label in spans)


def heard(corpus, recording=0):
    alignment = corpus.alignment(recording)
    return alignment.words, alignment.phones


MLF = """#!MLF!#
"*/u.rec"
0 1000000 sil -70.5 SENT-START
1000000 2000000 sil-dh+ax -61.2 the -130.0
2000000 3000000 dh-ax -68.8
3000000 4000000 sp -3.0
4000000 5000000 k+ae -1.5 cat
5000000 6000000 k-ae+t -1.5
6000000 7000000 ae-t -1.5
7000000 7000000 sp -0.1
///
0 7000000 x -9.0 other
.
"""
STATES = '#!MLF!#\n"/data/u.lab"\n' + "".join(
    f"{round(start * 1e7)} {round(start * 1e7) + 500000} s2 -1.0 {phone} -2.0 {word}\n"
    f"{round(start * 1e7) + 500000} {round(end * 1e7)} s3 -1.0\n"
    for (start, end, phone), word in zip(PHONES, ["the", "", "cat", "", ""], strict=True)
)
TIERS = {"words": WORDS, "phones": PHONES}
CSV = "Begin,End,Label,Type,Speaker\n" + "".join(f"{a},{b},{c},{kind},s\n" for kind in TIERS for a, b, c in TIERS[kind])
IDS = {label: number for number, (_, _, label) in enumerate(MARKED, 1)}


@pytest.mark.parametrize(
    "files",
    [
        {"u.json": json.dumps({"end": 1, "tiers": {k: {"type": "interval", "entries": v} for k, v in TIERS.items()}})},
        {"u.csv": CSV},
        {"u.txt": CSV.replace(",", ";").replace("0.", "0,") + ";;;;\n"},
        {"a.ctm": ";; words\n" + ctm(WORDS), "b": ctm(PHONES)},
        {"ctm": ctm([(0, 0.1, "<eps>"), *WORDS]), "ali.1.ctm": ctm(MARKED)},
        {"phones.ctm": ctm(MARKED), "text": "u the cat\n"},
        {
            "exp/words.ctm": ctm([(0.1, 0.3, 2), (0.4, 0.7, 1)]),
            "exp/ali.ctm": ctm([(start, end, IDS[label]) for start, end, label in MARKED]),
            "lang/phones.txt": "<eps> 0\n" + "".join(f"{label} {number}\n" for label, number in IDS.items()),
            "lang/words.txt": "<eps> 0\ncat 1\nthe 2\n",
        },
        {"aligned": MLF},
        {"u.rec": MLF.split('rec"\n')[1]},
        {"states.mlf": STATES},
        {f"{kind}.mlf": f'#!MLF!#\n"u.lab"\n{timed(spans, 1e7)}.\n' for kind, spans in TIERS.items()},
        {"u.WRD": timed(WORDS, 16000), "u.PHN": timed([(0, 0.1, "h#"), *PHONES, (0.7, 0.8, "pau")], 16000)},
    ],
)
def test_every_format_gives_the_same_alignment(write, tmp_path, files):
    for name, content in {**files, "notes.txt": "1 2 3\n", "u.lab": "the cat\n"}.items():
        write(name, content)
    corpus, problems = read_alignments(tmp_path)
    assert ([recording.name for recording in corpus.recordings], problems) == (["u"], [])
    assert heard(corpus) == (WORDS, PHONES)


def test_timit_as_it_lies_on_disk_with_one_name_under_two_speakers(write, tmp_path):
    for speaker in ("DR1/FCJF0", "DR2/MDAB0"):
        write(f"{speaker}/SA1.WRD", timed(WORDS, 8000))
        path = write(f"{speaker}/SA1.PHN", timed(PHONES, 8000))
        soundfile.write(path.with_suffix(".WAV"), np.zeros(8000), 8000, format="NIST")
    corpus, problems = read_alignments(tmp_path)
    assert [(each.name, each.speaker, each.audio.parent.name) for each in corpus.recordings] == [
        ("DR1/FCJF0/SA1", "FCJF0", "FCJF0"),
        ("DR2/MDAB0/SA1", "MDAB0", "MDAB0"),
    ]
    assert (heard(corpus, 1), problems) == ((WORDS, PHONES), [])
    assert heard(read_alignments(path)[0]) == (WORDS, PHONES)


@pytest.fixture
def recipe(write, tmp_path):
    """Words are timed within the recording and phones within the utterance, as Kaldi's scripts leave them."""
    write_wav(tmp_path / "audio/long talk.wav", np.zeros((40000, 2)), 8000)
    write("data/train/wav.scp", "rec audio/long talk.wav\n")
    write("data/train/segments", "u1 rec 1.0 2.0\nu2 rec 3.0 -1\n")
    write("data/train/utt2spk", "u1 ann\nu2 bob\n")
    write("exp/ali/ctm", ctm(WORDS, "rec", 1.0) + ctm(WORDS, "rec", 3.0))
    write("exp/ali/phones.ctm", ctm(MARKED, "u1") + ctm(MARKED, "u2"))
    return tmp_path


@pytest.mark.parametrize(("path", "audio"), [(".", None), ("exp/ali", "data/train"), ("exp/ali/ctm", "data/train")])
def test_a_kaldi_recipe_opens_as_it_lies_on_disk(recipe, path, audio):
    corpus, problems = read_alignments(recipe / path, audio=audio and recipe / audio)
    assert [(each.name, each.speaker, each.offset, each.duration, each.audio.name) for each in corpus.recordings] == [
        ("u1", "ann", 1.0, 1.0, "long talk.wav"),
        ("u2", "bob", 3.0, 2.0, "long talk.wav"),
    ]
    assert (heard(corpus, 1), problems) == ((WORDS, PHONES), [])
    assert {file.name for file in alignment_files(recipe)} == {"ctm", "phones.ctm", "wav.scp", "segments", "utt2spk"}


def test_a_pipeline_that_only_decodes_gives_its_file_even_from_another_machine(recipe, write):
    write("data/train/wav.scp", "rec /tools/sph2pipe -f wav -p -c 2 '/gone/audio/long talk.wav' |\n")
    recording = read_alignments(recipe, audio=recipe / "audio")[0].recordings[0]
    assert (recording.audio, recording.channel) == (recipe / "audio/long talk.wav", 1)


@pytest.mark.parametrize("command", ["touch {}/ran |", "sox '{}/audio/long talk.wav' -t wav - speed 0.9 |"])
def test_any_other_pipeline_is_listed_and_never_run(recipe, write, command):
    write("data/train/wav.scp", f"rec {command.format(recipe)}\n")
    corpus, problems = read_alignments(recipe)
    assert (corpus.recordings[0].audio, problems[0].kind) == (None, "command not run")
    assert not (recipe / "ran").exists()


def test_the_two_sides_of_a_telephone_call_are_two_recordings(write, tmp_path):
    write_wav(tmp_path / "u.wav", np.zeros((8000, 2)), 8000)
    for kind, spans in TIERS.items():
        write(f"{kind}.ctm", ctm(spans, channel="A") + ctm(spans, channel="B"))
    corpus, _ = read_alignments(tmp_path)
    assert [(each.speaker, each.channel) for each in corpus.recordings] == [("u-A", 0), ("u-B", 1)]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("words.ctm", ctm(WORDS), "no phones"),
        ("a.ctm", ctm([(0, 0.1, 5)]), "no phones.txt"),
        ("a.ctm", ctm(WORDS) + "u 1 oops\n", "line 3"),
        ("a.mlf", '#!MLF!#\n"*/u.lab"\nsil\nk\n.\n', "no times"),
        ("a.json", '{"tiers": {"words": 3}}', "not an alignment"),
        ("a.json", '{"tiers": ' + "[" * 100_000, "nested too deeply"),
        ("a.TextGrid", b"ooBinaryFile\x08TextGrid\0", "cut short"),
        ("a.TextGrid", "", "not a TextGrid"),
        ("a.txt", "some words", "no alignments"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_that_cannot_serve_is_refused_for_its_reason(write, name, content, cause):
    with pytest.raises(LexiTunerError, match=cause):
        read_alignments(write(name, content))


@pytest.mark.parametrize(
    ("words", "phones", "speaker"),
    [
        ("Word", "Phone", None),
        ("ORT-MAU", "MAU", None),
        ("a-b - words", "a-b - phones", "a-b"),
        ("word@Al", "phon@Al", "Al"),
    ],
)
def test_tiers_are_known_by_their_names(tmp_path, words, phones, speaker):
    path = tmp_path / "u.TextGrid"
    write_textgrid(path, [Alignment(Recording("u", "", 1), *([Interval(*span) for span in TIERS[k]] for k in TIERS))])
    path.write_bytes(path.read_bytes().replace(b"words", words.encode()).replace(b"phones", phones.encode()))
    corpus, problems = read_alignments(path)
    assert (heard(corpus), corpus.speakers, problems) == ((WORDS, PHONES), [speaker or tmp_path.name], [])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("textgrids/acoustic_corpus.TextGrid", (1, 59, 192)),
        ("textgrids/fave_stereo.TextGrid", (2, 7, 7)),
        ("textgrids/mary.TextGrid", (1, 4, 14)),
        ("textgrids/mary_longfile_with_negative_zero.TextGrid", (1, 4, 14)),
        ("textgrids/maus_test.TextGrid", (1, 3, 18)),
        ("textgrids/mfa_test.TextGrid", (1, 3, 18)),
        ("textgrids/mfa_test_phones_speaker1_speaker2_yes.TextGrid", (2, 6, 36)),
        ("textgrids/mfa_test_phones_speaker1_speaker2_no.TextGrid", "speakers .* do not match"),
        ("textgrids/bobby_phones_elan.TextGrid", "no word tier"),
        ("textgrids/bobby_words_with_newlines.TextGrid", "no phone tier"),
        ("htk/aligned.mlf", "no times"),
        ("htk/recout.mlf", "no phones"),
    ],
)
def test_real_alignments_are_read_or_refused_for_the_right_reason(shared, name, expected):
    if isinstance(expected, str):
        with pytest.raises(LexiTunerError, match=expected):
            read_alignments(shared / "formats" / name)
    else:
        corpus, problems = read_alignments(shared / "formats" / name)
        assert (len(corpus.speakers), len(corpus.words), len(corpus.phones), problems) == (*expected, [])


def test_a_damaged_ctm_line_costs_only_its_utterance(write, tmp_path):
    write("words.ctm", ctm(WORDS, "v") + "v 1 0.9\n" + ctm(WORDS))
    write("phones.ctm", ctm(PHONES, "v") + ctm(PHONES))
    corpus, problems = read_alignments(tmp_path)
    assert ([recording.name for recording in corpus.recordings], problems[0].line) == (["u"], 3)


def test_naming_one_ctm_takes_only_its_own_recordings_from_those_beside_it(write):
    write("phones.ctm", ctm(PHONES, "v") + ctm(PHONES))
    write("other words.ctm", ctm(WORDS, "v"))
    corpus, problems = read_alignments(write("words.ctm", ctm(WORDS)))
    assert ([recording.name for recording in corpus.recordings], problems) == (["u"], [])


def test_a_hyphen_in_a_monophone_is_not_a_context(write):
    corpus, _ = read_alignments(write("a.mlf", '#!MLF!#\n"u.rec"\n0 1000000 ax-h a\n.\n'))
    assert corpus.phone_labels == ["ax-h"]
