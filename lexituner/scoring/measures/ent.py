"""CM_ent (Williams and Renals, 1998, equation 4): the entropy of the posteriors, whichever phone is expected."""

import numpy as np

from lexituner.acoustics.windows import WindowCutter
from lexituner.arrays import FloatArray, IntArray
from lexituner.scoring.confidence import MEASURES, Measure, means_over_frames


def ent(cutter: WindowCutter, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    """(phones,) mean entropy over the sounds, in nats per frame. 0 means that one sound is certain."""

    def entropy(start: int, end: int) -> FloatArray:
        probabilities = cutter.posteriors.probabilities(start, end)
        return -np.einsum("ij,ij->i", probabilities, np.log(probabilities))

    return means_over_frames(entropy, starts, ends)


_ABOUT = "How unsure the model is of any phone here: lower is better."
MEASURES.register(Measure("ent", "CM_ent", ent, low_is_good=True, about=_ABOUT), order=4)
