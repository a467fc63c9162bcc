"""The JSON of Whisper, WhisperX and whisper.cpp, with a file for each recording."""

import re
from collections.abc import Iterator

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.source import Source
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat
from lexituner.formats.transcripts.passages import AudioNames, Passage
from lexituner.formats.transcripts.records import head_of, number, records_of, string

_OPENING = re.compile(r'\s*\{\s*"(text|segments|systeminfo|language|task)"\s*:')
_SEGMENTS = re.compile(r'"(segments|transcription)"\s*:\s*\[')


def _recognises(source: Source) -> bool:
    """The whole text may come first, and be long."""
    try:
        return bool(_OPENING.match(head_of(source)) and _SEGMENTS.search(source.text.content))
    except LexiTunerError:
        return False


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    for line, record in records_of(source, problems):
        try:
            for each in record.get("segments") or record.get("transcription") or ():
                if times := each.get("offsets"):
                    span = number(times["from"]) / 1000, number(times["to"]) / 1000
                else:
                    span = number(each["start"]), number(each["end"])
                yield Passage(string(each["text"]), line, speaker=string(each.get("speaker")) or None, span=span)
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            cause = "A segment lacks its `start`, `end` or `text`."
            raise LexiTunerError(
                cause, "Use the subtitles that the recogniser wrote beside it.", source.path, line
            ) from error


FORMATS.register(
    TranscriptFormat(
        name="whisper",
        title="Whisper's JSON",
        suffixes=(".json",),
        owns_suffixes=False,
        recognises=_recognises,
        read=_read,
    ),
    order=85,
)
