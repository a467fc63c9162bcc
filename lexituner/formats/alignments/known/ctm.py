"""NIST's time-marked files, as Kaldi writes them: `utterance channel start duration label`."""

import re
from collections import defaultdict
from sys import intern

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat
from lexituner.formats.alignments.kaldi_data import KaldiData
from lexituner.formats.alignments.layers import Layer, Layout
from lexituner.formats.source import Source
from lexituner.formats.text import split_fields
from lexituner.formats.textgrid import Span

_SIGNATURE = re.compile(
    r"(?:\s*;;.*)*+\s*\S+[ \t]+[0-2AB][ \t]+\d+(\.\d+)?[ \t]+\d+\.\d+[ \t]+\S+([ \t]+[\d.]+)?\s*?[\r\n]"
)
_LAYOUT = Layout(
    is_listed=True,
    partners=lambda path, beside: beside,
    without_phones="Put a CTM of phones beside it, as `ali-to-phones --ctm-output` writes.",
    without_words="Put a CTM of words beside it, or Kaldi's `text` if the phones have position marks.",
)


def _read(source: Source, problems: list[Problem]) -> Layer:
    """An utterance with a damaged line is left out, since the gap would look like a missing phone."""
    path = source.path
    spans: dict[tuple[str, str], list[Span]] = defaultdict(list)
    damaged: dict[str, int] = {}
    for number, line in enumerate(source.text.lines(), 1):
        fields = split_fields(line) if line.count(" ") + line.count("\t") >= 4 else line.split()
        if not fields or fields[0].startswith((";;", "#")):
            continue
        try:
            name, channel, begin, length, label, *_ = fields
            start = float(begin.replace(",", "."))
            spans[name, channel].append((start, round(start + float(length.replace(",", ".")), 6), intern(label)))
        except ValueError:
            damaged.setdefault(fields[0], number)
    whole = {key: found for key, found in spans.items() if key[0] not in damaged and found}
    cause, remedy = "The line is not `utterance channel start duration label`.", "Mend or remove it."
    if not whole:
        raise LexiTunerError(cause if damaged else "The file is empty.", remedy, path, min(damaged.values(), default=0))
    problems += [
        Problem("skipped recording", f"{cause} {name} is left out.", remedy, path, line)
        for name, line in damaged.items()
    ]
    return Layer(path, whole)


FORMATS.register(
    AlignmentFormat(
        name="ctm",
        title="CTM",
        suffixes=(".ctm",),
        recognises=lambda source: bool(_SIGNATURE.match(source.head + "\n")),
        read=_read,
        layout=_LAYOUT,
        companions=KaldiData,
    ),
    order=40,
)
