"""The Buckeye corpus's `.words` and `.phones`: a header up to `#`, and then `end colour label` on each line."""

import re

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat
from lexituner.formats.alignments.layers import Layer, Layout
from lexituner.formats.files import namesakes
from lexituner.formats.source import Source

_SUFFIXES = (".words", ".phones")
_HEADER = re.compile(r"(?m)^#[ \t]*\r?\n\s*-?\d+\.\d+[ \t]+\d+")
_LINE = re.compile(r"\s*(-?\d{1,9}(?:\.\d+)?)[ \t]+\d+([^;]*)(;.*)?")
_PAUSES = frozenset(["{B_TRANS}", "{E_TRANS}", "<SIL>", "SIL"])
_NO_PHONE = re.compile(r"IVER.*|(VOC)?NOISE|LAUGH|UNKNOWN|<.*")


def _read(source: Source, problems: list[Problem]) -> Layer:
    """A word's line goes on with its dictionary form, its phones and its tag, which are not needed."""
    path, lines = source.path, source.text.lines()
    first = next((number for number, line in enumerate(lines, 1) if line.strip() == "#"), None)
    if first is None:
        raise LexiTunerError("There is no line `#` to end the header.", "Copy the file again from its source.", path)
    spans, reached = [], 0.0
    for number, line in enumerate(lines[first:], first + 1):
        if not line.strip():
            continue
        if not (found := _LINE.fullmatch(line.rstrip())):
            raise LexiTunerError("The line is not `end-time colour label`.", "Mend or remove it.", path, number)
        label, end = found[2].strip(), max(float(found[1]), reached)
        if source.suffix == ".phones":
            label = "spn" if _NO_PHONE.fullmatch(label) else label.removesuffix("+1")
        spans.append((reached, end, "" if label in _PAUSES else label))
        reached = end
    return Layer(path, {(str(path.with_suffix("")), ""): spans})


FORMATS.register(
    AlignmentFormat(
        name="buckeye",
        title="Buckeye .words and .phones",
        suffixes=_SUFFIXES,
        owns_suffixes=False,
        recognises=lambda source: source.suffix in _SUFFIXES and bool(_HEADER.search(source.head)),
        read=_read,
        layout=Layout(
            is_listed=False,
            partners=lambda path, beside: namesakes(path, [each for each in _SUFFIXES if each != path.suffix.lower()]),
            without_phones="Put its .phones file beside it.",
            without_words="Put its .words file beside it.",
        ),
    ),
    order=65,
)
