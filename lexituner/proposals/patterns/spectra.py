"""Each aligned phone's spectrum at its start, middle and end, with what its neighbours do to it taken out.

The estimator learns whatever a lexicon gets wrong throughout. These have learnt nothing.
"""

from dataclasses import dataclass

import numpy as np

from lexituner.arrays import FloatArray, IntArray, kernel
from lexituner.scoring.scored_alignment import ScoredAlignment

PARTS = 3
_COMPONENTS, _SWEEPS, _PRIOR = 16, 4, 10.0


@dataclass(frozen=True, eq=False)
class Spectra:
    """`vectors` is (phones, PARTS, components), for some rows of `corpus.phones`. Within one sound, each part has unit
    variance in every direction, so a distance is in standard deviations. `means` is (sounds, PARTS, components).
    """

    vectors: FloatArray
    means: FloatArray

    @classmethod
    def of(cls, scored: ScoredAlignment, frames: IntArray, rows: IntArray) -> "Spectra":
        """`frames` is (rows of the timeline, bands)."""
        segments, size = scored.segments, len(scored.posteriors.sounds)
        sounds, speakers = segments.sounds[rows], scored.speakers[scored.corpus.phones["word"][rows]]
        vectors = np.zeros((len(rows), PARTS, frames.shape[1]), np.float32)
        _thirds(frames, segments.starts[rows], segments.ends[rows], vectors)
        middles = vectors[:: 1 + len(rows) // 20_000, 1]
        axes = np.linalg.eigh(np.cov(middles.T))[1][:, -_COMPONENTS:].astype(np.float32)
        left = (vectors @ axes).reshape(len(rows), -1)
        left -= left.mean(axis=0)
        # An additive model, by backfitting.
        factors = sounds, speakers, scored.left[rows], scored.right[rows]
        effects: list[FloatArray] = [np.zeros((len(rows), 1), np.float32)] * len(factors)
        for _ in range(_SWEEPS):
            for place, groups in enumerate(factors):
                left = left + effects[place]
                effects[place] = group_means(groups, left, groups.max() + 1, _PRIOR * bool(place))[groups]
                left = left - effects[place]
        shape = len(rows), PARTS, axes.shape[1]
        variances, turns = np.linalg.eigh(np.cov(left.reshape(-1, axes.shape[1]).T))
        vectors = ((left + effects[0]).reshape(shape) @ (turns / np.sqrt(np.maximum(variances, 1e-6)))).astype(
            np.float32
        )
        return cls(vectors, group_means(sounds, vectors.reshape(len(rows), -1), size).reshape(size, *shape[1:]))


def group_means(groups: IntArray, values: FloatArray, count: int, prior: float = 0.0) -> FloatArray:
    """(count, columns) means of (rows, columns) values, as if each group had `prior` more rows of zeros."""
    from scipy.sparse import csr_array

    member = csr_array((np.ones(len(groups), np.float32), (groups, np.arange(len(groups)))), (count, len(groups)))
    return member @ values / np.maximum(np.bincount(groups, minlength=count) + prior, 1)[:, None].astype(np.float32)


@kernel
def _thirds(frames: IntArray, starts: IntArray, ends: IntArray, out: FloatArray) -> None:
    for phone in range(len(starts)):
        length = ends[phone] - starts[phone]
        for part in range(PARTS):
            first = part * length // PARTS
            last = max((part + 1) * length // PARTS, first + 1)
            for row in range(starts[phone] + first, starts[phone] + last):
                for band in range(frames.shape[1]):
                    out[phone, part, band] += frames[row, band] / (last - first)
