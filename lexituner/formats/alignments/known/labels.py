"""Label files of `start end label` lines, one of words and one of phones for each recording.

Times are HTK's units of 100 ns, as singing-voice aligners write them, or seconds, as Audacity does.
"""

import re
from pathlib import Path

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat
from lexituner.formats.alignments.layers import LAYER_NAME, Layer, Layout, without_layer
from lexituner.formats.source import Source

_LINE = re.compile(r"\s*(\d{1,15}(?:[.,]\d+)?)[ \t]+(\d{1,15}(?:[.,]\d+)?)(?:[ \t]+(.*))?")
_ENDING = re.compile(rf"(?i)[._-]{LAYER_NAME.pattern[4:]}$")
_SCORE = re.compile(r"[ \t]+-?\d+\.\d+$")
_HTK_UNITS = 1e7
_LEAST_HTK = 100_000
"""A file whose last time is below this has seconds: no recording lasts so many, and no word 10 ms or less."""


def _key(path: Path) -> str:
    return str(Path(*without_layer(path.absolute().parent.parts), _ENDING.sub("", path.stem)))


def _partners(path: Path, beside: list[Path]) -> list[Path]:
    """In its own folder, or in the same place within a folder for the other layer."""
    path = path.absolute()
    found = list(path.parent.iterdir())
    for folder in (folder for folder in path.parents[:2] if LAYER_NAME.fullmatch(folder.name)):
        others = (other for other in folder.parent.iterdir() if LAYER_NAME.fullmatch(other.name))
        found += [other / path.relative_to(folder) for other in others]
    return [other for other in found if other != path and other.suffix == path.suffix and _key(other) == _key(path)]


def _recognises(source: Source) -> bool:
    """A text file with times and no sign of a layer in its name is taken for a transcript."""
    is_named = _key(source.path) != str(source.path.absolute().with_suffix(""))
    if source.suffix != ".lab" and not (source.suffix == ".txt" and is_named):
        return False
    lines = [line for line in source.head.splitlines()[:5] if line.strip() and not line.startswith("\\")]
    found = [_LINE.fullmatch(line.rstrip()) for line in lines]
    return (is_named or len(lines) > 1) and bool(lines) and all(found)


def _read(source: Source, problems: list[Problem]) -> Layer:
    spans = []
    for number, line in enumerate(source.text.lines(), 1):
        if line.strip() not in ("", ".") and not line.startswith("\\"):  # Audacity notes frequencies so.
            if not (found := _LINE.fullmatch(line.rstrip())):
                raise LexiTunerError("The line is not `start end label`.", "Mend or remove it.", source.path, number)
            start, end = (float(time.replace(",", ".")) for time in found.group(1, 2))
            label = _SCORE.sub("", found[3] or "")
            central = re.match(r"[^\s-]+-([^\s+]+)\+", label)
            spans.append((start, end, central[1] if central else label))
    if not spans:
        raise LexiTunerError("The file is empty.", "Copy it again from its source.", source.path)
    unit = _HTK_UNITS if max(end for _, end, _ in spans) >= _LEAST_HTK else 1
    return Layer(source.path, {(_key(source.path), ""): [(a / unit, b / unit, label) for a, b, label in spans]})


FORMATS.register(
    AlignmentFormat(
        name="labels",
        title="Label files",
        suffixes=(".lab", ".txt"),
        owns_suffixes=False,
        recognises=_recognises,
        read=_read,
        layout=Layout(
            is_listed=False,
            partners=_partners,
            without_phones="Keep the label files in two folders side by side, `words` and `phones`.",
            without_words="Keep the label files in two folders side by side, `words` and `phones`.",
        ),
    ),
    order=70,
)
