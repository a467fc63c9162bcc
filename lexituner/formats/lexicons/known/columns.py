"""Lines whose fields only white space parts, and that hold more than a word and its phones, or hold them unspaced."""

import re
from pathlib import Path
from sys import intern
from typing import NamedTuple

from lexituner.formats.lexicons.document import Extras, RowDocument, spread
from lexituner.formats.lexicons.format import FORMATS, Clue, LexiconFormat
from lexituner.formats.lexicons.plain.dialect import DECIMAL
from lexituner.formats.lexicons.plain.recognition import dialect_of
from lexituner.formats.lexicons.reading.choices import choices_for
from lexituner.formats.lexicons.reading.fields import TAGGED_WORD, Fields
from lexituner.formats.lexicons.variants import VariantNumbers
from lexituner.formats.source import Source, once_per_source
from lexituner.formats.text import Text
from lexituner.lexicon.entries import Entry, Phones

_FIELD = re.compile(r"\S+")
_REMARK = re.compile(r"\s*(;;|##|[#;%]\s|//)")
_COUNTED = re.compile(r"(?:^|[\r\n])\S+[ \t]+(?:[2-9]|\d\d+)[ \t]")


class _Line(NamedTuple):
    fields: list[str]
    word: slice
    phones: slice


class ColumnsDocument(RowDocument):
    def __init__(self, text: Text, path: Path, fields: Fields) -> None:
        super().__init__(path)
        self.rows, self.fields, self.layout = text.lines(), fields, str(fields)
        self._numbers = VariantNumbers(text.content)
        for place, row in enumerate(self.rows):
            if _REMARK.match(row):
                self.remarks += 1
            elif row.strip() and not self.unreadable(place + 1, row):
                self._read(place, row)

    def _read(self, place: int, row: str) -> None:
        line = self._parse(row)
        if line is None or not (variants := self.fields.notation.read(row[line.phones])):
            cause = f"The line {row.strip()[:60]!r} has no phones where the other lines have them."
            self.skip(place + 1, "word without phones", cause, "Give it a pronunciation, or remove the line.")
            return
        word = self._numbers.without(row[line.word])
        self.entries += [Entry(word, tuple(map(intern, phones))) for phones in variants]
        self.places += [place] * len(variants)

    def _parse(self, row: str) -> _Line | None:
        found = list(_FIELD.finditer(row))
        fields = self.fields.uncommented([field[0] for field in found])
        if not (span := self.fields.span(fields)):
            return None
        word = found[self.fields.word % len(fields)]
        tagged = TAGGED_WORD.fullmatch(word[0]) if self.fields.has_tagged_words else None
        spelt = slice(word.start(), word.start() + tagged.end(1) if tagged else word.end())
        return _Line(fields, spelt, slice(found[span[0]].start(), found[span[-1]].end()))

    def _line(self, index: int) -> tuple[str, _Line]:
        row = self.rows[self.places[index]].rstrip("\r\n")
        line = self._parse(row)
        assert line
        return row, line

    def extras(self, index: int) -> Extras:
        row, line = self._line(index)
        first, second = sorted([line.word, line.phones], key=lambda part: part.start)
        return Extras(
            comment=" ".join(f"{row[: first.start]} {row[first.stop : second.start]} {row[second.stop :]}".split())
        )

    def parts_alike(self, phones: Phones) -> bool:
        return self.fields.notation.parts_alike(phones)

    def holds(self, word: str) -> bool:
        return word.split() == [word] and not _REMARK.match(word + " ") and self._numbers.holds(word)

    def write_word(self, slots: list[tuple[int | None, Entry]], old: list[int]) -> list[str]:
        """A new entry copies the other fields from its word's first line, or from any line if the word is new."""
        models = [index if index is not None else old[0] if old else len(self.entries) // 2 for index, _ in slots]
        lines = [self._line(model) for model in models]
        written = [
            None if index is None else row[line.word] for (index, _), (row, line) in zip(slots, lines, strict=True)
        ]
        if sum(map(self.shares_row, old)) > 1:
            written = [None] * len(slots)
        heads, rows = self._numbers.numbered(slots[0][1].word if slots else "", written), []
        counter = self._counter
        taken = [int(self._line(index)[1].fields[counter]) for index in old] if counter else []
        for (index, entry), (row, line), head in zip(slots, lines, heads, strict=True):
            parts = {line.word.start: (line.word.stop, head)}
            if index is None or self.shares_row(index) or entry.phones != self.entries[index].phones:
                phones = self.fields.notation.write(entry.phones, row[line.phones], is_same_word=bool(old))
                parts[line.phones.start] = line.phones.stop, phones
            spans = [field.span() for field in _FIELD.finditer(row)]
            if index is None:
                row = row[: spans[len(line.fields) - 1][1]]
                if counter:
                    taken.append(max(taken, default=0) + 1)
                    parts[spans[counter][0]] = spans[counter][1], str(taken[-1])
            for start, (end, text) in sorted(parts.items(), reverse=True):
                row = row[:start] + text + row[end:]
            rows.append(row)
        return rows

    @property
    def _counter(self) -> int | None:
        """The field that numbers a word's variants from 1, if there is one."""
        place = self.fields.word + 1
        if not 0 < place < self.fields.first:
            return None
        firsts = {entry.word: index for index, entry in reversed(list(enumerate(self.entries[:500])))}
        if any(self._line(index)[1].fields[place] != "1" for index in firsts.values()):
            return None
        return place if all(self.rows[row].split()[place].isdecimal() for row in self.places) else None


@once_per_source
def _fields(source: Source) -> Fields:
    rows = (row for row in spread(source.text.content.splitlines(), 2000) if not _REMARK.match(row) and len(row) < 2000)
    return Fields.of([fields for row in rows if len(fields := row.split()) > 1], choices_for(source))


def _recognises(source: Source) -> bool:
    """Whether the file has something for which the dialect that it is most like has no place."""
    if choices_for(source):
        return True
    found, dialect = _fields(source), dialect_of(source)
    if found.word or found.notation != Fields().notation:
        return dialect != "htk" or found.notation.cut == "spaced"
    if dialect == "htk":
        return False
    if (
        found.after
        or found.is_bracketed
        or found.has_tags
        or found.has_tagged_words
        or found.comment not in ("", "#" * (dialect in ("sphinx", "cmudict")))
    ):
        return True
    if found.first == 1:
        return False
    lines = [
        fields for row in spread(source.text.content.splitlines(), 500) if len(fields := row.split()) > found.first
    ]
    others = [field for fields in lines if not _REMARK.match(" ".join(fields)) for field in fields[1 : found.first]]
    if all(field.isdecimal() for field in others):
        return bool(_COUNTED.search(source.text.content)) or "0" in others
    weights = [fields[1] for fields in lines if DECIMAL.fullmatch(fields[1]) or fields[1] == "1"]
    probabilities = sum(0 <= float(weight.replace(",", ".")) <= 1 for weight in weights)
    return 2 * probabilities <= len(lines) or 10 * sum(not re.match(r"[-.\d]", field) for field in others) > len(others)


FORMATS.register(
    LexiconFormat(
        name="columns",
        title="Fields parted by spaces",
        suffixes=(".txt",),
        owns_suffixes=False,
        recognises=_recognises,
        clue=Clue.ODD_FIELDS,
        read=lambda source: ColumnsDocument(source.text, source.path, _fields(source)),
    ),
    order=90,
)
