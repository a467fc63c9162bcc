"""What the reviewers' verdicts teach about the entries that are still open.

A change of one sound that people have made a times and turned down k times has its odds multiplied by
(a + 1) / (k + 1), which is Laplace's rule of succession. Nothing is fitted.
"""

import math
from collections import Counter
from collections.abc import Callable, Container, Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from rapidfuzz.distance import Levenshtein

from lexituner.lexicon.entries import Phones

Step: TypeAlias = tuple[str, str]
"""A sound and what it becomes. One of them is empty in an insertion or a deletion."""


class Lessons(NamedTuple):
    """`nats` has what each step adds to the log odds. The words that are `decided` learn nothing."""

    nats: dict[Step, float]
    decided: Container[str]
    sounds_of: Callable[[Phones], Phones]

    @classmethod
    def of(
        cls,
        made: Iterable[tuple[Phones, Phones]],
        refused: Iterable[tuple[Phones, Phones]],
        decided: Container[str],
        sounds_of: Callable[[Phones], Phones],
    ) -> "Lessons":
        """From pairs of an entry and a proposal."""
        yes, no = (
            Counter(step for pair in pairs for step in _steps(*map(sounds_of, pair))) for pairs in (made, refused)
        )
        return cls({step: math.log((yes[step] + 1) / (no[step] + 1)) for step in yes | no}, decided, sounds_of)

    def shift(self, word: str, phones: Phones, proposal: Phones) -> float:
        """Of the log odds that the entry needs mending: the mean over the steps of its best proposal."""
        if not self.nats or word in self.decided:
            return 0.0
        steps = _steps(self.sounds_of(phones), self.sounds_of(proposal))
        return sum(self.nats.get(step, 0.0) for step in steps) / max(len(steps), 1)


@lru_cache(1 << 16)
def _steps(old: Phones, new: Phones) -> list[Step]:
    return [
        ("" if step.tag == "insert" else old[step.src_pos], "" if step.tag == "delete" else new[step.dest_pos])
        for step in Levenshtein.editops(old, new)
    ]
