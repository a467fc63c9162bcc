"""From log-mel bands to the vectors that the Gaussians model: normalised cepstra, spliced and projected."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from lexituner.alignment.stillness import still_frames
from lexituner.alignment.utterances import Utterance
from lexituner.arrays import BoolArray, FloatArray, IntArray, spread
from lexituner.progress import Progress

CEPSTRA = 13
WIDTH = 40
"""Dimensions after the projection."""
_REACH = 4
"""Frames spliced on at either side."""
_SAMPLE = 20_000
"""The most frames of an utterance from which its level and its speaker's statistics are taken."""
_SPEAKER_WEIGHT = 200
"""The speaker's mean counts as so many frames in the mean of a stretch."""
_RANGE = 110
"""Steps of log-mel, 60 dB. What lies further below the speech is raised, so that digital silence is no outlier."""


class Cepstra:
    """Cepstra with the mean and variance of speech taken out. Pauses play no part, since their share varies widely.

    The variance is the speaker's. The mean is that of the stretch asked for, drawn towards the speaker's, because one
    speaker's recordings often differ in microphone and level.
    """

    def __init__(self, frames: IntArray, utterances: Sequence[Utterance], progress: Progress) -> None:
        self._frames, self._utterances = np.asarray(frames), utterances
        self._floors, self._thresholds = np.zeros((2, len(utterances)), np.float32)
        self.silent = np.ones(len(utterances), bool)
        """Which utterances have no frames, or the same level throughout."""
        sums: dict[str, FloatArray] = defaultdict(lambda: np.zeros((3, CEPSTRA)))
        for number, (start, end, speaker, _) in enumerate(progress.each(utterances)):
            bands = self._frames[start + spread(np.arange(max(end - start, 0)), _SAMPLE)]
            levels = bands.mean(axis=1)
            if not len(bands) or np.ptp(levels) < 1:
                continue
            self.silent[number] = False
            self._floors[number] = np.percentile(levels, 95) - _RANGE
            cepstra = self._raw(number, bands)
            self._thresholds[number] = _parting(cepstra[:, 0])
            loud = cepstra[cepstra[:, 0] >= self._thresholds[number]].astype(np.float64)
            sums[speaker] += [np.full(CEPSTRA, len(loud)), loud.sum(axis=0), len(loud) * loud.var(axis=0)]
        count, _, scatter = sum(sums.values(), np.ones((3, CEPSTRA)))
        self._speakers = {
            speaker: (
                own[1] / own[0],
                np.sqrt((own[2] + _SPEAKER_WEIGHT * scatter / count) / (own[0] + _SPEAKER_WEIGHT)),
            )
            for speaker, own in sums.items()
        }

    def loud(self, number: int, start: int, end: int) -> BoolArray:
        """Which of an utterance's frames `start:end` are nearer to the level of its speech than of its pauses."""
        return self._stretch(number, start, end)[:, 0] >= self._thresholds[number]

    def still(self, number: int, start: int, end: int) -> BoolArray:
        first = self._utterances[number].start
        return still_frames(np.maximum(self._frames[first + start : first + end], self._floors[number]))

    def normalised(self, number: int, start: int, end: int) -> FloatArray:
        """(end - start, CEPSTRA). Frames count from the start of the utterance."""
        cepstra = self._stretch(number, start, end)
        loud = cepstra[cepstra[:, 0] >= self._thresholds[number]]
        mean, deviation = self._speakers[self._utterances[number].speaker]
        mean = (loud.sum(axis=0) + _SPEAKER_WEIGHT * mean) / (len(loud) + _SPEAKER_WEIGHT)
        return (cepstra - mean.astype(np.float32)) / deviation.astype(np.float32)

    def _stretch(self, number: int, start: int, end: int) -> FloatArray:
        first = self._utterances[number].start
        return self._raw(number, self._frames[first + start : first + end])

    def _raw(self, number: int, bands: IntArray) -> FloatArray:
        return np.maximum(bands, self._floors[number], dtype=np.float32) @ _cosines(bands.shape[1])


def spliced(cepstra: FloatArray, rows: IntArray | None = None) -> FloatArray:
    """Each frame, or each of `rows`, beside its neighbours: (frames, 9 * CEPSTRA). The edges are repeated."""
    rows = np.arange(len(cepstra)) if rows is None else rows
    around = rows[:, None] + np.arange(-_REACH, _REACH + 1)
    return cepstra.take(around, axis=0, mode="clip").reshape(len(rows), (2 * _REACH + 1) * CEPSTRA)


def with_deltas() -> FloatArray:
    """The projection of spliced frames that gives cepstra, their slopes and their curvatures, and one empty column."""
    slope = np.arange(-2, 3) / 10
    filters = [np.pad([1.0], _REACH), 3 * np.pad(slope, _REACH - 2), 8 * np.convolve(slope, slope)]
    projection = np.hstack([np.kron(weights[:, None], np.eye(CEPSTRA)) for weights in filters])
    return np.pad(projection, ((0, 0), (0, WIDTH - 3 * CEPSTRA))).astype(np.float32)


def discriminants(vectors: FloatArray, classes: IntArray) -> FloatArray:
    """Linear discriminant analysis: the (inputs, WIDTH) projection that best parts the classes of `vectors`.

    Within a class, the projected vectors have unit variance and no correlation.
    """
    from scipy.linalg import eigh
    from scipy.sparse import csr_array

    _, members, counts = np.unique(classes, return_inverse=True, return_counts=True)
    centred = vectors - vectors.mean(axis=0)
    sums = csr_array((np.ones(len(members), np.float32), (members, np.arange(len(members))))) @ centred
    between = (sums.T / counts) @ sums / len(vectors)
    within = centred.T @ centred / len(vectors) - between
    _, directions = eigh(between, within + 1e-3 * np.eye(len(within)))
    return np.ascontiguousarray(directions[:, : -WIDTH - 1 : -1], np.float32)


def _parting(levels: FloatArray) -> float:
    """The level midway between the means of the quieter and the louder frames (two-means clustering)."""
    parting = float(levels.mean())
    for _ in range(5):
        louder = levels >= parting
        if louder.all() or not louder.any():
            return float(levels.min())
        parting = float(levels[louder].mean() + levels[~louder].mean()) / 2
    return parting


@cache
def _cosines(bands: int) -> FloatArray:
    return (np.cos(np.pi * np.outer(np.arange(bands) + 0.5, np.arange(CEPSTRA)) / bands) / bands).astype(np.float32)
