"""Each utterance's text as it now stands."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.corpus.alignment import Recording
from lexituner.corpus.corrections import standing, utterance_id
from lexituner.corpus.transcript import Transcript
from lexituner.lexicon.edits import TRANSCRIPT, Amended, Flag

_AFRESH = "align\t"


class Line(NamedTuple):
    """One utterance. `in_file` is its text in the user's file as last read, and `text` has any correction."""

    recording: Recording
    start: float
    end: float
    text: str
    in_file: str
    translation: str = ""

    @property
    def id(self) -> str:
        return utterance_id(self.recording, self.start)


def corrections_of(edits: EditedLexicon) -> Mapping[str, Amended]:
    return edits.amended.get(TRANSCRIPT, {})


def lines_of(transcript: Transcript, edits: EditedLexicon) -> list[Line]:
    """Where the file was changed against a correction, the file's text stands."""
    corrections, recording = corrections_of(edits), transcript.recording
    translations = transcript.translations or [""] * len(transcript.utterances)
    return [
        Line(recording, start, end, standing(text, corrections.get(utterance_id(recording, start))) or text, text, free)
        for (start, end, text), free in zip(transcript.utterances, translations, strict=True)
    ]


def corrected_texts(lines: Iterable[Line]) -> dict[str, str]:
    return {line.id: line.text for line in lines if line.text != line.in_file}


def afresh_flag(line: Line) -> Flag:
    """Raised for a correction that only the aligner can follow, as when the recording did not fit its former text."""
    return Flag("", _AFRESH + line.id)


def to_align_afresh(edits: EditedLexicon) -> dict[str, str]:
    subjects = sorted(flag.key.removeprefix(_AFRESH) for flag in edits.flags if flag.key.startswith(_AFRESH))
    return {subject: edits.value(TRANSCRIPT, subject) for subject in subjects}
