"""Excel workbooks. Every sheet that names any of the audio is read as a table."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import time, timedelta
from itertools import islice

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.source import Source, once_per_source
from lexituner.formats.transcripts.columns import Row, read_rows
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat
from lexituner.formats.transcripts.passages import AudioNames, Passage

MAX_UNPACKED = 256 << 20
"""Bytes. A hundred thousand sentences take about 30 MB."""
_MAX_ROWS, _MAX_COLUMNS = 1 << 20, 100


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    sheets = [rows for rows in _sheets(source) if rows]
    naming = [rows for rows in sheets if any(cell in names for _, cells in rows for cell in cells)]
    failures = []
    for rows in naming or sheets[:1]:
        try:
            yield from read_rows(rows, source.path, names, problems)
        except LexiTunerError as error:
            failures.append(error)
    if failures and len(failures) >= len(naming):
        raise failures[0]
    problems += [error.as_problem("skipped sheet") for error in failures]


@once_per_source
def _sheets(source: Source) -> list[list[Row]]:
    import openpyxl

    data = io.BytesIO(source.data)
    try:
        # zipfile stops at a member's declared size, so the declarations can be trusted.
        with zipfile.ZipFile(data) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                cause = f"Unpacked, the workbook is larger than {MAX_UNPACKED >> 20} MiB, the limit."
                raise LexiTunerError(cause, "Save the sheet as CSV (UTF-8).", source.path)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(data, read_only=True, data_only=True, keep_links=False)
            sheets = []
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Some programs declare too few rows.
                rows = enumerate(islice(sheet.iter_rows(values_only=True), _MAX_ROWS), 1)
                filled = [(number, [*map(_text, cells[:_MAX_COLUMNS])]) for number, cells in rows if cells]
                # A sheet leaves out the empty cells at the end of a row.
                width = max((len(cells) for _, cells in filled), default=0)
                sheets.append([(number, cells + [""] * (width - len(cells))) for number, cells in filled])
            return sheets
    except LexiTunerError:
        raise
    except Exception as error:  # openpyxl passes on whatever the zip and XML parsers raise.
        remedy = "Save it again as .xlsx, without a password, or as CSV (UTF-8)."
        raise LexiTunerError("The workbook cannot be read.", remedy, source.path) from error


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        return str(value.total_seconds())
    if isinstance(value, time):
        return value.isoformat()
    return "" if value is None else str(value).replace("_x000D_", "")


FORMATS.register(
    TranscriptFormat(
        name="xlsx",
        title="Excel workbook",
        suffixes=(".xlsx", ".xlsm"),
        recognises=lambda source: source.head.startswith("PK\x03\x04"),
        is_loose=True,
        names_audio=True,
        above=("metadata*.xlsx", "transcript*.xlsx"),
        read=_read,
    ),
    order=105,
)
