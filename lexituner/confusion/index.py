"""A lexicon as tries for the collision search. Edits have a small trie of their own, so none rebuilds the large one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lexituner.arrays import FloatArray, IntArray
from lexituner.confusion.language import Language
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.trie import Query, Trie
from lexituner.lexicon.entries import Entry, Lexicon, Phones


class NearEntry(NamedTuple):
    """An entry that a search found. `cost` is in nats, counted as `Query` counts it."""

    cost: float
    word: str
    phones: Phones


@dataclass(frozen=True, eq=False)
class _Part:
    entries: Sequence[Entry]
    trie: Trie
    _costs: WeakKeyDictionary[Language, FloatArray] = field(default_factory=WeakKeyDictionary)

    def __reduce__(self) -> tuple[object, ...]:
        return _Part, (self.entries, self.trie)

    def word_costs(self, language: Language) -> FloatArray:
        if language not in self._costs:
            self._costs[language] = np.array([language.cost([entry.word]) for entry in self.entries], np.float32)
        return self._costs[language]

    def named(self, places: IntArray, costs: FloatArray) -> list[NearEntry]:
        pairs = zip(places.tolist(), costs.tolist(), strict=True)
        return [NearEntry(cost, *self.entries[place][:2]) for place, cost in pairs]


@dataclass(frozen=True, eq=False)
class LexiconIndex:
    """An immutable index of a lexicon's pronunciations, which any thread may search.

    `lexicon` must not change either. `with_edits` gives the index of an edited one.
    """

    lexicon: Lexicon
    phonemes: Phonemes
    edited: Mapping[str, tuple[Entry, ...]]
    _base: _Part
    _edits: _Part | None = None

    @classmethod
    def of(cls, lexicon: Lexicon, phonemes: Phonemes, trie: Trie | None = None) -> "LexiconIndex":
        """Index the lexicon. To save time, `trie` may be that of an earlier index of the same lexicon."""
        return cls(lexicon, phonemes, {}, _part(lexicon.listing(), phonemes, trie))

    @property
    def trie(self) -> Trie:
        return self._base.trie

    def with_edits(self, edited: Mapping[str, tuple[Entry, ...]]) -> "LexiconIndex":
        """The index of `lexicon` with these entries in place of each word's own. Earlier edits are dropped."""
        usable = {word: tuple(e for e in entries if self.phonemes.knows(e.phones)) for word, entries in edited.items()}
        entries = [entry for entries in usable.values() for entry in entries]
        return replace(self, edited=usable, _edits=_part(entries, self.phonemes) if entries else None)

    def __iter__(self) -> Iterator[Entry]:
        yield from (entry for entry in self._base.entries if entry.word not in self.edited)
        yield from self._edits.entries if self._edits else ()

    def pronunciations(self, word: str) -> list[Phones]:
        return list(dict.fromkeys(entry.phones for entry in self.edited.get(word, self.lexicon.entries(word))))

    def nearest(self, query: Query, count: int, *, without: str | None = None) -> list[NearEntry]:
        """The `count` cheapest words (with 0, all) and those that tie with the last, each by its cheapest entry."""
        wanted = count and count + count // 4 + 4
        while True:
            places, costs = query.nearest(self._base.trie, wanted)
            # Beyond the last that was found, the large trie may hold cheaper words than the small one.
            is_all = not wanted or len(places) < wanted
            found = self._merged(self._base.named(places, costs), query, np.inf if is_all else costs[-1], None, without)
            if is_all or len(found) >= count:
                return [each for each in found if not 0 < count < len(found) or each.cost <= found[count - 1].cost]
            wanted *= 2

    def within(
        self, query: Query, beam: float, count: int, *, language: Language | None = None, without: str | None = None
    ) -> list[NearEntry]:
        """The words that cost at most `beam`, and only about the `count` cheapest. `language` adds each word's cost."""
        extra = self._base.word_costs(language) if language else None
        found = self._base.named(*query.within(self._base.trie, beam, count, extra))
        return self._merged(found, query, beam, language, without)

    def _merged(
        self, found: list[NearEntry], query: Query, beam: float, language: Language | None, without: str | None
    ) -> list[NearEntry]:
        found = [each for each in found if each.word not in self.edited]
        if self._edits:
            extra = self._edits.word_costs(language) if language else None
            found += self._edits.named(*query.within(self._edits.trie, beam, 0, extra))
        cheapest: dict[str, NearEntry] = {}
        for each in sorted(found):
            if each.word != without:
                cheapest.setdefault(each.word, each)
        return list(cheapest.values())


def _part(entries: Sequence[Entry], phonemes: Phonemes, trie: Trie | None = None) -> _Part:
    return _Part(entries, trie or Trie.of([phonemes.encode(entry.phones) for entry in entries]))
