"""A table from spelling to sound: an orthography profile (Moran and Cysouw, 2018), with columns for contexts."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lexituner.errors import LexiTunerError
from lexituner.formats.files import write_atomically
from lexituner.formats.tables import quote, split_rows, unquote
from lexituner.formats.text import read_text
from lexituner.lexicon.entries import Phones

EDGE, SILENT = "#", "NULL"
_TITLES = {
    "letters": ("grapheme", "graphemes", "letter", "letters", "spelling"),
    "sound": ("ipa", "phones", "phone", "phoneme", "phonemes", "sound", "sounds", "mapping"),
    "after": ("after", "left"),
    "before": ("before", "right"),
}
_HEADER = ("Grapheme", "IPA", "After", "Before")
_PASSED_OVER = " -‐‑_\u200c\u200d"
_CARRIER = "◌"


class Row(NamedTuple):
    """`sound` has phones parted by spaces, or SILENT. With none, the row is not yet filled in, and covers nothing.

    `after` and `before` list the letters or groups beside which it holds, and EDGE. `others` has any further cells.
    """

    letters: str
    sound: str = ""
    after: str = ""
    before: str = ""
    others: tuple[str, ...] = ()


class Parse(NamedTuple):
    """`rows` numbers those that were used. A word with `uncovered` letters has no phones."""

    phones: Phones
    rows: list[int]
    uncovered: list[str]


class _Rule(NamedTuple):
    row: int
    letters: str
    phones: list[str]
    after: tuple[str, ...]
    before: tuple[str, ...]


class SpellingTable:
    """The longest group of letters wins, and of equal ones, first a row with a context and then the first row."""

    def __init__(self, rows: Sequence[Row], other_titles: Sequence[str] = ()) -> None:
        self.rows, self.other_titles = list(rows), tuple(other_titles)
        rules = [rule for number, row in enumerate(rows) if (rule := _rule_of(number, row))]
        rules.sort(key=lambda rule: (-len(rule.letters), -bool(rule.after) - bool(rule.before)))
        self._rules: dict[str, list[_Rule]] = defaultdict(list)
        for rule in rules:
            self._rules[rule.letters[0]].append(rule)
        written = {sign for rule in rules if rule.phones for sign in rule.letters}
        self.signs = "".join(sorted(sign for sign in written if unicodedata.category(sign)[0] not in "LMZ"))

    def parse(self, word: str) -> Parse:
        text, at, phones, rows, uncovered = _keyed(word), 0, list[str](), [], []
        while at < len(text):
            if rule := next((rule for rule in self._rules.get(text[at], ()) if self._holds(rule, text, at)), None):
                for phone in rule.phones:
                    is_mark = phone.startswith(_CARRIER) or unicodedata.category(phone[0]) in ("Mn", "Lm", "Sk")
                    is_joined = phones and is_mark and phone[0] not in "ˈˌ"
                    phones.append((phones.pop() if is_joined else "") + phone.removeprefix(_CARRIER))
                rows.append(rule.row)
                at += len(rule.letters)
                continue
            end = next((end for end in range(at + 1, len(text)) if not unicodedata.combining(text[end])), len(text))
            uncovered += [_composed(text[at:end])] * (text[at] not in _PASSED_OVER)
            at = end
        return Parse(() if uncovered else tuple(map(_composed, filter(None, phones))), rows, uncovered)

    def _holds(self, rule: _Rule, text: str, at: int) -> bool:
        """A row for a bare letter does not cover it under an accent, unless that accent has a row."""
        left, right = EDGE + text[:at], text[(end := at + len(rule.letters)) :] + EDGE
        return (
            text[at:end] == rule.letters
            and (not unicodedata.combining(right[0]) or right[0] in self._rules)
            and (not rule.after or left.endswith(rule.after) or _bare(left).endswith(rule.after))
            and (not rule.before or right.startswith(rule.before) or _bare(right).startswith(rule.before))
        )


def is_table(head: str) -> bool:
    """From the start of a file."""
    return head.lstrip('\ufeff"').lower().startswith("grapheme")


def write_table(path: Path, table: SpellingTable) -> None:
    """Only if it can be read back. A file that is there is backed up."""
    delimiter = "," if path.suffix.lower() == ".csv" else "\t"
    lines = [(*_HEADER, *table.other_titles), *((*row[:4], *row.others) for row in table.rows if any(row[:4]))]
    content = "".join(delimiter.join(quote(cell, delimiter) for cell in cells) + "\n" for cells in lines)
    _parsed(content, path)
    write_atomically(path, content.encode(), backup=True)


def read_table(path: Path) -> SpellingTable:
    """Without a header, the columns are the letters and their sound."""
    return _parsed(read_text(path).content, path)


def _parsed(content: str, path: Path) -> SpellingTable:
    delimiter = next((sign for sign in "\t,;" if sign in content.lstrip().partition("\n")[0]), "\t")
    cells = ([unquote(cell) for cell in cells] for cells, _ in split_rows(content, delimiter))
    lines = [(line, own) for line, own in enumerate(cells, 1) if any(own)]
    header = lines.pop(0)[1] if lines and any(cell.lower() in _TITLES["letters"] for cell in lines[0][1]) else []
    titles = [title.lower() for title in header]
    columns = [next((titles.index(name) for name in names if name in titles), None) for names in _TITLES.values()]
    if not header or (columns[1] is None and len(header) == 2):
        columns = [0, 1, None, None]
    if columns[1] is None or not lines:
        cause = "The spelling table has no rows." if not lines else "The spelling table has no column of sounds."
        raise LexiTunerError(cause, "Give it the columns Grapheme and IPA, parted by tabs.", path, 1)
    others = [at for at in range(max(len(own) for own in (header, *(own for _, own in lines)))) if at not in columns]
    rows, seen = [], dict[object, tuple[int, str]]()
    for line, own in lines:
        letters, sound, after, before, *rest = (
            own[at] if at is not None and at < len(own) else "" for at in columns + others
        )
        if not letters or (len(own) == 1 and " " in letters):
            raise LexiTunerError("This row does not give letters and a sound.", "Part its cells by tabs.", path, line)
        first, former = seen.setdefault((_keyed(letters), after, before), (line, sound))
        if _composed(former).split() != _composed(sound).split():
            cause = f"{letters!r} has another sound in line {first}. Capitals and small letters count as the same."
            raise LexiTunerError(
                cause, "Give one of the rows a context under After or Before, or remove it.", path, line
            )
        rows.append(Row(letters, sound, after, before, tuple(rest)))
    return SpellingTable(rows, [header[at] if at < len(header) else "" for at in others])


def _rule_of(number: int, row: Row) -> _Rule | None:
    """In profiles, ^ and $ at the ends of a group stand for the edges of the word."""
    letters, (after, before) = _keyed(row.letters.strip()), (tuple(_keyed(each).split()) for each in row[2:4])
    if len(letters) > 1 and letters[0] == "^":
        letters, after = letters[1:], (EDGE,)
    if len(letters) > 1 and letters[-1] == "$":
        letters, before = letters[:-1], (EDGE,)
    phones = [phone for phone in row.sound.split() if phone not in (SILENT, "∅")]
    return _Rule(number, letters, phones, after, before) if letters and row.sound.strip() else None


def _keyed(text: str) -> str:
    return unicodedata.normalize("NFD", text.replace("İ", "i").lower()).replace(_CARRIER, "").translate(_APOSTROPHES)


_APOSTROPHES = str.maketrans("’ʼ", "''")


def _bare(text: str) -> str:
    return "".join(sign for sign in text if not unicodedata.combining(sign))


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)
