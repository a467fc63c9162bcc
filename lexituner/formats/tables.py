"""Tables as spreadsheets save and open them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from lexituner.formats.files import write_atomically
from lexituner.formats.source import Source
from lexituner.formats.workbooks import Row, is_workbook, sheets_of

DELIMITERS = "\t;,|"
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_QUOTED = r'"[^"]*+(?:""[^"]*+)*+"'
_QUOTED_CELL = re.compile(_QUOTED)


def is_formula(text: str) -> bool:
    """Whether a spreadsheet would calculate this cell instead of showing it."""
    return text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text)


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """UTF-8 with the mark that Excel needs. Text that looks like a formula gets an apostrophe before it."""
    content = io.StringIO(newline="")
    writer = csv.writer(content)
    for row in (header, *rows):
        writer.writerow(f"'{cell}" if isinstance(cell, str) and is_formula(cell) else cell for cell in row)
    write_atomically(path, content.getvalue().encode("utf-8-sig", "replace"))


def read_rows(path: Path) -> list[Row]:
    """The rows that are not empty: of a workbook's first sheet, or of text with tabs, semicolons or commas."""
    if is_workbook(source := Source(path)):
        rows = [(line, [cell.strip() for cell in cells]) for line, cells in next(iter(sheets_of(source).values()), [])]
    else:
        first = source.text.content.lstrip().partition("\n")[0]
        delimiter = "\t" if "\t" in source.text.content else max("\t;,", key=first.count)
        rows, line = [], 1
        for cells, _ in split_rows(source.text.content, delimiter):
            rows.append((line, list(map(unquote, cells))))
            line += 1 + sum(cell.count("\n") for cell in cells)
    return [row for row in rows if any(row[1])]


def split_rows(content: str, delimiter: str) -> Iterator[tuple[list[str], str]]:
    """Each row's cells exactly as written, quotes and all, and its line end.

    The csv module would lose the quoting, and would take a word such as `"QUOTE` for the start of a quoted cell.
    """
    plain_row = re.compile(r'([^"\r\n]*+)(\r\n|\n|\r|\Z)')
    stop = re.escape(delimiter)
    cell = re.compile(rf"( *{_QUOTED} *|[^{stop}\r\n]*+)({stop}|\r\n|\n|\r|\Z)")
    position = 0
    while position < len(content):
        if found := plain_row.match(content, position):
            position = found.end()
            yield found[1].split(delimiter), found[2]
            continue
        cells, end = [], delimiter
        while end == delimiter and (found := cell.match(content, position)):
            cells.append(found[1])
            position, end = found.end(), found[2]
        yield cells, end


def unquote(cell: str) -> str:
    cell = cell.strip()
    return cell[1:-1].replace('""', '"').strip() if cell[:1] == '"' and _QUOTED_CELL.fullmatch(cell) else cell


def quote(value: str, delimiter: str, *, always: bool = False) -> str:
    if always or value.startswith('"') or any(sign in value for sign in (delimiter, "\n", "\r")):
        return '"' + value.replace('"', '""') + '"'
    return value
