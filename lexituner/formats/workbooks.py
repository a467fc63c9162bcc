"""Excel workbooks, opened only up to a limit on their unpacked size. Formulas are never worked out."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import time, timedelta
from itertools import islice
from typing import Any, TypeAlias

from lexituner.errors import LexiTunerError
from lexituner.formats.packed import MAX_UNPACKED
from lexituner.formats.source import Source, once_per_source

Row: TypeAlias = tuple[int, list[str]]
"""A row's number, from 1, and its cells as text."""
_MAX_ROWS, _MAX_COLUMNS = 1 << 20, 100


def is_workbook(source: Source) -> bool:
    return source.head.startswith("PK\x03\x04") and b"xl/workbook" in source.data


@contextmanager
def opened(source: Source, *, to_edit: bool = False) -> Iterator[Any]:
    """As openpyxl's workbook. Unless it is opened `to_edit`, a formula gives the value that was saved with it."""
    import openpyxl

    data = io.BytesIO(source.data)
    try:
        # zipfile stops at a member's declared size, so the declarations can be trusted.
        with zipfile.ZipFile(data) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                cause = f"Unpacked, the workbook is larger than {MAX_UNPACKED >> 20} MiB, the limit."
                raise LexiTunerError(cause, "Save the sheet as CSV (UTF-8).", source.path)
        with warnings.catch_warnings(action="ignore"):
            if to_edit:
                yield openpyxl.load_workbook(data, keep_vba=source.suffix == ".xlsm", rich_text=True)
            else:
                yield openpyxl.load_workbook(data, read_only=True, data_only=True, keep_links=False)
    except LexiTunerError:
        raise
    except Exception as error:  # openpyxl passes on whatever the zip and XML parsers raise.
        remedy = "Save it again as .xlsx, without a password, or as CSV (UTF-8)."
        raise LexiTunerError("The workbook cannot be read.", remedy, source.path) from error


@once_per_source
def sheets_of(source: Source) -> dict[str, list[Row]]:
    """Each sheet's rows that have any cell, by its title."""
    sheets = {}
    with opened(source) as book:
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some programs declare too few rows.
            rows = enumerate(islice(sheet.iter_rows(values_only=True), _MAX_ROWS), 1)
            filled = [(number, [*map(_text, cells[:_MAX_COLUMNS])]) for number, cells in rows if cells]
            # A sheet leaves out the empty cells at the end of a row.
            width = max((len(cells) for _, cells in filled), default=0)
            sheets[sheet.title] = [(number, cells + [""] * (width - len(cells))) for number, cells in filled]
    return sheets


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        return str(value.total_seconds())
    if isinstance(value, time):
        return value.isoformat()
    return "" if value is None else str(value).replace("_x000D_", "")
