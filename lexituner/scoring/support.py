"""Combining the gains of a word's instances into rough log odds, which steer the search.

A *gain* is a candidate's path score in one instance, less that of the best present pronunciation, in nats.
"""

from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray

_SCALE = 0.2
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

    `weights` and `ceilings` are (instances,). A ceiling is about the most that an instance could gain: the phone
    loop's lead over the present pronunciations.
    """

    weights: FloatArray
    ceilings: FloatArray

    @classmethod
    def of(cls, speakers: IntArray, ceilings: FloatArray) -> "InstanceWeights":
        """`speakers` is (instances,) speaker numbers."""
        shares = independent_shares(speakers)
        size = float(shares.sum())
        total = _SCALE * size**_GROWTH * size / (size + _PRIOR_INSTANCES)
        return cls((total / size * shares).astype(np.float32), ceilings)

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


def independent_shares(speakers: IntArray) -> FloatArray:
    """What each instance is worth beside an independent one. The more instances a speaker has, the less each counts."""
    return 1 / (1 + _SAME_SPEAKER * (np.bincount(speakers)[speakers] - 1))


def softened(misfit: FloatArray, scale: float) -> FloatArray:
    """Compress values of any shape: the result is nearly linear up to ±`scale`, and logarithmic beyond."""
    return np.arcsinh(misfit * np.float32(1 / scale)) * np.float32(scale)
