"""How a lexicon's file was understood, in a form that lets its owner see a misreading at a glance."""

from textwrap import shorten
from typing import NamedTuple

from lexituner.errors import Problem
from lexituner.formats.lexicons.file import LexiconFile
from lexituner.formats.lexicons.format import FORMATS, Record

_ENTRIES, _PHONES = 6, 120
_SLIPS = ("duplicate entry", "phone used once", "line ends")


class Preview(NamedTuple):
    """`rows` have the first entries' word, phones, and whatever else stands with them. `phones` is the phone set."""

    layout: str
    rows: list[tuple[str, str, str]]
    phones: str
    problems: list[Problem]
    """Those that bear on how the file was read."""


def preview_of(file: LexiconFile) -> Preview:
    counts = file.phone_set.counts
    symbols = sorted(counts, key=lambda symbol: -counts[symbol])
    more = f" and {len(symbols) - _PHONES:,} more" if len(symbols) > _PHONES else ""
    rows = [_row(record) for record in file.first_records(_ENTRIES)]
    problems = [problem for problem in file.problems if problem.kind not in _SLIPS]
    return Preview(f"{FORMATS[file.format].title}: {file.layout}", rows, " ".join(symbols[:_PHONES]) + more, problems)


def _row(record: Record) -> tuple[str, str, str]:
    entry, extras = record
    weight = [] if entry.probability is None else [f"{entry.probability:g}"]
    others = [*weight, str(entry.sense), *extras.silence, extras.output or "", *extras.pause, extras.comment]
    return entry.word, " · ".join(entry.phones), shorten(" ".join(filter(None, others)), 48, placeholder=" …")
