"""CM_nolg (Williams and Renals, 1998, equation 3): the scaled likelihood against an online garbage model."""

import numpy as np

from lexituner.acoustics.windows import WindowCutter
from lexituner.arrays import FloatArray, IntArray
from lexituner.scoring.confidence import MEASURES, Measure, means_over_frames, sound_priors
from lexituner.scoring.measures.nsl import nsl

_BEST = 5
"""The garbage model is the mean of so many of a frame's highest scaled likelihoods."""


def nolg(cutter: WindowCutter, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    """(phones,) CM_nsl less the garbage model's mean log likelihood over the same rows, in nats per frame."""

    def garbage(start: int, end: int) -> FloatArray:
        scaled = np.sort(cutter.posteriors.probabilities(start, end) / sound_priors(cutter.posteriors), axis=1)
        return np.log(scaled[:, -_BEST:].mean(axis=1))

    return nsl(cutter, sounds, starts, ends) - means_over_frames(garbage, starts, ends)


_ABOUT = "How the expected phones fit beside the best of all: higher is better."
MEASURES.register(Measure("nolg", "CM_nolg", nolg, about=_ABOUT), order=3)
