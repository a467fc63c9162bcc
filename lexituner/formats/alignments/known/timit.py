"""TIMIT's labels: a `.PHN` and a `.WRD` file for each recording."""

import re

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat
from lexituner.formats.alignments.layers import Layer, Layout
from lexituner.formats.audio import SUFFIXES, audio_info
from lexituner.formats.files import namesakes
from lexituner.formats.source import Source

_TIMIT_RATE = 16_000
_SUFFIXES = (".phn", ".wrd")
_LAYOUT = Layout(
    is_listed=False,
    partners=lambda path, beside: namesakes(path, [".wrd" if path.suffix.lower() == ".phn" else ".phn"]),
    without_phones="Put its .PHN file beside it.",
    without_words="Put its .WRD file beside it.",
)


def _recognises(source: Source) -> bool:
    return source.suffix in _SUFFIXES and bool(re.match(r"\s*\d+\s+\d+\s", source.head))


def _read(source: Source, problems: list[Problem]) -> Layer:
    """Times are in samples, so the rate is taken from the audio beside the file. Without any, it is TIMIT's."""
    path = source.path
    rate = next((audio_info(audio).rate for audio in namesakes(path, SUFFIXES)), _TIMIT_RATE)
    spans = []
    for number, line in enumerate(source.text.lines(), 1):
        if fields := line.split():
            if len(fields) < 3 or not all(field.isdecimal() and len(field) < 15 for field in fields[:2]):
                cause = "The line is not `first-sample last-sample label`."
                raise LexiTunerError(cause, "Mend or remove it.", path, number)
            spans.append((int(fields[0]) / rate, int(fields[1]) / rate, " ".join(fields[2:])))
    if not spans:
        raise LexiTunerError("The file is empty.", "Copy it again from its source.", path)
    return Layer(path, {(str(path.with_suffix("")), ""): spans})


FORMATS.register(
    AlignmentFormat(
        name="timit",
        title="TIMIT .PHN and .WRD",
        suffixes=_SUFFIXES,
        recognises=_recognises,
        read=_read,
        layout=_LAYOUT,
    ),
    order=60,
)
