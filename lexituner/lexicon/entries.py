"""A lexicon: words and their pronunciations, apart from any file format."""

import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

Phones: TypeAlias = tuple[str, ...]

_APOSTROPHES = str.maketrans("’‘ʼ`´", "'''''")


class Entry(NamedTuple):
    """One pronunciation of one word. `word` carries no variant number."""

    word: str
    phones: Phones
    probability: float | None = None


def fold(word: str) -> str:
    """A spelling without the differences that tools introduce: case, kind of apostrophe, Unicode composition."""
    if word.isascii():
        return word.lower().replace("`", "'")
    return unicodedata.normalize("NFC", word.lower()).translate(_APOSTROPHES)


class Lexicon:
    """Words in the user's own spelling and order, each with its entries."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self._entries: dict[str, tuple[Entry, ...]] = {}
        self._folded: dict[str, str] | None = None
        known = self._entries
        for entry in entries:
            known[entry.word] = (*known[entry.word], entry) if entry.word in known else (entry,)

    def __len__(self) -> int:
        """The number of words."""
        return len(self._entries)

    def __contains__(self, word: object) -> bool:
        return word in self._entries

    def __iter__(self) -> Iterator[Entry]:
        """Every entry, as they stand now: another thread may go on editing."""
        return (entry for entries in list(self._entries.values()) for entry in entries)

    def words(self) -> list[str]:
        return list(self._entries)

    def entries(self, word: str) -> tuple[Entry, ...]:
        return self._entries.get(word, ())

    def pronunciations(self, word: str) -> list[Phones]:
        """The word's distinct pronunciations, in order."""
        return list(dict.fromkeys(entry.phones for entry in self.entries(word)))

    def first_pronunciation(self, word: str) -> Phones:
        """Empty for a word that the lexicon lacks."""
        return next((entry.phones for entry in self.entries(word)), ())

    def spelled_out(self, word: str) -> list[str]:
        return [" ".join(phones) for phones in self.pronunciations(word)]

    def find(self, word: str) -> str | None:
        """The lexicon's spelling of a word. An exact match comes first, since case may tell two words apart."""
        if word in self._entries:
            return word
        if self._folded is None:
            self._folded = {fold(known): known for known in reversed(self.words())}
        found = self._folded.get(fold(word))
        return found if found in self._entries else None

    def set_entries(self, word: str, entries: Iterable[Entry]) -> None:
        """Give the word these entries in place of its present ones. With none, the word goes."""
        if entries := tuple(entries):
            self._entries[word] = entries
            if self._folded is not None and self._folded.get(fold(word)) not in self._entries:
                self._folded[fold(word)] = word
        else:
            self._entries.pop(word, None)

    def copy(self) -> "Lexicon":
        twin = Lexicon()
        twin._entries = self._entries.copy()
        return twin
