"""CM_npost (Williams and Renals, 1998, equation 1): the posterior of the expected phone."""

from lexituner.acoustics.windows import WindowCutter
from lexituner.arrays import FloatArray, IntArray
from lexituner.scoring.confidence import MEASURES, Measure, npost

_ABOUT = "How surely the expected phones are heard: 0 is a perfect fit, and lower is worse."


def _npost(cutter: WindowCutter, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    return npost(cutter.posteriors, sounds, starts, ends)


MEASURES.register(Measure("npost", "CM_npost", _npost, about=_ABOUT), order=1)
