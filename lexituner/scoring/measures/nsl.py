"""CM_nsl (Williams and Renals, 1998, equation 2): the scaled likelihood of the expected phone."""

import numpy as np

from lexituner.acoustics.windows import WindowCutter
from lexituner.arrays import FloatArray, IntArray
from lexituner.scoring.confidence import MEASURES, Measure, npost, sound_priors


def nsl(cutter: WindowCutter, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    """(phones,) mean log of the posterior over the prior, in nats per frame. Above 0 is better than chance."""
    return npost(cutter.posteriors, sounds, starts, ends) - np.log(sound_priors(cutter.posteriors))[sounds]


_ABOUT = "How much likelier the expected phones are here than anywhere: higher is better."
MEASURES.register(Measure("nsl", "CM_nsl", nsl, about=_ABOUT), order=2)
