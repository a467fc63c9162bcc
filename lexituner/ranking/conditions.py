"""When a variant is used: before a vowel, by one speaker, or beside one word, which may tell a homograph's sense."""

from collections.abc import Iterator
from math import comb
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray
from lexituner.proposals.shortlists import Shortlist
from lexituner.ranking.background import Background

_LEAST, _BY_CHANCE, _CONTRAST = 3, 0.02, 0.5
"""A condition holds in so many instances, is this unlikely to be chance, and raises the share of wins by so much."""
_LEAST_IN_CONTEXT, _STRAYS = 8, 0.15
_ALONE = 0.85
"""A habit is one speaker's if they have this share of the wins."""


class Condition(NamedTuple):
    """`text` continues "It is said so …". `speaker` is named if hardly anyone else says it."""

    text: str = ""
    speaker: str = ""


def condition_of(gains: FloatArray, instances: IntArray, background: Background) -> Condition:
    """What best tells the instances that favour a candidate from the others, by Fisher's exact test."""
    wins = gains > 0
    if wins.sum() < _LEAST or (~wins).sum() < 2:
        return Condition()
    tried = [(text, who, holds) for text, who, holds in _conditions(instances, background) if not holds.all()]
    telling = [each for each in tried if wins[each[2]].mean() - wins[~each[2]].mean() >= _CONTRAST]
    chances = [_chance(wins, holds) for _, _, holds in telling]
    if min(chances, default=1) * len(tried) > _BY_CHANCE or not telling:
        return Condition()
    text, speaker, holds = telling[int(np.argmin(chances))]
    clear = gains > gains[wins].mean() / 2
    return Condition(text, speaker if holds[clear].mean() >= _ALONE else "")


def own_context(shortlist: Shortlist, background: Background) -> tuple[BoolArray, BoolArray] | None:
    """The instances before a vowel, and the candidates that nearly always win there and hardly ever elsewhere.

    Such a form, as that of "the", is a minority of the word's instances, and must be judged on its own.
    """
    inside = background.vowels[background.scored.edges[shortlist.heard["instance"], 5]]
    if min(inside.sum(), (~inside).sum()) < _LEAST_IN_CONTEXT:
        return None
    wins = shortlist.gains > 0
    bound = (wins[:, inside].mean(axis=1) >= 1 - _STRAYS) & (wins[:, ~inside].mean(axis=1) <= _STRAYS)
    return (inside, bound) if bound.any() else None


def _conditions(instances: IntArray, background: Background) -> Iterator[tuple[str, str, BoolArray]]:
    scored, corpus = background.scored, background.scored.corpus
    words, found = corpus.words, list[tuple[str, str, BoolArray]]()
    for side, column in (("before", 5), ("after", 4)):
        sounds = scored.edges[instances, column]
        vowels = background.vowels[sounds]
        kinds = {"a vowel": vowels, "a consonant": (sounds > 0) & ~vowels, "a pause": sounds == 0}
        found += [(f"{side} {kind}", "", holds) for kind, holds in kinds.items()]
    speakers = scored.speakers[instances]
    found += [(f"by {corpus.speakers[n]}", corpus.speakers[n], speakers == n) for n in _recurring(speakers)]
    for side, step in (("before", 1), ("after", -1)):
        beside = np.clip(instances + step, 0, len(words) - 1)
        is_near = (beside != instances) & (words["recording"][beside] == words["recording"][instances])
        labels = np.where(is_near, words["label"][beside], -1)
        found += [(f"{side} “{corpus.word_labels[n]}”", "", labels == n) for n in _recurring(labels[is_near])]
    return (each for each in found if each[2].sum() >= _LEAST)


def _recurring(numbers: IntArray) -> list[int]:
    return np.flatnonzero(np.bincount(numbers) >= _LEAST).tolist()


def _chance(wins: BoolArray, holds: BoolArray) -> float:
    """Of so many wins or more among the instances in which a condition holds, if it made no difference."""
    total, won, size = len(wins), int(wins.sum()), int(holds.sum())
    ways = sum(comb(won, k) * comb(total - won, size - k) for k in range(int(wins[holds].sum()), min(won, size) + 1))
    return ways / comb(total, size)
