"""Lexicons saved from a spreadsheet, as CSV or TSV."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, zip_longest
from pathlib import Path
from sys import intern

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.lexicons.conversion import listed
from lexituner.formats.lexicons.document import Extras, RowDocument, decimal, spread
from lexituner.formats.lexicons.format import Record
from lexituner.formats.lexicons.reading.cells import Columns, number_in, sample_rows
from lexituner.formats.lexicons.reading.choices import SETTLE_COLUMNS, Choices
from lexituner.formats.lexicons.reading.doubts import IN_DOUBT
from lexituner.formats.lexicons.reading.kinds import NUMBER
from lexituner.formats.lexicons.reading.meanings import Meanings
from lexituner.formats.lexicons.reading.notation import Notation
from lexituner.formats.lexicons.variants import VariantNumbers
from lexituner.formats.tables import is_formula, quote, split_rows, unquote
from lexituner.formats.text import Text
from lexituner.lexicon.entries import Entry, Phones, Sense
from lexituner.lexicon.senses import numbered_id

_BREAK = re.compile("[\t\r\n\u2028]")


class SheetDocument(RowDocument):
    follows_respelling = True

    def __init__(self, text: Text, path: Path, delimiter: str, choices: Choices) -> None:
        super().__init__(path)
        self.delimiter, self._numbers = delimiter, VariantNumbers(text.content)
        sample = sample_rows(text.content, delimiter)
        self.columns = columns = Columns.of(sample, choices)
        self.notation = Notation.of(
            columns.transcriptions(sample), choices.cut or ("spaced" if columns.onward else None)
        )
        phones = (
            f"from column {columns.phones + 1}, a cell each" if columns.onward else f"in column {columns.phones + 1}"
        )
        self.layout = f"the word in column {columns.word + 1}; the phones {phones}, {self.notation}"
        if columns.rival is not None:
            cause = f"Columns {columns.phones + 1} and {columns.rival + 1} could both be the phones. The first is used."
            remedy = SETTLE_COLUMNS.replace("1,3", f"{columns.word + 1},{columns.phones + 1}")
            self.problems.append(Problem(IN_DOUBT, cause, remedy, path))
        self._meanings, self._senses = Meanings.of(sample, columns), dict[str, list[Sense]]()
        self.weighs, self.holds_senses = columns.probability is not None, bool(self._meanings)
        self._lines: list[int] = []
        line = 1
        for place, (cells, end) in enumerate(split_rows(text.content, delimiter)):
            row = delimiter.join(cells) + end
            self.rows.append(row)
            if place >= columns.first and not self.unreadable(line, row):
                for entry in self._read([unquote(cell) for cell in cells], line):
                    self.entries.append(entry)
                    self.places.append(place)
                    self._lines.append(line)
            line += max(1, row.count("\n"))
        self._drop_comments()
        if not columns.first:
            self._drop_unknown_header()

    def _read(self, cells: list[str], line: int) -> list[Entry]:
        columns = self.columns
        if not any(cells):
            return []
        cells += [""] * (max(columns.word, columns.phones, columns.probability or 0) + 1 - len(cells))
        word = self._numbers.without(" ".join(cells[columns.word].split()))
        written = " ".join(cells[columns.phones :]) if columns.onward else cells[columns.phones]
        if word and _BREAK.search(written.strip()):
            cause = f"The phones of {word[:60]!r} hold a tab or a line break."
            self.skip(line, "skipped line", cause, "Give each pronunciation a row, and any note a cell of its own.")
            return []
        variants = self.notation.read(written)
        sense = self._meanings.read(cells)
        if not word or not (variants or any(sense)):
            if word.startswith(("#", "sep=")):
                self.remarks += 1
            elif word:
                remedy = "Give it a pronunciation, unless it is a title."
                self.skip(line, "word without phones", f"{word[:60]!r} has no phones.", remedy)
            else:
                self.skip(line, "skipped line", "The row has no word.", "Write the word on each of its rows.")
            return []
        probability = None
        if columns.probability is not None and (cell := cells[columns.probability]):
            if NUMBER.fullmatch(cell) and 0 <= number_in(cell) <= 1:
                probability = number_in(cell)
            else:
                cause = f"{word!r} has the probability {cell[:20]!r}, which is not a number between 0 and 1."
                self.skip(line, "odd probability", cause, "It is read as having none. Correct the number.")
        entries = [Entry(word, tuple(map(intern, phones)), probability) for phones in variants or [()]]
        return [entry.in_sense(self._sense(word, sense)) for entry in entries] if self._meanings else entries

    def _sense(self, word: str, read: Sense) -> Sense:
        """Rows that say the same of a word are variants, and so is one that says nothing after one that does."""
        known = self._senses.setdefault(word, [])
        if same := [sense for sense in known if sense[1:5] == read[1:5]] or known[-1:] * (not any(read[1:5])):
            return same[0]
        known.append(read._replace(id=numbered_id(word, len(known) + 1)))
        return known[-1]

    def _drop_comments(self) -> None:
        """A comment at the top may hold the delimiter by chance. An entry for `#` has phones that others have."""
        known = {phone for entry in spread(self.entries) if entry.word[0] != "#" for phone in entry.phones}
        while known and self.entries[0].word[0] == "#" and known.isdisjoint(self.entries[0].phones):
            del self.entries[0], self.places[0], self._lines[0]
            self.remarks += 1

    def _drop_unknown_header(self) -> None:
        """A first row whose only "phone" is a long word that no other row has is a header in some other language."""
        if len(self.entries) > 2 and self.notation.cut == "spaced":
            phones = self.entries[0].phones
            known = {phone for entry in spread(self.entries[1:]) for phone in entry.phones}
            if phones and known.isdisjoint(phones) and max(map(len, phones)) > max(map(len, known)):
                cause = f"The row {self.rows[self.places[0]].strip()[:60]!r} was taken for the header."
                self.skip(self._lines[0], "skipped line", cause, "If it is an entry, check its phones.")
                del self.entries[0], self.places[0], self._lines[0]

    def _cells(self, index: int) -> list[str]:
        return next(split_rows(self.rows[self.places[index]], self.delimiter))[0]

    def line(self, index: int) -> int:
        return self._lines[index]

    def extras(self, index: int) -> Extras:
        columns = self.columns
        cells = self._cells(index)[: columns.phones if columns.onward else None]
        used = (columns.word, columns.phones, columns.probability, *self._meanings.columns.values())
        others = [unquote(cell) for column, cell in enumerate(cells) if column not in used]
        return Extras(comment=" ".join(" ".join(others).split()))

    def write_word(self, slots: list[tuple[int | None, Entry]], old: list[int]) -> list[str]:
        if not self.entries:
            raise LexiTunerError("The sheet has no entry for new rows to follow.", "Add one by hand.", self.path)
        rows, column = [], self.columns.word
        own = [None if index is None or self.shares_row(index) else index for index, _ in slots]
        word = slots[0][1].word if slots else ""
        staying = [index if index is not None and self.entries[index].word == word else None for index in own]
        written = [None if index is None else unquote(self._cells(index)[column]) for index in staying]
        spellings = self._numbers.numbered(word, written)
        for (index, entry), kept, spelling in zip(slots, own, spellings, strict=True):
            model = self.model_for(entry, slots, old) if index is None else index
            cells = self._cells(len(self.entries) // 2 if model is None else model)
            cells += [""] * (self.columns.phones + 1 - len(cells))
            present = None if kept is None else self.entries[kept]
            values: dict[int, str] = {}
            if model is None:
                values = dict.fromkeys(range(len(cells)), "") | self._meanings.cells(entry.sense)
            if model is None or spelling != unquote(cells[column]):
                values[column] = spelling
            if present is None or present.phones != entry.phones:
                values |= self._phone_cells(entry.phones, cells, is_same_word=model is not None)
            if self.columns.probability is not None and (present is None or present.probability != entry.probability):
                values[self.columns.probability] = self._probability_cell(entry.probability)
            cells += [""] * (max(values, default=0) + 1 - len(cells))
            for place, value in values.items():
                was_quoted = cells[place].startswith('"') and self._quotes_all
                indent = cells[place][: len(cells[place]) - len(cells[place].lstrip(" "))] * bool(value)
                cells[place] = indent + quote(value, self.delimiter, always=was_quoted)
            rows.append(self.delimiter.join(cells))
        return rows

    def parts_alike(self, phones: Phones) -> bool:
        return self.notation.parts_alike(phones)

    def holds(self, word: str) -> bool:
        return self._numbers.holds(word)

    @cached_property
    def _quotes_all(self) -> bool:
        return all(self._cells(index)[self.columns.word].startswith('"') for index in (0, -1))

    def _phone_cells(self, phones: Phones, cells: list[str], *, is_same_word: bool) -> dict[int, str]:
        first = self.columns.phones
        if self.columns.onward:
            return {first + step: phone or "" for step, (phone, _) in enumerate(zip_longest(phones, cells[first:]))}
        return {first: self.notation.write(phones, unquote(cells[first]), is_same_word=is_same_word) if phones else ""}

    def _probability_cell(self, probability: float | None) -> str:
        if probability is None:
            return ""
        column = self.columns.probability or 0
        signs = Counter("".join("".join(self._cells(index)[column : column + 1]) for index in self._weighted))
        return decimal(probability).replace(".", "," if signs[","] > signs["."] else ".")

    @cached_property
    def _weighted(self) -> list[int]:
        return list(islice((index for index, entry in enumerate(self.entries) if (entry.probability or 1) < 1), 5))


def write_sheet(delimiter: str, records: Sequence[Record], problems: list[Problem]) -> str:
    if formulas := [entry.word for entry, _ in records if is_formula(entry.word) or is_formula("".join(entry.phones))]:
        cause = f"A spreadsheet may take {listed(formulas)} for formulas."
        problems.append(Problem("conversion", cause, "Import the columns as text."))
    rows = sheet_rows(records)
    return "".join(delimiter.join(quote(cell, delimiter) for cell in cells) + "\n" for cells in rows)


def sheet_rows(records: Sequence[Record]) -> Iterator[list[str]]:
    """Of a new sheet, the header first."""
    weighted = any(entry.probability is not None for entry, _ in records)
    commented = any(extras.comment for _, extras in records)
    described = [field for field in Sense._fields[1:] if any(getattr(entry.sense, field) for entry, _ in records)]
    meanings = Meanings({field: place for place, field in enumerate(described)})
    titles = [{"name": "sense", "sounds": "sound"}.get(field, field.replace("_", " ")) for field in described]
    yield ["word", "pronunciation", *["probability"] * weighted, *titles, *["comment"] * commented]
    for entry, extras in records:
        probability = "" if entry.probability is None else decimal(entry.probability)
        more = [*[probability] * weighted, *meanings.cells(entry.sense).values(), *[extras.comment] * commented]
        yield [entry.word, " ".join(entry.phones), *more]
