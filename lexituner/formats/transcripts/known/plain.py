"""A text file for each recording, with nothing in it but what is said."""

import re
from collections.abc import Iterator

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.source import Source
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat, Writing
from lexituner.formats.transcripts.passages import AudioNames, Passage

_SAMPLE_SPAN = re.compile(r"\A\s*0 \d{4,} ")
"""TIMIT's transcripts begin with their first and last sample."""
_TIMED_LABELS = re.compile(r"(?:\s*+\d+(\.\d+)?[ \t]+\d+(\.\d+)?[ \t]+\S[^\r\n]*+){2}|\s*#\s+\d+\.\d+[ \t]+\d+[ \t]+\S")
"""As HTK and Festival write them, also under the suffix `.lab`."""
_MARKUP = re.compile(r'(?i)\s*(\[?\s*\{\s*"[^"]*"\s*:|<\?xml|<!doctype|<html)')


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    content = source.text.content
    if _TIMED_LABELS.match(content):
        remedy = "Give it as an alignment, or keep only the words."
        raise LexiTunerError("The file has timed labels, not running text.", remedy, source.path, 1)
    if _MARKUP.match(content):
        remedy = "Save it as plain text, or as SRT or VTT to keep its times."
        raise LexiTunerError(
            "This is JSON or XML of a kind that is not read, not running text.", remedy, source.path, 1
        )
    problems += source.text.problems
    name = source.path.stem
    # A line that was cut from a list still begins with its name. A bare word or number may be what was said.
    if re.search(r"\d", name) and not name.isdecimal() and re.match(rf"\s*{re.escape(name)}[ \t]+\S", content):
        content = content.lstrip().removeprefix(name)
    yield Passage(_SAMPLE_SPAN.sub("", content))


FORMATS.register(
    TranscriptFormat(
        name="text",
        title="Plain text",
        suffixes=(".lab", ".txt"),
        owns_suffixes=False,
        recognises=lambda source: True,
        is_loose=True,
        is_alignment=lambda source: bool(_TIMED_LABELS.match(source.head)),
        read=_read,
        writing=Writing(),
    ),
    order=200,
)
