"""Praat's TextGrid files: the long, the short and the binary form are read, and the long one is written."""

import io
import re
import struct
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from sys import intern
from typing import Any, BinaryIO, NamedTuple, TypeAlias

from lexituner.corpus.alignment import Alignment, Interval
from lexituner.errors import LexiTunerError
from lexituner.formats.files import write_atomically
from lexituner.formats.source import Source
from lexituner.formats.text import line_at

Span: TypeAlias = tuple[float, float, str]
"""An interval as a file gives it: it may be silent, empty or out of order."""
_BINARY = b"ooBinaryFile\x08TextGrid"

# Praat reads only strings and free-standing numbers. Names, [indices] and "!" comments between them are decoration,
# which is why one reader serves both forms.
_TOKEN = re.compile(r'(?:[^"\d\[!.+-]++|\[[^\]\n\r"]{0,20}+\]|![^\n\r]*+)*+("[^"]*+(?:""[^"]*+)*+"|[^\s"]++|"|\Z)')


class Tier(NamedTuple):
    name: str
    spans: list[Span]


def read_textgrid(source: Source) -> tuple[list[Tier], float]:
    """As `parse_textgrid`, for a file in any of the forms."""
    if not source.start.startswith(_BINARY):
        return parse_textgrid(source.text.content, source.path)
    try:
        return _parse_binary(io.BytesIO(source.data[len(_BINARY) :]))
    except (struct.error, ValueError) as error:
        cause = "The binary TextGrid is damaged or cut short."
        raise LexiTunerError(cause, "Save it again from Praat.", source.path) from error


def _parse_binary(file: BinaryIO) -> tuple[list[Tier], float]:
    """The same values in the same order as the text forms have, big-endian."""

    def values(layout: str) -> tuple[Any, ...]:
        return struct.unpack(">" + layout, file.read(struct.calcsize(">" + layout)))

    def string(size: str = "H") -> str:
        if (length := values(size)[0]) != 0xFFFF:
            return intern(values(f"{length}s")[0].decode("latin-1"))
        # The length counts characters, of which some take two units of UTF-16.
        units = (values("2s")[0] for _ in range(values("H")[0]))
        return b"".join(unit + file.read(2) if 0xD8 <= unit[0] < 0xDC else unit for unit in units).decode("utf-16-be")

    _, end, has_tiers = values("dd?")
    tiers = []
    for _ in range(values("i")[0] if has_tiers else 0):
        kind, name, count = string("B"), string(), values("ddi")[2]
        if kind not in ("IntervalTier", "TextTier"):
            raise ValueError(kind)
        items: list[Any] = [(*values("dd" if kind == "IntervalTier" else "d"), string()) for _ in range(count)]
        tiers += [Tier(name, items)] * (kind == "IntervalTier")
    return tiers, end


def parse_textgrid(content: str, path: Path) -> tuple[list[Tier], float]:
    """The interval tiers, and the time at which the grid ends. Point tiers are passed over."""
    tokens = [token for token in _TOKEN.findall(content) if token]
    if tokens and "chronological" in tokens[0]:
        raise LexiTunerError("This TextGrid is in chronological form.", "In Praat, choose Save as text file.", path)
    if len(tokens) < 4 or not tokens[1].startswith('"TextGrid'):
        raise LexiTunerError("This is not a TextGrid.", "Check that Praat opens it as one.", path)

    def damaged(position: int, cause: str) -> LexiTunerError:
        token = next(islice(_TOKEN.finditer(content), position, None), None)
        line = line_at(content, token.start(1) if token else len(content))
        return LexiTunerError(cause, "Mend it there, or save or align it again.", path, line)

    def column(start: int, count: int, step: int) -> list[str]:
        found = tokens[start : start + count * step : step]
        if len(found) < count:
            raise damaged(len(tokens), "The TextGrid is cut short: it has fewer tiers or intervals than it declares.")
        return found

    def numbers(start: int, count: int = 1, step: int = 1) -> list[float]:
        found = column(start, count, step)
        try:
            return list(map(float, found))
        except ValueError:
            values = []
            for index, token in enumerate(found):
                try:
                    values.append(float(token.replace(",", ".")))
                except ValueError:
                    cause = f"The TextGrid has {token[:30]!r} where a number belongs."
                    raise damaged(start + index * step, cause) from None
            return values

    def strings(start: int, count: int = 1, step: int = 1) -> list[str]:
        found = column(start, count, step)
        labels = [intern(token[1:-1].replace('""', '"')) for token in found if token[0] == '"' != token]
        if len(labels) < count:
            index = next(index for index, token in enumerate(found) if not token[0] == '"' != token)
            raise damaged(start + index * step, "The TextGrid has no quoted label where one belongs.")
        return labels

    def size(position: int) -> int:
        token = column(position, 1, 1)[0]
        if not token.isdecimal() or len(token) > 12:
            raise damaged(position, f"The TextGrid has {token[:30]!r} where a count belongs.")
        return int(token)

    tiers, position = [], 5
    for _ in range(size(4) if len(tokens) > 4 else 0):
        kind, name = strings(position, 2)
        count, first = size(position + 4), position + 5
        if kind == "IntervalTier":
            columns = numbers(first, count, 3), numbers(first + 1, count, 3), strings(first + 2, count, 3)
            tiers.append(Tier(name, list(zip(*columns, strict=True))))
        elif kind not in ("TextTier", "PointTier"):
            raise damaged(position, f"The TextGrid has a tier of the unknown class {kind[:30]!r}.")
        position = first + count * (3 if kind == "IntervalTier" else 2)
    if any(token[0] == '"' for token in tokens[position:]):
        raise damaged(position, "The TextGrid has more tiers or intervals than it declares.")
    return tiers, numbers(3)[0]


def write_textgrid(path: Path, alignments: Sequence[Alignment]) -> None:
    """Tiers `words` and `phones`; for several speakers of one file, `SPEAKER - words` and so on."""
    tiers: list[tuple[str, list[Interval]]] = []
    for alignment in alignments:
        prefix = f"{alignment.recording.speaker} - " if len(alignments) > 1 else ""
        tiers += [(f"{prefix}words", alignment.words), (f"{prefix}phones", alignment.phones)]
    ends = [alignment.recording.duration for alignment in alignments] + [tier[-1].end for _, tier in tiers if tier]
    end = round(float(max(ends, default=0.0)), 6) or 1.0
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", "xmin = 0", f"xmax = {_time(end)}"]
    lines += ["tiers? <exists>", f"size = {len(tiers)}", "item []:"]
    for number, (name, intervals) in enumerate(tiers, 1):
        spans = _without_gaps(intervals, end)
        lines.append(f"    item [{number}]:")
        fields = ['class = "IntervalTier"', f"name = {_string(name)}", "xmin = 0", f"xmax = {_time(end)}"]
        fields.append(f"intervals: size = {len(spans)}")
        for index, (start, stop, label) in enumerate(spans, 1):
            fields += [f"intervals [{index}]:", f"    xmin = {_time(start)}", f"    xmax = {_time(stop)}"]
            fields.append(f"    text = {_string(label)}")
        lines += [f"        {field}" for field in fields]
    write_atomically(path, "\n".join([*lines, ""]).encode("utf-8", "replace"))


def _without_gaps(intervals: list[Interval], end: float) -> list[Span]:
    """Praat needs a tier's intervals to meet exactly, from 0 to the end."""
    spans: list[Span] = []
    reached = 0.0
    for interval in intervals:
        start, stop = max(round(float(interval.start), 6), reached), round(float(interval.end), 6)
        if stop > start:
            if start > reached:
                spans.append((reached, start, ""))
            spans.append((start, stop, interval.label))
            reached = stop
    return [*spans, (reached, end, "")] if end > reached else spans


def _time(seconds: float) -> str:
    return f"{seconds:.6f}".rstrip("0").rstrip(".")


def _string(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
