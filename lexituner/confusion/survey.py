"""How confusable a whole lexicon is, and which pairs of words make it so."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from lexituner.confusion.finder import BEAM, RIVALS, Finder
from lexituner.confusion.language import LANGUAGE_WEIGHT
from lexituner.confusion.matching import match
from lexituner.confusion.trie import Query
from lexituner.lexicon.edits import Change
from lexituner.lexicon.entries import Phones
from lexituner.progress import Progress

SURVEYED_WORDS = 3000
_CHUNK = 250


class ConfusablePair(NamedTuple):
    """Two words, of which one is taken for the other `per_million` times in a million words, in either direction."""

    word: str
    phones: Phones
    rival: str
    rival_phones: Phones
    homophone: bool
    per_million: float


@dataclass(frozen=True)
class Confusability:
    """The share of the instances of `words` words that would be lost to others, before and after the user's edits.

    `pairs` are those of the edited lexicon, the most errors first.
    """

    before: float
    after: float
    words: int
    pairs: list[ConfusablePair]


def confusability(finder: Finder, changes: Sequence[Change], words: int, progress: Progress) -> Confusability:
    """Measure the commonest `words` words (with 0, all), and those of `changes`, which `finder` already holds."""
    former = {change.word: change.before for change in changes if change.added or change.removed}
    index = finder.index
    ranked = sorted(dict.fromkeys(entry.word for entry in index), key=lambda word: -finder.language.probability(word))
    chosen = list(dict.fromkeys([*ranked[: words or None], *former]))
    after, pairs = _survey(finder, chosen, progress.part("Comparing words", 0.0, 0.5 if former else 1.0))
    unedited = replace(finder, index=index.with_edits({**index.edited, **former}))
    before = _survey(unedited, chosen, progress.part("Comparing words as they were", 0.5, 1.0))[0] if former else after
    return Confusability(before, after, len(chosen), pairs)


def _survey(finder: Finder, words: Sequence[str], progress: Progress) -> tuple[float, list[ConfusablePair]]:
    """Return the share of these words' instances that are lost to rivals from the whole lexicon, and the pairs."""
    index, model, frequency = finder.index, finder.model, finder.frequency
    variants = {word: pronunciations for word in words if (pronunciations := index.pronunciations(word))}
    entries = [(word, phones) for word, pronunciations in variants.items() for phones in pronunciations]
    errors: dict[frozenset[str], float] = defaultdict(float)
    worst: dict[frozenset[str], tuple[float, str, Phones, str, Phones]] = {}
    for start in progress.each(range(0, len(entries), _CHUNK)):
        chunk = entries[start : start + _CHUNK]
        spoken = index.phonemes.pack(phones for _, phones in chunk)
        channel, own_costs = model.channel(spoken), match(model, spoken, spoken).costs.tolist()
        for place, (word, phones) in enumerate(chunk):
            search = Query(model, channel, channel.rows(place))
            near, own = index.within(search, BEAM, RIVALS, without=word), own_costs[place] - search.least
            odds = [
                math.exp(min(own - each.cost, 0.0)) * (frequency(each.word) / frequency(word)) ** LANGUAGE_WEIGHT
                for each in near
            ]
            scale = frequency(word) / len(variants[word]) / (1 + sum(odds))
            for each, rival_odds in zip(near, odds, strict=True):
                pair, case = frozenset((word, each.word)), (scale * rival_odds, word, phones, each.word, each.phones)
                errors[pair] += scale * rival_odds
                worst[pair] = max(worst.get(pair, case), case)
    encode = index.phonemes.encode
    pairs = [
        ConfusablePair(word, phones, rival, theirs, encode(phones) == encode(theirs), 1e6 * errors[pair])
        for pair, (_, word, phones, rival, theirs) in worst.items()
    ]
    total = sum(map(frequency, variants))
    return total and sum(errors.values()) / total, sorted(pairs, key=lambda pair: -pair.per_million)
