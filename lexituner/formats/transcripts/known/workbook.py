"""Excel workbooks. Every sheet that names any of the audio is read as a table."""

from collections.abc import Iterator

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.source import Source
from lexituner.formats.transcripts.columns import read_rows
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat
from lexituner.formats.transcripts.passages import AudioNames, Passage
from lexituner.formats.workbooks import is_workbook, sheets_of


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    sheets = [rows for rows in sheets_of(source).values() if rows]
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


FORMATS.register(
    TranscriptFormat(
        name="xlsx",
        title="Excel workbook",
        suffixes=(".xlsx", ".xlsm"),
        recognises=is_workbook,
        is_loose=True,
        names_audio=True,
        above=("metadata*.xlsx", "transcript*.xlsx"),
        read=_read,
    ),
    order=105,
)
