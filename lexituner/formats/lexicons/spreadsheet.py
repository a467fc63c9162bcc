"""Lexicons saved from a spreadsheet, as CSV or TSV."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest
from pathlib import Path
from sys import intern

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.lexicons.conversion import listed
from lexituner.formats.lexicons.document import Extras, RowDocument, decimal, spread
from lexituner.formats.lexicons.format import Record
from lexituner.formats.lexicons.segments import is_unspaced, split_ipa
from lexituner.formats.source import Source, once_per_source
from lexituner.formats.tables import DELIMITERS, is_formula, quote, split_rows, unquote
from lexituner.formats.text import Text
from lexituner.lexicon.entries import Entry, Phones

_WORD = re.compile(
    r"(head ?)?words?|graphemes?|orth\w*|spelling|lemma|lexeme|entry|term|token|form|wort|mot|palabra|palavra|parola"
)
_PHONES = re.compile(
    r"pron\w*|phones?|phonemes?|phon|phonetics?|phon[eé]tique|(phonetic |phonemic )?transcriptions?|ipa|(x-?)?sampa"
    r"|arpabet|baseform|aussprache|lautschrift|transkription"
)
_PROBABILITY = re.compile(r"p|probs?|probability|pron\w* prob\w*|prior|weight")
_NUMBER = re.compile(r"(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)? ?%?", re.ASCII)
_ALTERNATIVES = re.compile(r"(?<=[/\]])\s*[,;]\s*(?=[/\[])")
_SAMPLE_BYTES = 200_000


@dataclass(frozen=True)
class Columns:
    """Where a sheet keeps what. Entries begin at the row `first`. With `onward`, each phone has a cell of its own."""

    first: int
    word: int
    phones: int
    probability: int | None = None
    onward: bool = False


@once_per_source
def delimiter_of(source: Source) -> str | None:
    """The sign that parts most rows into cells."""
    content = source.text.content
    if declared := re.match(r'"?sep=(.)"?\s', content):
        return declared[1]

    def share(delimiter: str) -> float:
        rows = [cells for cells in _sample(content, delimiter) if any(cells)]
        parted = sum(1 for cells in rows if sum(map(bool, cells)) > 1)
        return parted / max(1, len(rows)) + (0.5 if _header(rows) else 0.0)

    shares = {delimiter: share(delimiter) for delimiter in DELIMITERS if delimiter in content}
    best = max(shares.values(), default=0.0)
    # A decimal comma parts rows too, so the order of DELIMITERS decides between near equals.
    return next((sign for sign, value in shares.items() if value >= max(0.5, 0.8 * best)), None)


def is_sheet(content: str, delimiter: str) -> bool:
    """Whether a file whose rows `delimiter` parts is a table, and not one of the formats that use white space."""
    rows = _sample(content, delimiter)
    if _header(rows):
        return True
    rows = [cells for cells in rows if sum(map(bool, cells)) > 1]
    if delimiter != "\t":
        return 2 * sum(1 for cells in rows if " " not in cells[0]) > len(rows)
    columns = _by_content(rows)
    bracketed = sum(1 for cells in rows if " " in cells[1] and _is_bracketed(cells[1]))
    if columns.word > 0 or 2 * bracketed > len(rows) or is_unspaced([cells[1] for cells in rows]):
        return True
    beyond = sum(1 for cells in rows if any(cells[columns.phones + 1 :]) and " " in cells[columns.phones])
    quoted = re.findall(r'\t"[^\t"]+"\s*?[\r\n]', content[:_SAMPLE_BYTES])
    return not columns.onward and 10 * (beyond + len(quoted)) > len(rows)


def _sample(content: str, delimiter: str) -> list[list[str]]:
    rows = islice(split_rows(content[:_SAMPLE_BYTES], delimiter), 1000)
    return [[unquote(cell) for cell in cells] for cells, _ in rows]


def _header(rows: list[list[str]]) -> Columns | None:
    for place, cells in enumerate(rows[:20]):
        names = [re.sub(r"\(.*\)|[\s_#:]+", " ", cell[:80].lower()).strip() for cell in cells]
        word, probability = (
            next((column for column, name in enumerate(names) if pattern.fullmatch(name)), None)
            for pattern in (_WORD, _PROBABILITY)
        )
        phones = [column for column, name in enumerate(names) if _PHONES.fullmatch(name)]
        if word is not None and phones:
            below = rows[place + 1 :]
            onward = not any(names[phones[0] + 1 :]) and _is_onward(below, phones[0])
            return Columns(place + 1, word, phones[0], probability, onward)
    return None


def _column(rows: list[list[str]], column: int) -> list[str]:
    return [cells[column] for cells in rows if column < len(cells) and cells[column]]


def _is_onward(rows: list[list[str]], column: int) -> bool:
    here, following = _column(rows, column), _column(rows, column + 1)
    short = all(len(cell) <= 8 and " " not in cell for cell in here)
    return short and 2 * len(following) > len(here) and not all(map(_NUMBER.fullmatch, following))


def _by_content(rows: list[list[str]]) -> Columns:
    """The word is the first column of text. The phones are the later one whose pieces recur the most."""
    filled = [cells for cells in rows if sum(map(bool, cells)) > 1]
    texts: list[int] = []
    probability = None
    for column in range(min(max(map(len, filled), default=0), 64)):
        cells = _column(filled, column)
        numbers = [_number(cell) for cell in cells if _NUMBER.fullmatch(cell)]
        if 2 * len(numbers) > len(cells):
            if probability is None and texts and 4 * sum(number <= 1 for number in numbers) > 3 * len(numbers):
                probability = column
        elif 2 * len(cells) > len(filled):
            texts.append(column)
    if len(texts) < 2:
        return Columns(0, 0, 1)

    def phone_likeness(column: int) -> tuple[bool, float]:
        cells = _column(filled, column)
        pieces = [piece for cell in cells for piece in cell.split()]
        spaced = len(pieces) > 1.5 * len(cells) and sum(map(len, pieces)) < 4 * len(pieces)
        return spaced or is_unspaced(cells), len(pieces) / len(cells) if spaced else -column

    phones = max(texts[1:], key=phone_likeness)
    if len(texts) == 2 and phone_likeness(texts[0]) > (True, 2.0) and phone_likeness(phones)[1] < 0:
        return Columns(0, phones, texts[0], probability)
    onward = _is_onward(filled, phones)
    return Columns(0, texts[0], phones, None if onward and (probability or 0) > phones else probability, onward)


def _is_bracketed(cell: str) -> bool:
    """As in /k æ t/ and [k æ t], but not the phone `[noise]`."""
    return len(cell) > 2 and (cell[0] == cell[-1] == "/" or (cell[0] + cell[-1] == "[]" and not cell[1:-1].isascii()))


def _number(cell: str) -> float:
    return float(cell.rstrip(" %").replace(",", ".")) / (100 if cell.endswith("%") else 1)


class SheetDocument(RowDocument):
    def __init__(self, text: Text, path: Path, delimiter: str) -> None:
        super().__init__(path)
        self.delimiter = delimiter
        sample = _sample(text.content, delimiter)
        self.columns = columns = _header(sample) or _by_content(sample)
        self._unspaced = not columns.onward and is_unspaced(_column(sample[columns.first :], columns.phones))
        self.weighs = columns.probability is not None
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
        if not columns.first:
            self._drop_unknown_header()

    def _read(self, cells: list[str], line: int) -> list[Entry]:
        columns = self.columns
        if not any(cells):
            return []
        cells += [""] * (max(columns.word, columns.phones, columns.probability or 0) + 1 - len(cells))
        word = " ".join(cells[columns.word].split())
        written = " ".join(cells[columns.phones :]) if columns.onward else cells[columns.phones]
        variants = [phones for phones in self._split(written) if phones]
        if not word or not variants:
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
            if _NUMBER.fullmatch(cell) and _number(cell) <= 1:
                probability = _number(cell)
            else:
                cause = f"{word!r} has the probability {cell[:20]!r}, which is not a number between 0 and 1."
                self.skip(line, "odd probability", cause, "It is read as having none. Correct the number.")
        return [Entry(word, tuple(map(intern, phones)), probability) for phones in variants]

    def _split(self, written: str) -> Iterable[Phones]:
        if self._unspaced:
            return map(split_ipa, _ALTERNATIVES.split(written))
        return [tuple((written[1:-1] if _is_bracketed(written) else written).split())]

    def _drop_unknown_header(self) -> None:
        """A first row whose only "phone" is a long word that no other row has is a header in some other language."""
        if len(self.entries) > 2 and not self._unspaced:
            phones = self.entries[0].phones
            known = {phone for entry in spread(self.entries[1:]) for phone in entry.phones}
            if known.isdisjoint(phones) and max(map(len, phones)) > max(map(len, known)):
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
        used = (columns.word, columns.phones, columns.probability)
        others = [unquote(cell) for column, cell in enumerate(cells) if column not in used]
        return Extras(comment=" ".join(" ".join(others).split()))

    def write_word(self, slots: list[tuple[int | None, Entry]], old: list[int]) -> list[str]:
        if not self.entries:
            raise LexiTunerError("The sheet has no entry for new rows to follow.", "Add one by hand.", self.path)
        rows = []
        for index, entry in slots:
            cells = self._cells(index if index is not None else old[0] if old else len(self.entries) // 2)
            present = None if index is None or self._shares_row(index) else self.entries[index]
            values: dict[int, str] = {}
            if index is None and not old:
                values = dict.fromkeys(range(len(cells)), "") | {self.columns.word: entry.word}
            if present is None or present.phones != entry.phones:
                values |= self._phone_cells(entry.phones, cells)
            if self.columns.probability is not None and (present is None or present.probability != entry.probability):
                values[self.columns.probability] = self._probability_cell(entry.probability)
            cells += [""] * (max(values, default=0) + 1 - len(cells))
            for column, value in values.items():
                was_quoted = cells[column].startswith('"') and self._quotes_all
                cells[column] = quote(value, self.delimiter, always=was_quoted)
            rows.append(self.delimiter.join(cells))
        return rows

    def _shares_row(self, index: int) -> bool:
        """A cell such as `/a/, /b/` gives two entries. Once edited, each has a row of its own."""
        first = bisect_left(self.places, self.places[index])
        return self.places[first + 1 : first + 2] == [self.places[index]]

    @cached_property
    def _quotes_all(self) -> bool:
        return all(self._cells(index)[self.columns.word].startswith('"') for index in (0, -1))

    def _phone_cells(self, phones: Phones, cells: list[str]) -> dict[int, str]:
        first = self.columns.phones
        if self.columns.onward:
            return {first + step: phone or "" for step, (phone, _) in enumerate(zip_longest(phones, cells[first:]))}
        like = unquote(cells[first])
        written = "".join(phones) if self._unspaced and split_ipa("".join(phones)) == phones else " ".join(phones)
        return {first: like[0] + written + like[-1] if _is_bracketed(like) else written}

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
    if formulas := [entry.word for entry, _ in records if is_formula(entry.word) or is_formula(entry.phones[0])]:
        cause = f"A spreadsheet may take {listed(formulas)} for formulas."
        problems.append(Problem("conversion", cause, "Import the columns as text."))
    return "".join(line + "\n" for line in _sheet_lines(records, delimiter))


def _sheet_lines(records: Sequence[Record], delimiter: str) -> Iterator[str]:
    weighted = any(entry.probability is not None for entry, _ in records)
    commented = any(extras.comment for _, extras in records)
    yield delimiter.join(["word", "pronunciation", *["probability"] * weighted, *["comment"] * commented])
    for entry, extras in records:
        probability = "" if entry.probability is None else decimal(entry.probability)
        cells = [entry.word, " ".join(entry.phones), *[probability] * weighted, *[extras.comment] * commented]
        yield delimiter.join(quote(cell, delimiter) for cell in cells)
