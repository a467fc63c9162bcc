"""The short way to a format with an entry to a line: say how one line is parsed, and how one is written."""

from collections.abc import Callable
from sys import intern
from typing import TypeAlias

from lexituner.formats.lexicons.document import RowDocument
from lexituner.formats.lexicons.format import Detail, LexiconFormat
from lexituner.formats.source import Source
from lexituner.lexicon.entries import Entry

ParseLine: TypeAlias = Callable[[str], Entry | None]
"""Gives None for a line that is not meant as an entry, such as a comment. For a damaged line it raises a ValueError,
TypeError or LookupError, and the line is then listed and left in the file."""
WriteLine: TypeAlias = Callable[[Entry, str | None], str]
"""Also gets the line that the entry replaces, if there is one, so that it can keep the other fields of that line."""


def line_format(
    *,
    name: str,
    title: str,
    suffixes: tuple[str, ...],
    recognises: Callable[[Source], bool],
    parse_line: ParseLine,
    write_line: WriteLine,
    holds: tuple[Detail, ...] = (),
) -> LexiconFormat:
    """Lines come and go without their ends. The other arguments are those of `LexiconFormat`."""
    return LexiconFormat(
        name=name,
        title=title,
        suffixes=suffixes,
        recognises=recognises,
        read=lambda source: _LineDocument(source, parse_line, write_line, holds),
        write=lambda records, _: "".join(write_line(entry, None) + "\n" for entry, _ in records),
        holds=holds,
    )


class _LineDocument(RowDocument):
    def __init__(self, source: Source, parse_line: ParseLine, write_line: WriteLine, holds: tuple[Detail, ...]) -> None:
        super().__init__(source.path)
        self._parse_line, self._write_line = parse_line, write_line
        self.rows, self.weighs = source.text.lines(), "probabilities" in holds
        for place, row in enumerate(self.rows):
            if row.strip() and not self.unreadable(place + 1, row) and (entry := self._read(place + 1, row)):
                self.entries.append(entry)
                self.places.append(place)

    def _read(self, line: int, row: str) -> Entry | None:
        try:
            if (entry := self._parse_line(row.rstrip("\r\n"))) is None:
                self.remarks += 1
                return None
            word, phones, probability = intern(entry.word), tuple(map(intern, entry.phones)), entry.probability
            is_odd = probability is not None and not 0 <= probability <= 1
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
            self.skip(line, "skipped line", f"The line {row.strip()[:60]!r} is not an entry.", "Mend or remove it.")
            return None
        if not word.strip():
            self.skip(line, "skipped line", "The line has no word.", "Write the word on each of its lines.")
        elif not phones:
            remedy = "Give it a pronunciation, or remove the line."
            self.skip(line, "word without phones", f"{word!r} has no phones.", remedy)
        elif is_odd:
            cause = f"{word!r} has the probability {probability}, which is not between 0 and 1."
            self.skip(line, "odd probability", cause, "It is read as having none. Correct the number.")
            return Entry(word, phones)
        else:
            return Entry(word, phones, probability)
        return None

    def holds(self, word: str) -> bool:
        try:
            again = self._parse_line(self._write_line(self.entries[0]._replace(word=word), None))
        except (ValueError, TypeError, LookupError):
            return False
        return again is not None and again.word == word

    def write_word(self, slots: list[tuple[int | None, Entry]], old: list[int]) -> list[str]:
        rows = []
        for index, entry in slots:
            former = None if index is None else self.rows[self.places[index]].rstrip("\r\n")
            is_same = index is not None and entry == self.entries[index]
            rows.append(former if former and is_same else self._write_line(entry, former))
        return rows
