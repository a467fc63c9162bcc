"""CM_npost (Williams and Renals, 1998): the posterior of the expected phone."""

import numpy as np

from lexituner.acoustics.windows import WindowCutter
from lexituner.arrays import FloatArray, IntArray, kernel, read_only
from lexituner.corpus.posteriors import LEVELS, Posteriors
from lexituner.scoring.confidence import MEASURES, Measure


def npost(posteriors: Posteriors, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    """(phones,) mean log posterior of each sound over its own half-open range of rows, in nats per frame.

    0 is a perfect match. NaN stands for a phone without frames, or without a column in the posteriors.
    """
    values = np.full(len(sounds), np.nan, np.float32)
    spans = np.array([sounds, starts, ends], np.int64)
    _mean_log_posterior(read_only(posteriors.levels), np.exp(LEVELS), posteriors.states, spans, values)
    return values


def _npost(cutter: WindowCutter, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    return npost(cutter.posteriors, sounds, starts, ends)


@kernel
def _mean_log_posterior(levels: IntArray, values: FloatArray, states: int, spans: IntArray, out: FloatArray) -> None:
    for phone in range(len(out)):
        sound, start, end = spans[0, phone], spans[1, phone], spans[2, phone]
        if sound >= 0 and end > start:
            total = 0.0
            for row in range(start, end):
                probability = 0.0
                for state in range(states):
                    probability += values[levels[row, sound * states + state]]
                total += np.log(min(probability, 1.0))
            out[phone] = total / (end - start)


MEASURES.register(Measure("npost", "CM_npost", _npost), order=1)
