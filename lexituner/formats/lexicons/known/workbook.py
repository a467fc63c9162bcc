"""A lexicon on a sheet of an Excel workbook. It is read and edited as a table, and the edits are carried back."""

import io
import re
import zipfile
from collections.abc import Sequence
from copy import copy
from itertools import zip_longest
from typing import Any

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.lexicons.document import Changes
from lexituner.formats.lexicons.format import FORMATS, LexiconFormat, Record
from lexituner.formats.lexicons.reading.cells import Columns
from lexituner.formats.lexicons.reading.choices import Choices, choices_for
from lexituner.formats.lexicons.reading.kinds import NUMBER, phone_likeness
from lexituner.formats.lexicons.spreadsheet import SheetDocument, sheet_rows
from lexituner.formats.moved_rows import MovedRows, Rows
from lexituner.formats.source import Source
from lexituner.formats.tables import quote, split_rows, unquote
from lexituner.formats.text import Text
from lexituner.formats.workbooks import Row, is_workbook, opened, sheets_of
from lexituner.lexicon.entries import Entry

_NOT_KEPT = re.compile(r"xl/(charts|media|embeddings|slicers|threadedComments|ctrlProps)/")
_DATE = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d|\d\d:\d\d:\d\d")


class WorkbookDocument(SheetDocument):
    def __init__(self, source: Source) -> None:
        choices = choices_for(source)
        sheets = {title: rows for title, rows in sheets_of(source).items() if any(any(cells) for _, cells in rows)}
        if not sheets:
            raise LexiTunerError("The workbook is empty.", "Name the one that lists pronunciations.", source.path)
        merits = {title: _merit(rows, choices) for title, rows in sheets.items()}
        self._source, self._title = source, max(merits, key=merits.__getitem__)
        self._row_numbers = [number for number, _ in sheets[self._title]]
        lines = ("\t".join(quote(_on_one_line(cell), "\t") for cell in cells) for _, cells in sheets[self._title])
        super().__init__(Text("\n".join([*lines, ""])), source.path, "\t", choices)
        self.layout = f"the sheet {self._title!r}; {self.layout}"
        self.problems = [self._renumbered(problem) for problem in self.problems]
        for title in (title for title, merit in merits.items() if merit[0] and title != self._title):
            cause = f"The sheet {title!r} looks like a lexicon too. Only {self._title!r} is read."
            self.problems.append(Problem("skipped sheet", cause, "Put all entries on one sheet.", source.path))

    def _read(self, cells: list[str], line: int) -> list[Entry]:
        if any(_DATE.match(cell) for at, cell in enumerate(cells) if at in (self.columns.word, self.columns.phones)):
            remedy = "Format the cell as text, and type it again."
            self.skip(line, "skipped line", "The spreadsheet has turned the word or its phones into a date.", remedy)
            return []
        return super()._read(cells, line)

    def _renumbered(self, problem: Problem) -> Problem:
        line = problem.line and self._row_numbers[problem.line - 1]
        return Problem(problem.kind, problem.cause, problem.remedy, problem.path, line)

    def line(self, index: int) -> int:
        return self._row_numbers[self.places[index]]

    def rewrite(self, changes: Changes) -> bytes:
        self.losses, content = [], io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(self._source.data)) as archive:
            if any(map(_NOT_KEPT.match, archive.namelist())):
                self._lose("The workbook's charts, pictures and controls may be lost or altered.")
        with opened(self._source, to_edit=True) as book:
            sheet = book[self._title]
            self._freeze_formulas(sheet)
            self._edit(sheet, self.rewritten_rows(changes))
            book.save(content)
        return content.getvalue()

    def _lose(self, cause: str) -> None:
        self.losses.append(Problem("conversion", cause, "The former file is kept as a backup.", self.path))

    def _freeze_formulas(self, sheet: Any) -> None:
        """A formula's value is not saved with it, so entries that come of formulas could not be read again."""
        columns, frozen = self.columns, 0
        for number, row in zip(self._row_numbers, self.rows, strict=True):
            for column, text in enumerate(_cells(row)[0]):
                is_phones = column == columns.phones or (columns.onward and column > columns.phones)
                is_read = is_phones or column in (columns.word, columns.probability)
                if is_read and text and (cell := sheet.cell(number, column + 1)).data_type == "f":
                    _set(cell, text, is_number=column == columns.probability)
                    frozen += 1
        if frozen:
            self._lose(f"Formulas that give words or phones are replaced by their values: {frozen:,}.")

    def _edit(self, sheet: Any, rewritten: list[str]) -> None:
        """Rows keep their other cells and their formatting, and move up or down as entries go or come."""
        numbers = [*self._row_numbers, self._row_numbers[-1] + 1]
        changed, writes = dict[int, Rows](), []
        for number, old, new in zip(numbers, [*self.rows, ""], rewritten, strict=True):
            if new != old:
                rows, was, word = _cells(new), _cells(old)[0] if old else None, self.columns.word
                own = [place for place, cells in enumerate(rows) if was and cells[word] == was[word]]
                kept = rows.index(was) if was in rows else next(iter(own), 0 if was and len(rows) == 1 else None)
                changed[number] = Rows(len(rows), kept) if old else Rows(len(rows) + 1, len(rows))
                writes += [(number, at, cells, was if at == kept else None) for at, cells in enumerate(rows)]
        moved = MovedRows(sheet, changed, self._row_numbers[self.places[-1]])
        merged = moved.move()
        for former, at, cells, was in writes:
            number = moved.first(former) + at
            for column, (text, before) in enumerate(zip_longest(cells, was or [], fillvalue=""), 1):
                if was is None and number > 2:
                    sheet.cell(number, column)._style = copy(sheet.cell(number - 1, column)._style)
                if was is None or text != before:
                    _set(sheet.cell(number, column), text, is_number=column - 1 == self.columns.probability)
        for top, left, bottom, right in merged:
            first, *hidden = (cell for row in sheet.iter_rows(top, bottom, left, right) for cell in row)
            is_read = any(left <= column + 1 <= right for column in (self.columns.word, self.columns.phones))
            if hidden and all(cell.value in (None, None if is_read else first.value) for cell in hidden):
                sheet.merge_cells(start_row=top, start_column=left, end_row=bottom, end_column=right)
        if moved.broken:
            self._lose(f"References to deleted rows have become #REF!, as in Excel: {moved.broken:,}.")


def _on_one_line(cell: str) -> str:
    return "\u2028".join(" ".join(part.split()) for part in re.split(r"[\t\r\n]+", cell.strip()))


def _cells(rows: str) -> list[list[str]]:
    return [[unquote(cell) for cell in cells] for cells, _ in split_rows(rows, "\t")] if rows else []


def _set(cell: Any, text: str, *, is_number: bool = False) -> None:
    if is_number and NUMBER.fullmatch(text) and not text.endswith("%"):
        cell.value = float(text.replace(",", "."))
    else:
        cell.value = text.replace("\u2028", "\n") or None
        cell.data_type = "s" if text else "n"  # or a word that begins with = would be a formula


def _merit(rows: list[Row], choices: Choices) -> tuple[bool, int]:
    """Whether a sheet looks like a lexicon, and its size."""
    sample = [[cell.strip() for cell in cells] for _, cells in rows[:300]]
    columns = Columns.of(sample, choices)
    texts = columns.transcriptions(sample)
    return bool(texts) and (columns.first > 0 or phone_likeness(texts) >= 1), len(rows)


def _write(records: Sequence[Record], problems: list[Problem]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet, header = book.create_sheet("Lexicon"), list[str]()
    for texts in sheet_rows(records):
        header = header or texts
        cells = [WriteOnlyCell(sheet) for _ in texts]
        for cell, text, name in zip(cells, texts, header, strict=True):
            _set(cell, text, is_number=name == "probability")
        sheet.append(cells)
    book.save(content)
    return content.getvalue()


FORMATS.register(
    LexiconFormat(
        name="xlsx",
        title="Excel workbook",
        suffixes=(".xlsx", ".xlsm"),
        recognises=is_workbook,
        read=WorkbookDocument,
        write=_write,
        holds=("spaces", "probabilities", "comments", "senses"),
    ),
    order=85,
)
