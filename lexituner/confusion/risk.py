"""What a variant would cost in recognition errors, in both directions and weighted by how common the words are."""

from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from lexituner.arrays import Strings
from lexituner.confusion.finder import Finder, check_length
from lexituner.confusion.language import LANGUAGE_WEIGHT
from lexituner.confusion.matching import log_ratios
from lexituner.lexicon.entries import Phones


class Rival(NamedTuple):
    """A word that is confused with the one in question.

    `share` is the fraction of the spoken word's instances that are misrecognised so, and `per_million` the number of
    such errors in a million words of running speech.
    """

    word: str
    phones: Phones
    share: float
    per_million: float


@dataclass(frozen=True)
class Risk:
    """The share of errors, from 0 to 1, among the times that a word is said or recognised, `before` and `after` an
    edit.

    The variant `steals` instances of other words, and `loses` its own to them. Both lists have the most errors first.
    """

    before: float
    after: float
    steals: list[Rival]
    loses: list[Rival]
    new_homophones: list[str]


def assess(finder: Finder, word: str, phones: Phones, replaces: Phones | None = None) -> Risk:
    """The risk of adding `phones` to the word, or of putting it in the place of `replaces`.

    When a word is said, it competes with the weight 1, and each rival with exp(score) × (ratio of their frequencies) ^
    LANGUAGE_WEIGHT. The measure is LexiTuner's own: see "Risk" in docs/confusions.md.
    """
    check_length(phones)
    index, encode = finder.index, finder.index.phonemes.encode
    present = index.pronunciations(word)
    own = list(dict.fromkeys([*present, phones]))
    variant = own.index(phones)
    near = [finder.near(word, each) for each in own]
    rivals = list(dict.fromkeys(chain.from_iterable(near)))
    is_near = np.array([[rival in some for rival in rivals] for some in map(set, near)], bool)
    variants = list(map(finder.variants, rivals))
    theirs = [each for pronunciations in variants for each in pronunciations]
    our_codes = index.phonemes.pack(own)
    their_codes = Strings.of([coded for each in variants for coded in each.values()])
    sizes = np.array([len(each) for each in variants], np.int64)
    starts = np.cumsum(sizes) - sizes

    frequency = finder.frequency(word)
    frequencies = np.array([finder.frequency(rival) for rival in rivals])
    odds = (frequencies / frequency) ** LANGUAGE_WEIGHT
    forward = log_ratios(finder.model, our_codes, their_codes)
    loss_odds = np.exp(np.maximum.reduceat(forward, starts, axis=1)) * odds
    theft_odds = np.exp(log_ratios(finder.model, their_codes, our_codes).T) / odds.repeat(sizes)

    def lost(rows: list[int]) -> np.ndarray:
        """Only the rivals of these pronunciations count, so that their share does not depend on what else is tried."""
        drawn = loss_odds * is_near[rows].any(axis=0)
        return drawn / (1 + drawn.sum(axis=1, keepdims=True))

    def stolen(rows: list[int]) -> np.ndarray:
        strongest = theft_odds[rows].max(axis=0)
        return np.add.reduceat(strongest / (1 + strongest), starts) / sizes

    def error_share(rows: list[int]) -> float:
        if not rows:
            return 0.0
        taken = (stolen(rows) * is_near[rows].any(axis=0)) @ frequencies
        return float((frequency * lost(rows)[rows].sum(axis=1).mean() + taken) / (frequency + taken))

    def listed(shares: np.ndarray, errors: np.ndarray) -> list[Rival]:
        rows = map(Rival, rivals, closest, shares.tolist(), (1e6 * errors).tolist())
        return sorted(rows, key=lambda rival: -rival.per_million)

    kept = [row for row, each in enumerate(own) if each != replaces or row == variant]
    nearness = dict(zip(theirs, forward[variant].tolist(), strict=True))
    closest = [max(each, key=nearness.__getitem__) for each in variants]
    coded, steals, loses = encode(phones), stolen([variant]), lost(kept)[variant]
    is_new = coded not in map(encode, present)
    alike = (
        (rival, other) for rival, each in zip(rivals, variants, strict=True) for other in each if each[other] == coded
    )
    same = list(dict.fromkeys(rival for rival, other in alike if index.phonemes.have_same_new_phones(phones, other)))
    return Risk(
        error_share(list(range(len(present)))),
        error_share(kept),
        listed(steals, steals * frequencies),
        listed(loses, loses * frequency / len(kept)),
        sorted(same, key=lambda rival: -finder.frequency(rival)) if is_new else [],
    )
