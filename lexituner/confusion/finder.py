"""The words that a pronunciation would be confused with."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from lexituner.arrays import FloatArray, Strings
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.language import Language
from lexituner.confusion.matching import log_ratios, match
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.phonemes import Coded
from lexituner.confusion.trie import query
from lexituner.errors import LexiTunerError
from lexituner.lexicon.comparison import Pair
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.limits import LONGEST_PRONUNCIATION

BEAM, RIVALS = 10.0, 40
"""The search for rivals stops at a cost of BEAM nats, or at RIVALS words. Others add next to nothing."""
_NEW_MARGIN = 1.0
"""By how much a variant must score above the word's present pronunciations for its collision to count as new."""
_HIGHEST_NON_HOMOPHONE = -0.01


@dataclass(frozen=True)
class Collision:
    """Another word, or a phrase, that may be heard for a pronunciation.

    `score` is log P(these phones are heard) − log P(the spoken ones are), in nats: 0 for a homophone, and otherwise
    less. A phrase's score also holds how common its words are. It is `new` if the word's present pronunciations are
    clearly further from it. `alignment` pairs the spoken phonemes with these. `tone_only` is true if tone is
    all that tells the two apart.
    """

    word: str
    phones: Phones
    score: float
    homophone: bool
    new: bool
    alignment: list[Pair]
    tone_only: bool = False


@dataclass(frozen=True, eq=False)
class Finder:
    """Finds collisions, given a lexicon, a confusion model and word frequencies. None of the three may change."""

    index: LexiconIndex
    model: ConfusionModel
    language: Language

    @cached_property
    def near(self) -> Callable[[str, Phones], list[str]]:
        """`near(word, phones)` lists the other words that may be heard for the phones. Results are cached."""
        index, model = self.index, self.model

        @lru_cache(maxsize=256)
        def near(word: str, phones: Phones) -> list[str]:
            search = query(model, index.phonemes.encode(phones))
            return [found.word for found in index.within(search, BEAM, RIVALS, without=word)]

        return near

    @cached_property
    def variants(self) -> Callable[[str], dict[Phones, Coded]]:
        """`variants(word)` maps each of the word's pronunciations to its phoneme numbers. Results are cached."""
        index = self.index
        return lru_cache(maxsize=4096)(
            lambda word: {phones: index.phonemes.encode(phones) for phones in index.pronunciations(word)}
        )

    @cached_property
    def frequency(self) -> Callable[[str], float]:
        """`frequency(word)` is the word's unigram probability. Results are cached."""
        return lru_cache(maxsize=1 << 16)(self.language.probability)

    def preview(self, word: str, phones: Phones, limit: int = 20, *, among: "Finder | None" = None) -> list[Collision]:
        """The words that would collide with this pronunciation of `word`. A `limit` of 0 gives every word.

        Homophones come first, then the likeliest; of equals, the commoner word. What is `new` is judged `among` the
        entries of another finder, if one is given.
        """
        check_length(phones)
        spoken = self.index.phonemes.encode(phones)
        search = query(self.model, spoken)
        found = self.index.nearest(search, limit, without=word)
        # A recogniser may favour another phone over the spoken one, which must not push homophones off the list.
        own_cost = float(match(self.model, Strings.of([spoken]), Strings.of([spoken])).costs[0]) - search.least
        if found and found[-1].cost <= own_cost + 1e-3:
            found = self.index.within(search, own_cost + 1e-3, 0, without=word)
        rivals = [(each.word, self._closest(each.word, each.phones, spoken)) for each in found]
        collisions = (among or self).describe(word, phones, rivals)
        collisions.sort(key=lambda each: (-each.score, -self.frequency(each.word)))
        return collisions[: limit or None]

    def describe(self, word: str, phones: Phones, rivals: Sequence[tuple[str, Phones]]) -> list[Collision]:
        """Make a collision of each (word, phones) in `rivals`, for this pronunciation of `word`."""
        encode, decode = self.index.phonemes.encode, self.index.phonemes.decode
        spoken, heard = encode(phones), [encode(rival) for _, rival in rivals]
        matches = match(self.model, Strings.of([spoken] * (len(heard) + 1)), Strings.of([*heard, spoken]))
        scores = np.minimum(matches.costs[-1] - matches.costs[:-1], _HIGHEST_NON_HOMOPHONE).tolist()
        present = self.variants(word).values()
        former = self._nearest_before(word, rivals).tolist()
        collisions = []
        for place, (rival, rival_phones) in enumerate(rivals):
            homophone = heard[place] == spoken and self.index.phonemes.have_same_new_phones(phones, rival_phones)
            is_new = spoken not in present and (homophone or scores[place] > former[place] + _NEW_MARGIN)
            alignment = matches.aligned(place, decode(spoken), decode(heard[place]))
            score = 0.0 if homophone else round(scores[place], 4)
            tone_only = self.index.phonemes.phone_set.differ_by_tone(decode(spoken), decode(heard[place]))
            collisions.append(Collision(rival, rival_phones, score, homophone, is_new, alignment, tone_only))
        return collisions

    def ratios(self, spoken: Sequence[Phones], heard: Sequence[Phones]) -> FloatArray:
        """Return (spoken, heard) scores in nats, on the scale of `Collision.score`."""
        return log_ratios(self.model, self.index.phonemes.pack(spoken), self.index.phonemes.pack(heard))

    def _nearest_before(self, word: str, rivals: Sequence[tuple[str, Phones]]) -> FloatArray:
        """(rivals,) best scores between any pronunciation of each rival and any present one of the word."""
        variants = [list(self.variants(rival)) or [phones] for rival, phones in rivals]
        heard = [phones for each in variants for phones in each]
        scores = self.ratios(self.index.pronunciations(word), heard).max(axis=0, initial=-np.inf)
        return np.maximum.reduceat(scores, np.cumsum([0, *map(len, variants)])[:-1])

    def _closest(self, rival: str, cheapest: Phones, spoken: tuple[int, ...]) -> Phones:
        return next((phones for phones, coded in self.variants(rival).items() if coded == spoken), cheapest)


def check_length(phones: Phones, longest: int = LONGEST_PRONUNCIATION) -> None:
    if not 0 < len(phones) <= longest:
        raise LexiTunerError(f"The pronunciation has {len(phones)} phones.", f"Give from 1 to {longest}.")
