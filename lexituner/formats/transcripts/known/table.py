"""A spreadsheet saved as text, with a row for each recording or utterance. Audacity's labels are one too."""

import io
from collections.abc import Iterator

from lexituner.errors import Problem
from lexituner.formats.source import Source
from lexituner.formats.tables import DELIMITERS, split_rows, unquote
from lexituner.formats.transcripts.columns import Row, read_rows
from lexituner.formats.transcripts.format import FORMATS, IN_QUOTES, TranscriptFormat, Writing
from lexituner.formats.transcripts.passages import AudioNames, Passage, seconds

_LOOK_AHEAD = 1 << 16


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    problems += source.text.problems
    content = source.text.content
    delimiter = max(DELIMITERS, key=lambda sign: _fit(content[:_LOOK_AHEAD], sign, names))
    rows = list(_rows(content, delimiter, names))
    return read_rows(rows, source.path, names, problems, delimiter=delimiter if delimiter in ",;" else "")


def _fit(content: str, delimiter: str, names: AudioNames) -> tuple[int, int, bool]:
    """How many rows the delimiter parts into a name or a time and more, and how many it parts at all."""
    rows = [[*map(unquote, cells)] for cells, _ in split_rows(content, delimiter) if len(cells) > 1]
    named = sum(any(cell in names for cell in cells) for cells in rows)
    return named, len(rows), any(seconds(cell) is not None for cells in rows for cell in cells if delimiter != ",")


def _rows(content: str, delimiter: str, names: AudioNames) -> Iterator[Row]:
    line = 1
    for cells, _ in split_rows(content, delimiter):
        lines = io.StringIO(delimiter.join(cells), newline=None).read().split("\n")
        # A quotation mark that opens in one row and closes in a later one would swallow the rows between.
        if len(lines) > 1 and sum(any(part in names for part in text.split(delimiter)) for text in lines) > 1:
            yield from enumerate((text.split(delimiter) for text in lines), line)
        elif not (line == 1 and lines[0].lower() == f"sep={delimiter}"):
            yield line, [cell if '"' not in cell else unquote(cell) for cell in cells]
        line += len(lines)


FORMATS.register(
    TranscriptFormat(
        name="table",
        title="Spreadsheet as CSV or TSV",
        suffixes=(".csv", ".tsv", ".txt", ".tab"),
        owns_suffixes=False,
        recognises=lambda source: any(sign in source.head for sign in DELIMITERS),
        is_loose=True,
        names_audio=True,
        above=("metadata*.?sv", "transcript*.?sv"),
        read=_read,
        writing=Writing(IN_QUOTES, quotes_cells=True),
    ),
    order=120,
)
