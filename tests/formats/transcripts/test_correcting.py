"""A correction changes its own words in the file, and nothing else."""

import numpy as np
import pytest
import soundfile

from lexituner.formats.source import Source
from lexituner.formats.transcripts import read_transcripts
from lexituner.formats.transcripts.correcting import Correction, Corrector
from lexituner.formats.transcripts.finding import find_transcripts
from lexituner.lexicon.edits import Amended

GRID = """File type = "ooTextFile"
Object class = "TextGrid"
0 4 <exists> 2
"IntervalTier" "translation" 0 4 2
0 2 "the cat sat"
2 4 "le chat"
"IntervalTier" "transcription" 0 4 2
0 2 "the cat sat"
2 4 "the {} sat"
"""
EAF = """<?xml version="1.0" encoding="UTF-8"?>
<ANNOTATION_DOCUMENT>
<TIME_ORDER><TIME_SLOT TIME_SLOT_ID="a" TIME_VALUE="0"/><TIME_SLOT TIME_SLOT_ID="b" TIME_VALUE="3000"/>
</TIME_ORDER><TIER TIER_ID="tx@Ann">
<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="1" TIME_SLOT_REF1="a" TIME_SLOT_REF2="b">
<ANNOTATION_VALUE>it&apos;s the {} sat</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION></TIER>
<TIER TIER_ID="ft@Ann" PARENT_REF="tx@Ann"><ANNOTATION><REF_ANNOTATION ANNOTATION_ID="2" ANNOTATION_REF="1">
<ANNOTATION_VALUE>le chat</ANNOTATION_VALUE></REF_ANNOTATION></ANNOTATION></TIER></ANNOTATION_DOCUMENT>
"""
CUES = (
    "1\r\n00:00:00{0}000 --> 00:00:01{0}000\r\nthe cat sat\r\n\r\n"
    "2\r\n00:00:02{0}000 --> 00:00:03{0}000\r\n- the <i>{{}}</i>\r\nsat\r\n"
)
FILES = [
    ("a.txt", "\ufeffThe  dog,\r\nthe {} sat \r\n", '"R&D", hat'),
    ("a.TextGrid", GRID, '""R&D"", hat'),
    ("a.eaf", EAF, '"R&amp;D", hat'),
    ("a.srt", CUES.format(","), '"R&D", hat'),
    ("a.vtt", "WEBVTT\r\n\r\n" + CUES.format("."), '"R&amp;D", hat'),
    ("list.csv", 'file,text,translation\nb.wav,the cat sat,\na.wav,"the {} sat",le chat\n', '""R&D"", hat'),
    ("text", "b the cat sat\na the {} sat\n", '"R&D", hat'),
]


def corrected(folder, name, content, new, encoding="utf-8"):
    for sound in ("a", "b")[: 1 + ("\nb" in f"\n{content}")]:
        soundfile.write(folder / f"{sound}.wav", np.zeros(32000), 8000)
    (folder / name).write_bytes(content.encode(encoding))
    transcript = read_transcripts(folder)[0][0]
    start, end, old = transcript.utterances[-1]
    names, (candidate,), _ = find_transcripts(folder, None, None)
    corrector, text = Corrector(Source(candidate.path), candidate.format, names), new(old)
    is_done = corrector.correct(Correction(transcript.recording, start, end, old, Amended(text, (old, text))))
    return corrector.data.decode(encoding) if is_done else None


@pytest.mark.parametrize(("name", "content", "written"), FILES, ids=[each[0] for each in FILES])
def test_only_the_corrected_word_changes(tmp_path, name, content, written):
    found = corrected(tmp_path, name, content.format("cat"), lambda old: old.replace("cat", '"R&D", hat'))
    assert found == content.format(written)


@pytest.mark.parametrize(("name", "content"), [each[:2] for each in FILES], ids=[each[0] for each in FILES])
@pytest.mark.parametrize(
    ("old", "new"), [("the cat ", ""), (" sat", ""), ("sat", "sat down"), ("the cat", "oh the cat")]
)
def test_words_come_and_go_at_any_place(tmp_path, name, content, old, new):
    wanted = []
    found = corrected(
        tmp_path, name, content.format("cat"), lambda text: wanted.append(text.replace(old, new).strip()) or wanted[0]
    )
    (tmp_path / name).write_bytes(found.encode())
    assert read_transcripts(tmp_path)[0][0].utterances[-1].label.split() == wanted[0].split()
    assert found.count("<i>") == found.count("</i>") == content.count("<i>")


def test_a_cell_gets_quotes_if_it_needs_them(tmp_path):
    found = corrected(tmp_path, "list.csv", "file,text\nb.wav,one dog\na.wav,the cat\n", lambda _: "the cat, then")
    assert found == 'file,text\nb.wav,one dog\na.wav,"the cat, then"\n'


def test_the_encoding_stays_and_what_it_cannot_hold_is_not_written(tmp_path):
    assert corrected(tmp_path, "a.txt", "le café noir", lambda _: "le thé noir", "cp1252") == "le thé noir"
    assert corrected(tmp_path, "a.txt", "le café noir", lambda _: "le tʃa noir", "cp1252") is None


@pytest.mark.parametrize(("name", "content"), [FILES[place][:2] for place in (1, 2, 5)])
def test_a_translation_is_read_with_its_utterance(tmp_path, name, content):
    corrected(tmp_path, name, content.format("cat"), str.upper)
    assert read_transcripts(tmp_path)[0][0].translations[-1] == "le chat"
