"""How strongly a word's instances, taken together, speak for another pronunciation."""

from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray

SCALE = 0.2
"""Frames are far from independent, so a nat of path score is worth only this much log probability."""
CLEAR = 6.0
"""A gain or loss in one instance that noise in the posteriors seldom brings about."""
_SOFTNESS = 50.0
"""A misfit beyond this counts less and less, so that one freak instance does not decide."""
_SAME_SPEAKER = 0.4
"""How far one speaker's instances merely repeat one another."""
_DOUBT = 1.0
"""So many imagined instances, which favour nothing, sit on every jury: one instance alone is often a fluke."""
_GROWTH = 0.5
"""Support grows as this power of the instances: the estimator's own biases do not average out."""


class InstanceWeights(NamedTuple):
    """Some instances' weights, and how many independent instances they are worth.

    `room` is about the most that each could gain: the phone loop's lead over the present pronunciations.
    """

    weights: FloatArray
    size: float
    room: FloatArray

    @classmethod
    def of(cls, speakers: IntArray, room: FloatArray) -> "InstanceWeights":
        shares = 1 / (1 + _SAME_SPEAKER * (np.bincount(speakers)[speakers] - 1))
        size = float(shares.sum())
        return cls((_total_weight(size) / size * shares).astype(np.float32), size, room)

    def support(self, gains: FloatArray) -> FloatArray:
        """Log odds for each row of (candidates, instances) gains, as a replacement or, if better, as a variant.

        A variant answers only for the instances that it clearly wins, and it must win two, and a sixth.
        """
        soft = softened(self.room, _SOFTNESS) - softened(self.room - gains, _SOFTNESS)
        won = np.maximum(soft - np.float32(CLEAR), 0)
        enough = (won > 0).sum(axis=1) >= max(2, len(self.weights) / 6)
        as_variant = np.where(enough, np.einsum("ci,i->c", won, self.weights) - 1, -np.inf)
        return np.maximum(np.einsum("ci,i->c", soft, self.weights), as_variant)


def per_instance(support: float, size: float) -> float:
    """The gain in every instance that would give this support on a jury of this size."""
    return support / _total_weight(size)


def _total_weight(size: float) -> float:
    return SCALE * size**_GROWTH * size / (size + _DOUBT)


def softened(misfit: FloatArray, scale: float) -> FloatArray:
    """Much the same up to `scale`, and logarithmic beyond."""
    return np.arcsinh(misfit * np.float32(1 / scale)) * np.float32(scale)
