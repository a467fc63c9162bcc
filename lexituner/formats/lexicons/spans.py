"""What the formats share in which an entry is a nested structure that fills one line or several."""

import re
from abc import abstractmethod
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons.document import RowDocument
from lexituner.formats.text import UNDECODED, Text, line_at
from lexituner.lexicon.entries import Entry, Phones


class WrittenEntry(NamedTuple):
    """An entry, and where in the file's content the `whole` of it, its `word` and its `phones` are written."""

    entry: Entry
    whole: slice
    word: slice
    phones: slice


class SpanDocument(RowDocument):
    """A row is all the lines of one entry, and a new entry is a copy of one with another word or other phones."""

    def __init__(self, text: Text, path: Path) -> None:
        super().__init__(path)
        if stray := UNDECODED.search(text.content):
            line = line_at(text.content, stray.start())
            raise LexiTunerError("The line is not UTF-8, although the rest is.", "Type it again.", path, line)
        self._starts = [0, *accumulate(map(len, text.lines()))]
        self._content, self._found = text.content, list[tuple[int, WrittenEntry]]()
        self._is_crowded = False

    @abstractmethod
    def written_word(self, word: str) -> str: ...

    @abstractmethod
    def written_phones(self, phones: Phones, former: str) -> str:
        """`former` is the text that they replace."""

    def fresh(self, row: str, entry: Entry) -> str:
        """The row for a word that is new, made from another word's. This may take out what belongs to that word."""
        return row

    def take(self, entries: Iterable[WrittenEntry]) -> None:
        """In the order of the file."""
        reached = 0
        for found in entries:
            first, last = self.line_of(found.whole.start), self.line_of(found.whole.stop - 1)
            start, end = self._starts[first - 1], self._starts[last]
            self._is_crowded |= start < reached
            self.rows += [self._content[reached:start]] * (start > reached)
            self.entries.append(found.entry)
            self.places.append(len(self.rows))
            self._found.append((start, found))
            self.rows.append(self._content[start:end])
            reached = end
        self.rows += [self._content[reached:]] * (reached < len(self._content))

    def line_of(self, position: int) -> int:
        return min(bisect_right(self._starts, position), len(self._starts) - 1)

    def line(self, index: int) -> int:
        return self.line_of(self._found[index][1].whole.start)

    def written(self, index: int) -> WrittenEntry:
        return self._found[index][1]

    def write_word(self, slots: list[tuple[int | None, Entry]], old: list[int]) -> list[str]:
        if self._is_crowded:
            cause = "Several entries share a line, so the file cannot be saved in its own format."
            raise LexiTunerError(cause, "Give each entry lines of its own, or export to another format.", self.path)
        rows = []
        for index, entry in slots:
            own = self.model_for(entry, slots, old) if index is None else index
            model = len(self.entries) // 2 if own is None else own
            (start, found), row = self._found[model], self.rows[self.places[model]]
            edits = [(found.word, self.written_word(entry.word))] * (entry.word != found.entry.word)
            if entry.phones != found.entry.phones:
                edits.append((found.phones, self.written_phones(entry.phones, self._content[found.phones])))
            for span, text in sorted(edits, key=lambda edit: -edit[0].start):
                row = row[: span.start - start] + text + row[span.stop - start :]
            rows.append(re.sub(r"(\r\n|\r|\n)\Z", "", self.fresh(row, entry) if own is None else row))
        return rows
