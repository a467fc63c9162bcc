"""What is kept of each entry's judgement, so that a whole lexicon can be ranked without its shortlists."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray
from lexituner.lexicon.entries import Phones
from lexituner.proposals.shortlists import MOST_GAIN, Shortlist
from lexituner.ranking.background import Background
from lexituner.ranking.conditions import Condition, condition_of

_WORTH_A_CONDITION = -6.0
"""Log odds of a candidate, below which nobody asks when it is used."""
_LEAST_VARIANT = 0.3
"""Adding a pronunciation does less harm than losing one, so it is the remedy from this share of the probability."""


class Tally(NamedTuple):
    """A candidate `wins` so many of the `tested` instances, and has this mean `gain` in those that can hold it.

    `when` says under what condition, if under any.
    """

    gain: float
    wins: int
    tested: int
    when: Condition = Condition()

    @classmethod
    def of(cls, shortlist: Shortlist, candidate: int, odds: FloatArray, background: Background) -> "Tally":
        """`odds` are the candidate's. A new word's gains are over leaving the word out."""
        gains, when = shortlist.gains[candidate], Condition()
        fitting = gains > -MOST_GAIN
        if shortlist.is_new:
            gains = gains + shortlist.heard["lead"]
        elif odds[:2].max() > _WORTH_A_CONDITION:
            when = condition_of(gains, shortlist.heard["instance"], background)
        gain = round(float(gains[fitting].mean()), 3) if fitting.any() else float(-MOST_GAIN)
        return cls(gain, int((gains > 1e-3).sum()), len(gains), when)

    def is_variant(self, chances: Sequence[float]) -> bool:
        """Whether the entry should stay beside it, given its chances by `Prevalence.chances`."""
        return bool(self.when.text or chances[1] > _LEAST_VARIANT * sum(chances))


class Weighed(NamedTuple):
    """`causes` has the log odds against an entry by each of `odds.CAUSES`, and `own` those of its best candidate."""

    causes: tuple[float, ...]
    own: tuple[float, ...]
    phones: Phones
    tally: Tally

    @classmethod
    def of(
        cls, shortlist: Shortlist, odds: FloatArray, background: Background, written: Callable[[Sequence[int]], Phones]
    ) -> "Weighed":
        """`odds` is (candidates, CAUSES)."""
        best = int(in_order(odds)[0])
        causes, own = (tuple(each.round(4).tolist()) for each in (np.logaddexp.reduce(odds), odds[best]))
        return cls(causes, own, written(shortlist.strings[best]), Tally.of(shortlist, best, odds[best], background))

    @classmethod
    def restored(cls, plain: Any) -> "Weighed":
        causes, own, phones, (*figures, when) = plain
        return cls(tuple(causes), tuple(own), tuple(phones), Tally(*figures, Condition(*when)))  # type: ignore[call-arg]


def in_order(odds: FloatArray) -> IntArray:
    """The candidates' places, likeliest first, from their (candidates, CAUSES) log odds."""
    return np.argsort(-np.logaddexp.reduce(odds[:, :2], axis=1), kind="stable")
