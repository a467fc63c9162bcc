"""Combining the gains of a word's instances into log odds for another pronunciation.

A *gain* is a candidate's path score in one instance, less that of the best present pronunciation, in nats. The
weighting is LexiTuner's own: see "Proposals" in docs/methods.md.
"""

from typing import NamedTuple, TypeVar

import numpy as np

from lexituner.arrays import FloatArray, IntArray

Size = TypeVar("Size", float, FloatArray)

SCALE = 0.2
"""Frames are far from independent, so a nat of path score is worth only this much log probability."""
CLEAR = 6.0
"""A gain or loss in one instance, in nats, that noise in the posteriors seldom brings about."""
_SOFTNESS = 50.0
"""A misfit beyond so many nats counts less and less, so that one outlier does not decide."""
_SAME_SPEAKER = 0.4
"""The assumed correlation between two instances of one speaker."""
_PRIOR_INSTANCES = 1.0
"""Support shrinks as if there were so many more instances with no gain: one instance alone is often a fluke."""
_GROWTH = 0.5
"""Support grows as this power of the instances: the estimator's own biases do not average out."""


class InstanceWeights(NamedTuple):
    """How much each of a word's instances counts.

    `weights` is (instances,). `size` is the effective sample size: the number of independent instances that they are
    worth. `ceilings` is (instances,), and about the most that each could gain: the phone loop's lead over the present
    pronunciations.
    """

    weights: FloatArray
    size: float
    ceilings: FloatArray

    @classmethod
    def of(cls, speakers: IntArray, ceilings: FloatArray) -> "InstanceWeights":
        """`speakers` is (instances,) speaker numbers. The more instances a speaker has, the less each counts."""
        shares = 1 / (1 + _SAME_SPEAKER * (np.bincount(speakers)[speakers] - 1))
        size = float(shares.sum())
        return cls((total_weight(size) / size * shares).astype(np.float32), size, ceilings)

    def support(self, gains: FloatArray) -> FloatArray:
        """Turn (candidates, instances) gains into (candidates,) log odds against the present pronunciations.

        Each candidate is scored as a replacement and as a variant, and gets the higher figure. A variant is scored only
        on the instances that it clearly wins, which must be at least two, and a sixth of all.
        """
        soft = softened(self.ceilings, _SOFTNESS) - softened(self.ceilings - gains, _SOFTNESS)
        won = np.maximum(soft - np.float32(CLEAR), 0)
        enough = (won > 0).sum(axis=1) >= max(2, len(self.weights) / 6)
        as_variant = np.where(enough, np.einsum("ci,i->c", won, self.weights) - 1, -np.inf)
        return np.maximum(np.einsum("ci,i->c", soft, self.weights), as_variant)

    def mean_gain(self, gains: FloatArray) -> FloatArray:
        """(candidates,) gains in nats that would give their `support` if every instance had them."""
        return self.support(gains) / total_weight(self.size)


def per_instance(support: float, size: float) -> float:
    """The gain, in nats, that would give this support if each of `size` independent instances had it."""
    return support / total_weight(size)


def total_weight(size: Size) -> Size:
    """The support that a gain of one nat gives, if each of so many independent instances has it."""
    return SCALE * size**_GROWTH * size / (size + _PRIOR_INSTANCES)


def softened(misfit: FloatArray, scale: float) -> FloatArray:
    """Compress values of any shape: the result is nearly linear up to ±`scale`, and logarithmic beyond."""
    return np.arcsinh(misfit * np.float32(1 / scale)) * np.float32(scale)
