"""Lexicons with an entry to a line and white space between fields: CMUdict, Sphinx, MFA, Kaldi and HTK."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from pathlib import Path
from sys import intern

from lexituner.errors import Problem
from lexituner.formats import htk
from lexituner.formats.lexicons.document import MAX_LINE, Extras, RowDocument, decimal, spread
from lexituner.formats.lexicons.plain.dialect import (
    COMMENT_SIGNS,
    DECIMAL,
    NEUTRAL_NUMBERS,
    NUMBERED,
    Dialect,
    digit_phones,
    has_whole_numbers,
    needs_all_numbers,
)
from lexituner.formats.text import UNDECODED, Text, split_fields
from lexituner.lexicon.entries import Entry, Phones

_FIELD = re.compile(r"\S+")
_TITLE_LINES = 3
_PLAIN_NUMBERS = re.compile(r"\S+(?:[ \t]+[0-9]+\.[0-9]+(?=\s))+")
_HTK_SYNTAX = re.compile(r"""[\\"'\[]""")
_PAUSES = ("sp", "sil")
_UNBROKEN = ("\xa0", "\u202f")


@dataclass(frozen=True)
class Line:
    """A line taken apart. Each of `head`, `output` and `numbers` is as written, with the white space after it."""

    head: str
    word: str
    variant: int | None
    output: str
    numbers: tuple[str, ...]
    phones: Phones
    body: str
    tail: str

    def __str__(self) -> str:
        return "".join((self.head, self.output, *self.numbers, self.body, self.tail))


class PlainDocument(RowDocument):
    def __init__(self, text: Text, path: Path, dialect: Dialect) -> None:
        super().__init__(path)
        self.dialect, self.rows = dialect, text.lines()
        self.weighs = dialect.numbers > 0
        self._encoding = "utf-8" if text.encoding.startswith("utf") else text.encoding
        sample = [fields for row in spread(self.rows) if len(fields := row.split()) > 1]
        self._whole_numbers = dialect.required > 0 or has_whole_numbers(sample)
        self._digit_phones = digit_phones(sample)
        self._tabbed = 2 * sum("\t" in row for row in spread(self.rows)) > len(sample)
        self._read(bool(UNDECODED.search(text.content)))
        if dialect.carriage_return and "\r" in text.content:
            self.objections.append(Problem("line ends", *dialect.carriage_return, path))

    def _read(self, damaged: bool) -> None:
        """Nearly every line is regular, and a million must not take long. Only the others are taken apart in full."""
        entries, places, dialect, tabbed = self.entries, self.places, self.dialect, self._tabbed
        numbered, weighted, quoted, new = dialect.second, dialect.numbers, dialect.quoted, tuple.__new__
        doubtful = []
        for place, row in enumerate(self.rows):
            fields = row.split()
            if not fields:
                continue
            word, probability, first = fields[0], None, 1
            irregular = damaged or "#" in row or len(row) > MAX_LINE or (tabbed and not row.startswith(word + "\t"))
            irregular = irregular or row.startswith(_UNBROKEN, len(word))
            if word[0] in COMMENT_SIGNS or (place < _TITLE_LINES and word[0].isalpha()):
                doubtful.append(place)
                irregular = True
            if numbered and word[-1] == ")" and (variant := NUMBERED.fullmatch(word)):
                word = variant[1]
            if weighted and (numbers := _PLAIN_NUMBERS.match(row)):
                probability, first = float(fields[1]), len(numbers[0].split())
                irregular = irregular or probability > 1 or first > weighted + 1
            if quoted:
                del fields[max(first + 1, len(fields) - (fields[-1] == "sp")) :]
                irregular = irregular or _HTK_SYNTAX.search(row) is not None or fields[-1] in _PAUSES
            if not irregular and first < len(fields) and fields[first][0] not in "0123456789.,-":
                entries.append(new(Entry, (word, tuple(map(intern, fields[first:])), probability)))
                places.append(place)
            elif entry := self._read_slowly(place, row):
                entries.append(entry)
                places.append(place)
        self._drop_comments(doubtful)

    def _read_slowly(self, place: int, row: str) -> Entry | None:
        if row.lstrip().startswith((";;", "##")) or not row.strip("#;/%=-* \t\r\n"):
            self.remarks += 1
            return None
        if self.unreadable(place + 1, row):
            return None
        if self._tabbed and row.startswith("\t") and "\t" not in row.strip():
            self.skip(place + 1, "skipped line", "The line has no word.", "Write the word on each of its lines.")
            return None
        line = self._parse(row)
        if not line.phones or not line.word:
            if line.word.startswith("#"):
                self.remarks += 1
            else:
                remedy = "Give it a pronunciation, or remove the line."
                self.skip(place + 1, "word without phones", f"{line.word!r} has no phones.", remedy)
            return None
        probability = float(line.numbers[0].replace(",", ".")) if line.numbers else None
        if probability is not None and not 0 <= probability <= 1:
            cause = f"{line.word!r} has the probability {line.numbers[0].strip()}, which is not between 0 and 1."
            self.skip(place + 1, "odd probability", cause, "It is read as having none. Correct the number.")
            probability = None
        return Entry(line.word, tuple(map(intern, line.phones)), probability)

    def _drop_comments(self, doubtful: list[int]) -> None:
        """`# H AE SH` is an entry and `# my words` is not: the rest of the file's phones tell. So with a title."""
        marked = set(doubtful)
        suspects = [
            index
            for place in doubtful
            if self.places[(index := bisect_left(self.places, place)) : index + 1] == [place]
        ]
        sample = zip(spread(self.entries), spread(self.places), strict=True)
        others = [
            entry
            for entry, place in sample
            if place not in marked or (entry.word[0].isalpha() and not _is_wordy(entry.phones))
        ]
        known = set(chain.from_iterable(entry.phones for entry in others))
        for index in reversed(suspects):
            word, phones, _ = self.entries[index]
            strange = sum(phone not in known for phone in phones)
            if not word.strip(COMMENT_SIGNS) and 2 * strange >= len(phones):
                self.remarks += 1
            elif strange == len(phones) and len(others) >= 3 and _is_wordy(phones) and not _is_wordy(known):
                cause = f"The line {self.rows[self.places[index]].strip()[:60]!r} was taken for a title or comment."
                self.skip(self.places[index] + 1, "skipped line", cause, "If it is an entry, check its phones.")
            else:
                continue
            del self.entries[index], self.places[index]

    def _parse(self, row: str) -> Line:
        row, dialect = row.rstrip("\r\n"), self.dialect
        starts = [field.start() for field in (htk.STRING if dialect.quoted else _FIELD).finditer(row)]
        fields = [row[start:end] for start, end in zip(starts, [*starts[1:], len(row)], strict=True)]
        values = [field.rstrip() for field in fields]
        first = self._word_length(fields, values)
        head = row[: starts[0]] + "".join(fields[:first])
        word = htk.unescape(values[0], self._encoding) if dialect.quoted else head.strip()
        variant = None
        if dialect.second and (numbered := NUMBERED.fullmatch(word)):
            word, variant = numbered[1], int(numbered[2])
        last = len(values)
        if dialect.second:
            last = next((index for index in range(first, last) if re.match(r"#(?!\d+$)", values[index])), last)
        output = ""
        if dialect.quoted and first < last and values[first].startswith("[") and values[first].endswith("]"):
            output, first = fields[first], first + 1
        numbers: list[str] = []
        while len(numbers) < dialect.numbers and first < last and self._is_number(values, first, len(numbers)):
            numbers.append(fields[first])
            first += 1
        while dialect.quoted and last > first + 1 and values[last - 1] in _PAUSES:
            last -= 1
        phones = values[first:last]
        if dialect.quoted:
            phones = [htk.unescape(phone, self._encoding) for phone in phones]
        body = "".join(fields[first:last]).rstrip()
        tail = row[len(head) + len(output) + sum(map(len, numbers)) + len(body) :]
        return Line(head, word, variant, output, tuple(numbers), tuple(phones), body, tail)

    def _word_length(self, fields: list[str], values: list[str]) -> int:
        """In a file that ends its words with a tab, a word may hold spaces. In any, it may hold no-break ones."""
        if self._tabbed and not self.dialect.quoted:
            for index, field in enumerate(fields[:-1]):
                if index and DECIMAL.fullmatch(values[index]):
                    break
                if "\t" in field:
                    return index + 1 if self._spaced_phones else 1
        length = 1
        while length + 1 < len(values) and _gap(fields[length - 1]) in _UNBROKEN and self._is_no_phone(values[length]):
            length += 1
        return length

    def _is_no_phone(self, field: str) -> bool:
        """A small file need not have each phone twice."""
        return field not in self._later and (
            len(self.rows) > 200 or all(len(field) > len(each) for each in self._later)
        )

    @cached_property
    def _later(self) -> set[str]:
        """The fields that are surely no part of a word. A text pasted from the web may have no other spaces."""
        return {field for row in spread(self.rows) for field in re.split("[ \t]", row, maxsplit=1)[-1].split()}

    @cached_property
    def _spaced_phones(self) -> bool:
        lasts = [row.strip().rpartition("\t")[2] for row in spread(self.rows) if "\t" in row]
        return 3 * sum(" " in last for last in lasts) > len(lasts)

    def _is_number(self, values: list[str], index: int, found: int) -> bool:
        """X-SAMPA has the phones `1` to `9`, so a number without a point counts only where the file leads one to it."""
        if DECIMAL.fullmatch(values[index]):
            return True
        if index + 1 == len(values) or not re.fullmatch("[0-9]", values[index]):
            return False
        if self.dialect.required:
            return found < self.dialect.required
        later = values[index + 1 : index + self.dialect.numbers - found]
        expected = values[index] not in self._digit_phones if found else self._whole_numbers and values[index] in "01"
        return expected or any(map(DECIMAL.fullmatch, later))

    def extras(self, index: int) -> Extras:
        row, entry = self.rows[self.places[index]], self.entries[index]
        if not self.dialect.quoted and len(row.split()) == 1 + len(entry.phones):
            return Extras()
        line = self._parse(row)
        silence = tuple(number.strip() for number in line.numbers[1:])
        if not self.dialect.quoted:
            return Extras(silence, line.tail.strip().removeprefix("#").strip())
        output = htk.unescape(line.output.strip(), self._encoding)[1:-1] if line.output else None
        return Extras(output=None if output == line.word else output, pause=tuple(line.tail.split()))

    @cached_property
    def _model(self) -> Line:
        """A line in the file's commonest layout, for new lines to follow."""
        lines = [self._parse(self.rows[place]) for place in spread(self.places, 200)]
        lines = [line for line in lines if len(line.phones) > 1] or lines or [self._parse(f"a{self.dialect.gap}a")]

        def layout(line: Line) -> object:
            return _gap(line.head), bool(line.output), len(line.numbers), line.tail

        commonest = Counter(map(layout, lines)).most_common(1)[0][0]
        return next(line for line in lines if layout(line) == commonest)

    def write_word(self, slots: list[tuple[int | None, Entry]], old: list[int]) -> list[str]:
        lines = {index: self._parse(self.rows[self.places[index]]) for index in old}
        second = self.dialect.second
        variants = [line.variant for line in lines.values() if line.variant is not None]
        following = max([(second or 0) - 1, *variants]) + 1
        rows = []
        for position, (index, entry) in enumerate(slots):
            line = self._fresh(entry, lines[old[0]] if old else None) if index is None else lines[index]
            if second and position == 0 and line.variant is not None and index != old[0]:
                # Sphinx drops a numbered variant unless the bare word comes before it.
                line = replace(line, head=self._head(entry.word, line.head))
            elif second and position > 0 and line.variant is None and (index is None or index == old[0]):
                line = replace(line, head=self._head(f"{entry.word}({following})", line.head))
                following += 1
            present = None if index is None else self.entries[index]
            if present is None or entry.phones != present.phones:
                gap = re.search(r"\s+", line.body) or re.search(r"\s+", self._model.body)
                line = replace(line, body=(gap[0] if gap else " ").join(map(self._escape, entry.phones)))
            if present is None or entry.probability != present.probability:
                line = self._with_probability(line, entry.probability)
            if entry != present and needs_all_numbers(self.dialect, entry.phones[0]):
                lacking = NEUTRAL_NUMBERS[len(line.numbers) : self.dialect.numbers]
                line = replace(line, numbers=(*line.numbers, *(number + _gap(line.head) for number in lacking)))
            rows.append(str(line))
        return rows

    def _fresh(self, entry: Entry, sibling: Line | None) -> Line:
        like = sibling or self._model
        output = like.output
        if output and sibling is None:
            output = self._head(f"[{entry.word}]", output)
        # Silence statistics belong to the word. A new word has none, unless the format insists.
        neutral = [number + _gap(like.head) for number in NEUTRAL_NUMBERS[: self.dialect.required]]
        numbers = like.numbers if sibling else tuple(neutral)
        tail = like.tail if self.dialect.quoted else ""
        return replace(
            like, head=self._head(entry.word, like.head), variant=None, output=output, numbers=numbers, tail=tail
        )

    def _head(self, word: str, like: str) -> str:
        word, gap = self._escape(word), _gap(like)
        if len(gap) > 2 and not gap.strip(" ") and self._in_columns:
            return (word + " ").ljust(len(like))
        return word + ("\t" if " " in word and not self.dialect.quoted else gap)

    @cached_property
    def _in_columns(self) -> bool:
        return len({_gap(self._parse(self.rows[place]).head) for place in spread(self.places, 50)}) > 1

    def _with_probability(self, line: Line, probability: float | None) -> Line:
        if not self.dialect.numbers:
            return line
        if probability is None and len(line.numbers) <= 1 and not self.dialect.required:
            return replace(line, numbers=())
        gap = _gap(line.numbers[0]) if line.numbers else "\t" if "\t" in line.head else " "
        return replace(line, numbers=(decimal(1.0 if probability is None else probability) + gap, *line.numbers[1:]))

    def _escape(self, text: str) -> str:
        return htk.escape(text, self._encoding if self._octal else None) if self.dialect.quoted else text

    @cached_property
    def _octal(self) -> bool:
        return any(map(htk.OCTAL.search, self.rows))

    def holds(self, word: str) -> bool:
        """Whether a word, once written, would be read back as itself."""
        if self.dialect.quoted:
            return True
        if len(split_fields(word)) > 1 and not (self._tabbed and self._spaced_phones):
            return False
        return not word.startswith((";;", "##")) and not (self.dialect.second and NUMBERED.fullmatch(word))


def _gap(field: str) -> str:
    return field[len(field.rstrip()) :] or " "


def _is_wordy(phones: Iterable[str]) -> bool:
    return any(re.match("[A-Za-z]{6}", phone) for phone in phones)
