"""Learning from the lexicon itself how far audio and spelling can be trusted on marks, and how many entries are wrong.

Each entry is a choice among markings, whose log probabilities are linear in the evidence (McFadden's conditional
logit). The lexicon is taken to write the true marking, except that a share of its entries write another at random.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray

_FIRST_WEIGHTS = np.array([0.7, 0.0, 0.0])
"""For the columns of `evidence`. With few entries to learn from, the audio counts and the spelling does not."""
_HALF_WAY = 8.0
"""So many independent instances give half the evidence that any number could: the classifier's biases remain."""
_FIRMNESS = 2.0
_SLIGHT, _DECISIVE = 3.0, 12.0
"""Nats of the spelling's opinion. Up to the first they get one weight, up to the second another, and then none."""
_LEAST_SHARE, _MOST_SHARE = 0.02, 0.25
"""Bounds on the share of wrong entries. Where the evidence is weak, errors look like noise and are underestimated."""
_USUAL_MISREADING = 0.1
"""The share of words whose marks a guess from the spelling gets wrong."""


class Choice(NamedTuple):
    """An entry's marking, which comes first, and the others.

    `evidence` is (markings, 3). `agrees` is (markings,), and true for those that would leave the entry right.
    """

    evidence: FloatArray
    agrees: BoolArray
    alternatives: int
    """The number of different ways in which the entry could be wrong."""
    guessed: float = 0.0
    """The share of wrong markings that are taken to come of a guess from the spelling, and not of a slip."""


def evidence(heard: FloatArray, independent: float, spelling: FloatArray) -> FloatArray:
    """Return (markings, 3) from two (markings,) arrays.

    `heard` is the mean log posterior over instances that are worth so many `independent` ones. `spelling` is the G2P
    model's log probability.
    """
    growth, shortfall = independent * (1 + _HALF_WAY) / (independent + _HALF_WAY), spelling.max() - spelling
    beliefs = -np.minimum(shortfall, _SLIGHT), -np.clip(shortfall - _SLIGHT, 0, _DECISIVE - _SLIGHT)
    return np.column_stack([heard * growth, *beliefs])


class Weighing(NamedTuple):
    """`weights` are for the columns of `evidence`. `share` is that of the entries whose marks are wrong."""

    weights: FloatArray
    share: float

    @classmethod
    def fit(cls, choices: Sequence[Choice]) -> "Weighing":
        from scipy.optimize import minimize

        if not choices:
            return cls(_FIRST_WEIGHTS, _LEAST_SHARE)
        rows, sizes = np.vstack([choice.evidence for choice in choices]), np.array([len(c.agrees) for c in choices])
        firsts, agrees = np.cumsum(sizes) - sizes, np.concatenate([choice.agrees for choice in choices])
        alternatives = np.array([choice.alternatives for choice in choices])

        def chances(weights: FloatArray) -> FloatArray:
            scores = rows @ weights
            raised = np.exp(scores - np.repeat(np.maximum.reduceat(scores, firsts), sizes))
            return raised / np.repeat(np.add.reduceat(raised, firsts), sizes)

        def loss(weights: FloatArray, share: float) -> tuple[float, FloatArray]:
            every = chances(weights)
            right, stray = np.add.reduceat(every * agrees, firsts), share / alternatives
            likelihood = (1 - share) * right + stray * (1 - right)
            slopes = np.add.reduceat(rows * (every * (agrees - np.repeat(right, sizes)))[:, None], firsts)
            away = weights - _FIRST_WEIGHTS
            gradient = _FIRMNESS * away - ((1 - share - stray) / likelihood) @ slopes
            return float(_FIRMNESS * away @ away / 2 - np.log(likelihood).sum()), gradient

        weights, share = _FIRST_WEIGHTS, _LEAST_SHARE
        for _ in range(3):
            bounds = [(0, None)] * len(weights)
            weights = minimize(loss, weights, (share,), jac=True, method="L-BFGS-B", bounds=bounds).x
            right = np.add.reduceat(chances(weights) * agrees, firsts)
            for _ in range(100):
                share = np.clip(_chance_wrong(right, alternatives, share).mean(), _LEAST_SHARE, _MOST_SHARE)
        return cls(weights, float(share))

    def chances(self, choice: Choice) -> FloatArray:
        """Return (markings,) probabilities that each is the true one, given that the lexicon wrote the first."""
        read = choice.evidence[:, 1:] @ self.weights[1:]
        as_guess = np.exp(read - np.logaddexp.reduce(read))[choice.agrees].sum() / _USUAL_MISREADING
        by_error = self.share * ((1 - choice.guessed) / choice.alternatives + choice.guessed * as_guess)
        scores = choice.evidence @ self.weights + np.log(np.where(choice.agrees, 1 - self.share, by_error))
        return np.exp(scores - np.logaddexp.reduce(scores))


def _chance_wrong(right: FloatArray, alternatives: FloatArray, share: float) -> FloatArray:
    wrong = share / alternatives * np.maximum(1 - right, 0)
    return wrong / (wrong + (1 - share) * right)
