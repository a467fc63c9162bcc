"""A lexicon: words and their pronunciations, apart from any file format."""

import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, chain
from sys import intern
from typing import Any, NamedTuple, TypeAlias

Phones: TypeAlias = tuple[str, ...]

_APOSTROPHES = str.maketrans("’‘ʼ`´", "'''''")


class Sense(NamedTuple):
    """What a dictionary says of one of a word's homographs. Each field is as the file has it, or empty.

    `id` tells it from the word's others, and outlasts edits and saving. `sounds` name its recordings.
    """

    id: str = ""
    homograph: str = ""
    name: str = ""
    gloss: str = ""
    part_of_speech: str = ""
    sounds: tuple[str, ...] = ()

    def __str__(self) -> str:
        gloss = self.gloss and f"‘{self.gloss}’"
        return " ".join(filter(None, (self.homograph, self.name, self.part_of_speech, gloss)))


NO_SENSE = Sense()


class Entry(NamedTuple):
    """One pronunciation of one word. `word` carries no variant number.

    Either all of a word's entries have a `sense`, or none has. One that has may lack phones, until it gets its first.
    """

    word: str
    phones: Phones
    probability: float | None = None

    @property
    def sense(self) -> Sense:
        return NO_SENSE

    def in_sense(self, sense: Sense) -> "Entry":
        if not sense.id:
            return Entry(*self)
        entry = _EntryInSense(*self)
        vars(entry)["sense"] = sense
        return entry


class _EntryInSense(Entry):
    """The sense stands beside the three fields, as in `os.stat_result`, so that every entry unpacks alike."""

    @property
    def sense(self) -> Sense:
        return vars(self)["sense"]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Entry) and tuple.__eq__(self, other) and self.sense == other.sense

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((*self, self.sense))

    def __repr__(self) -> str:
        return f"{Entry(*self)!r}.in_sense({self.sense!r})"

    def _replace(self, **fields: Any) -> Any:
        return Entry(*self)._replace(**fields).in_sense(self.sense)


Entries: TypeAlias = tuple[Entry, ...]


def pronounced(entries: Entries) -> Entries:
    return entries if all(entry.phones for entry in entries) else tuple(entry for entry in entries if entry.phones)


def fold(word: str) -> str:
    """A spelling without the differences that tools introduce: case, kind of apostrophe, Unicode composition."""
    if word.isascii():
        return word.lower().replace("`", "'")
    return unicodedata.normalize("NFC", word.lower()).translate(_APOSTROPHES)


def fold_all(words: list[str]) -> list[str]:
    """`fold` of each, several times faster."""
    folded = fold("\n".join(words)).split("\n")
    return folded if len(folded) == len(words) else list(map(fold, words))


class Lexicon:
    """Words in the user's own spelling and order, each with its entries.

    Entries without phones count only for `listed`, `headwords` and `find_headword`.
    In a lexicon that was `unpacked`, a word's entries stay one string until they are asked for.
    """

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        known: dict[str, Any] = {}
        waiting = []
        for entry in entries:
            known[entry.word] = (*known[entry.word], entry) if entry.word in known else (entry,)
            if not entry.phones:
                waiting.append(entry.word)
        self._entries: dict[str, tuple[Entry, ...] | str] = known
        self._opened: dict[str, tuple[Entry, ...]] = {}
        self._folded: dict[str, str] | None = None
        self._by_nfkc: dict[str, str] | None = None
        self.revision = 0
        """Goes up whenever an entry changes."""
        self._waiting: dict[str, Entries] = {}
        """All entries of the words that have one without phones."""
        for word in dict.fromkeys(waiting):
            self.set_entries(word, known[word])

    def has_senses(self) -> bool:
        opened = (held for held in self._entries.values() if not isinstance(held, str))
        return bool(self._waiting) or any(held[0].sense.id for held in opened)

    def packed(self) -> bytes | None:
        """For `unpacked`; or None if there are senses, or a word or phone has a sign that this form parts them by."""
        words = self.words()
        if self.has_senses() or any(
            phone.split() != [phone] for phone in {phone for entry in self for phone in entry.phones}
        ):
            return None
        said = ("\t".join([_pack(entry) for entry in self.entries(word)]) for word in words)
        text = "\n".join([*words, *said])
        return text.encode(errors="surrogatepass") if text.count("\n") == 2 * len(words) - 1 else None

    @classmethod
    def unpacked(cls, data: bytes) -> "Lexicon":
        lexicon, lines = cls(), data.decode(errors="surrogatepass").split("\n")
        lexicon._entries = dict(zip(lines, lines[len(lines) // 2 :], strict=False))
        return lexicon

    def __len__(self) -> int:
        """The number of words."""
        return len(self._entries)

    def __contains__(self, word: object) -> bool:
        return word in self._entries

    def __iter__(self) -> Iterator[Entry]:
        """Every entry, as they stand now: another thread may go on editing."""
        opened = self._opened.get
        return chain.from_iterable(
            (opened(word) or self._open(word, held)) if isinstance(held, str) else held
            for word, held in self._entries.copy().items()
        )

    def listing(self) -> Sequence[Entry]:
        """As `list(self)`, for a lexicon that is not edited again, but an entry is unpacked only when it is wanted."""
        sizes = [held.count("\t") + 1 if isinstance(held, str) else len(held) for held in self._entries.values()]
        return _Listing(self, self.words(), [0, *accumulate(sizes)])

    def words(self) -> list[str]:
        return list(self._entries)

    def entries(self, word: str) -> tuple[Entry, ...]:
        held = self._entries.get(word, ())
        return (self._opened.get(word) or self._open(word, held)) if isinstance(held, str) else held

    def listed(self, word: str) -> Entries:
        """The word's entries, with those that have no phones yet."""
        return self._waiting.get(word) or self.entries(word)

    def headwords(self) -> list[str]:
        """The `words`, and then those that have no pronunciation yet."""
        return self.words() + [word for word in self._waiting if word not in self]

    def every_entry(self) -> Iterator[Entry]:
        return chain.from_iterable(map(self.listed, self.headwords())) if self._waiting else iter(self)

    def recorded(self) -> list[tuple[str, str]]:
        """Each sound file that an entry names, with its headword."""
        return list(dict.fromkeys((sound, entry.word) for entry in self.every_entry() for sound in entry.sense.sounds))

    def find_headword(self, word: str) -> str | None:
        if self.listed(word):
            return word
        return self.find(word) or next((each for each in self._waiting if fold(each) == fold(word)), None)

    def _open(self, word: str, packed: str) -> tuple[Entry, ...]:
        entries = self._opened[word] = tuple([_unpack(word, variant) for variant in packed.split("\t")])
        return entries

    def pronunciations(self, word: str) -> list[Phones]:
        """The word's distinct pronunciations, in order."""
        entries = self.entries(word)
        return [entries[0].phones] if len(entries) == 1 else list(dict.fromkeys(entry.phones for entry in entries))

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
            words = self.words()[::-1]
            folded = fold_all(words)
            self._folded = {} if folded == words else dict(zip(folded, words, strict=True))
        found: str | None = self._folded.get(fold(word), fold(word))
        if found not in self._entries and not word.isascii():
            found = self._compatible().get(unicodedata.normalize("NFKC", fold(word)))
        return found if found in self._entries else None

    def _compatible(self) -> dict[str, str]:
        """The words that NFKC changes, by that form. MFA writes its labels so, and Thai U+0E33 is then two signs."""
        if self._by_nfkc is None:
            changed = (word for word in self.words()[::-1] if not unicodedata.is_normalized("NFKC", word))
            self._by_nfkc = {unicodedata.normalize("NFKC", fold(word)): word for word in changed}
        return self._by_nfkc

    def set_entries(self, word: str, entries: Iterable[Entry]) -> None:
        """Give the word these entries in place of its present ones. With none, the word goes."""
        self.revision += 1
        self._waiting.pop(word, None)
        if (entries := pronounced(listed := tuple(entries))) != listed:
            self._waiting[word] = listed
        if entries:
            self._entries[word] = entries
            if not unicodedata.is_normalized("NFKC", word):
                self._by_nfkc = None
            if self._folded is not None and self._folded.get(fold(word), fold(word)) not in self._entries:
                self._folded[fold(word)] = word
        else:
            self._entries.pop(word, None)

    def copy(self) -> "Lexicon":
        twin = Lexicon()
        twin._entries, twin._opened, twin._waiting = self._entries.copy(), self._opened, self._waiting.copy()
        return twin


class OverlaidLexicon(Lexicon):
    """Another lexicon with some words' entries replaced, or with none removed. None of the three may be changed.

    Making one and looking up a word in it take no time, however large the lexicon is.
    """

    def __init__(self, base: Lexicon, replaced: Mapping[str, Entries]) -> None:
        self._base, self._replaced, self._opened = base, replaced, base._opened
        self.revision = 0

    @cached_property
    def _entries(self) -> dict[str, Entries | str]:  # type: ignore[override]
        now = {word: self.entries(word) for word in self._replaced}
        merged = self._base._entries | now if now else self._base._entries
        for word in (word for word, entries in now.items() if not entries):
            del merged[word]
        return merged

    @cached_property
    def _waiting(self) -> dict[str, Entries]:  # type: ignore[override]
        kept = {word: entries for word, entries in self._base._waiting.items() if word not in self._replaced}
        return kept | {word: entries for word, entries in self._replaced.items() if pronounced(entries) != entries}

    @cached_property
    def _replaced_by_fold(self) -> dict[str, str]:
        return {fold(word): word for word in reversed([*self._replaced]) if word in self}

    def __contains__(self, word: object) -> bool:
        return bool(self.entries(word)) if isinstance(word, str) and word in self._replaced else word in self._base

    def entries(self, word: str) -> Entries:
        return pronounced(self._replaced[word]) if word in self._replaced else self._base.entries(word)

    def listed(self, word: str) -> Entries:
        return self._replaced[word] if word in self._replaced else self._base.listed(word)

    def find(self, word: str) -> str | None:
        if word in self:
            return word
        found = self._base.find(word)
        return found if found in self else self._replaced_by_fold.get(fold(word))

    def set_entries(self, word: str, entries: Iterable[Entry]) -> None:
        raise TypeError("This lexicon cannot be changed. Change a copy of it.")


class _Listing(Sequence[Entry]):
    """`firsts` has the place of each word's first entry, and then the number of entries."""

    def __init__(self, lexicon: Lexicon, words: list[str], firsts: list[int]) -> None:
        self._lexicon, self._words, self._firsts = lexicon, words, firsts

    def __len__(self) -> int:
        return self._firsts[-1]

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._lexicon)

    def __getitem__(self, place: Any) -> Any:
        word = bisect_right(self._firsts, place) - 1
        return self._lexicon.entries(self._words[word])[place - self._firsts[word]]


def _pack(entry: Entry) -> str:
    return " ".join(["" if entry.probability is None else repr(entry.probability), *entry.phones])


def _unpack(word: str, packed: str) -> Entry:
    probability, _, phones = packed.partition(" ")
    return tuple.__new__(Entry, (word, tuple(map(intern, phones.split())), float(probability) if probability else None))
