"""LJSpeech's `metadata.csv`: `name|text|normalised text`, with no header and no quoting.

Corpora for speech synthesis also leave out either text, or put a speaker in its place.
"""

import re
from collections.abc import Iterator

from rapidfuzz.fuzz import ratio

from lexituner.errors import Problem
from lexituner.formats.source import Source
from lexituner.formats.tables import unquote
from lexituner.formats.transcripts.columns import read_rows
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat, Writing
from lexituner.formats.transcripts.passages import AudioNames, Passage

_ROW = re.compile(r'[^|\t,;"]+\|')


def _recognises(source: Source) -> bool:
    lines = [line for line in source.head.splitlines() if line.strip()]
    return 2 * sum(bool(_ROW.match(line)) for line in lines) >= len(lines) > 0


def _has_two_texts(cells: list[str]) -> bool:
    return len(cells) >= 3 and not any(cells[3:])


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    problems += source.text.problems
    rows = [(number, [*map(unquote, line.split("|"))]) for number, line in enumerate(source.text.lines(), 1)]
    pairs = [cells[1:3] for _, cells in rows if _has_two_texts(cells) and all(cells[:3])][:200]
    if 2 * sum(ratio(text.lower(), normalised.lower()) > 60 for text, normalised in pairs) > len(pairs):
        # The normalised text has its numbers and abbreviations written out as they were read.
        rows = [
            (number, [cells[0], cells[2] or cells[1]] if _has_two_texts(cells) else cells) for number, cells in rows
        ]
    return read_rows(rows, source.path, names, problems)


FORMATS.register(
    TranscriptFormat(
        name="ljspeech",
        title="LJSpeech metadata",
        suffixes=(".csv", ".txt", ".list"),
        owns_suffixes=False,
        recognises=_recognises,
        is_loose=True,
        names_audio=True,
        above=("metadata*.csv", "metadata.txt"),
        read=_read,
        writing=Writing(),
    ),
    order=110,
)
