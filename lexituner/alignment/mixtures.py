"""Mixtures of Gaussians with diagonal covariances: fitting them to frames, and scoring frames with them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, kernel

BLOCK = 32
"""Frames scored at a time. The processor's vector instructions run across them."""
_PRIOR_FRAMES = 8.0
"""Each variance is drawn towards a broader one with the weight of so many frames."""
_LEAST_FRAMES = 6.0
_LEAST_VARIANCE = 0.02


class Mixture(NamedTuple):
    """`weights` is (Gaussians,); `means` and `variances` are (Gaussians, dimensions)."""

    weights: FloatArray
    means: FloatArray
    variances: FloatArray

    @property
    def constants(self) -> FloatArray:
        """Each Gaussian's weighted log density at its mean, without the term in 2π."""
        return np.log(self.weights) - 0.5 * np.log(self.variances).sum(axis=1)


class Mixtures(NamedTuple):
    """Many mixtures, packed for a kernel. Mixture i has the Gaussians `bounds[i] : bounds[i + 1]`.

    A Gaussian's weighted log density at x is `constants - sum((x * scales - centres) ** 2)`, without the term in 2π.
    """

    bounds: IntArray
    constants: FloatArray
    scales: FloatArray
    centres: FloatArray

    @classmethod
    def of(cls, mixtures: Sequence[Mixture]) -> "Mixtures":
        joined = Mixture(*(np.concatenate(part) for part in zip(*mixtures, strict=True)))
        scales = (2 * joined.variances) ** -0.5
        bounds = np.cumsum([0, *(len(mixture.weights) for mixture in mixtures)], dtype=np.int64)
        return cls(bounds, *(part.astype(np.float32) for part in (joined.constants, scales, joined.means * scales)))


def fit_mixture(frames: FloatArray, size: int, broad: FloatArray) -> Mixture:
    """At most `size` Gaussians for (frames, dimensions), by splitting the heaviest in turn with rounds of EM.

    `broad` is the variance of speech at large, towards which that of few frames is drawn.
    """
    centre = frames.mean(axis=0)
    centred = frames - centre
    moments = np.hstack([centred, centred**2, np.ones((len(frames), 1), np.float32)])
    mixture = _maximised(moments.sum(axis=0, keepdims=True), broad)
    whole = mixture.variances[0]
    for doubling in range((size - 1).bit_length()):
        mixture = _split(mixture, min(size - len(mixture.weights), len(mixture.weights)), doubling)
        for _ in range(3):
            mixture = _maximised(_shares(mixture, moments) @ moments, whole)
    return mixture._replace(means=mixture.means + centre)


def _split(mixture: Mixture, count: int, seed: int) -> Mixture:
    weights, means, variances = (part.copy() for part in mixture)
    heaviest = np.argsort(-weights, kind="stable")[:count]
    signs = np.where(np.sin(np.arange(1, means.shape[1] + 1) ** 2 * (seed + 1.0)) > 0, 0.2, -0.2).astype(np.float32)
    step = signs * np.sqrt(variances[heaviest])
    weights[heaviest] /= 2
    means[heaviest] -= step
    halves = (weights[heaviest], means[heaviest] + 2 * step, variances[heaviest])
    return Mixture(*(np.concatenate(pair) for pair in zip((weights, means, variances), halves, strict=True)))


def _shares(mixture: Mixture, moments: FloatArray) -> FloatArray:
    """Each Gaussian's posterior for each frame: (Gaussians, frames)."""
    _, means, variances = mixture
    constants = mixture.constants - 0.5 * (means**2 / variances).sum(axis=1)
    scores = np.hstack([means / variances, -0.5 / variances, constants[:, None]]).astype(np.float32) @ moments.T
    scores -= scores.max(axis=0)
    # The floor keeps out denormal numbers, which are very slow to multiply.
    np.exp(np.maximum(scores, np.float32(-30), out=scores), out=scores)
    scores /= scores.sum(axis=0)
    return scores


def _maximised(sums: FloatArray, broad: FloatArray) -> Mixture:
    sums = sums[sums[:, -1] >= min(_LEAST_FRAMES, sums[:, -1].max())]
    counts, width = sums[:, -1:], len(broad)
    means = sums[:, :width] / counts
    variances = (sums[:, width:-1] - counts * means**2 + _PRIOR_FRAMES * broad) / (counts + _PRIOR_FRAMES)
    return Mixture(counts[:, 0] / counts.sum(), means, np.maximum(variances, _LEAST_VARIANCE))


def in_blocks(frames: FloatArray) -> FloatArray:
    """(frames, dimensions) as (blocks, dimensions, BLOCK), filled up with zeros."""
    padded = np.zeros((-(-len(frames) // BLOCK) * BLOCK, frames.shape[1]), np.float32)
    padded[: len(frames)] = frames
    return np.ascontiguousarray(padded.reshape(-1, BLOCK, frames.shape[1]).transpose(0, 2, 1))


@kernel
def score_block(mixtures: Mixtures, mixture: int, block: FloatArray, sums: FloatArray, out: FloatArray) -> None:
    """Write to `out` the log density of each frame of a block under the mixture's best Gaussian for it.

    `sums` is room for BLOCK numbers. The dimensions must be a multiple of four.
    """
    bounds, constants, scales, centres = mixtures
    frames = block.shape[1]
    for t in range(frames):
        out[t] = -np.inf
    for g in range(bounds[mixture], bounds[mixture + 1]):
        for t in range(frames):
            sums[t] = constants[g]
        for quarter in range(len(block) // 4):
            d = 4 * quarter
            s0, s1, s2, s3 = scales[g, d], scales[g, d + 1], scales[g, d + 2], scales[g, d + 3]
            c0, c1, c2, c3 = centres[g, d], centres[g, d + 1], centres[g, d + 2], centres[g, d + 3]
            for t in range(frames):
                x0, x1 = block[d, t] * s0 - c0, block[d + 1, t] * s1 - c1
                x2, x3 = block[d + 2, t] * s2 - c2, block[d + 3, t] * s3 - c3
                sums[t] -= (x0 * x0 + x1 * x1) + (x2 * x2 + x3 * x3)
        for t in range(frames):
            out[t] = max(out[t], sums[t])
