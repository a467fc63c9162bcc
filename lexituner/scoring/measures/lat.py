"""CM_lat (Williams and Renals, 1998, equation 5): the density of the phone lattice, whichever phone is expected."""

from lexituner.acoustics.phone_loop import lattice_density
from lexituner.acoustics.windows import WindowCutter
from lexituner.arrays import FloatArray, IntArray
from lexituner.scoring.confidence import MEASURES, Measure, means_over_frames

_MARGIN = 20
"""Frames that are decoded on either side, so that the lattice does not begin or end within a phone."""


def lat(cutter: WindowCutter, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    """(phones,) mean number of competing phone hypotheses per frame."""

    def density(start: int, end: int) -> IntArray:
        first = max(start - _MARGIN, 0)
        return lattice_density(cutter.scores(first, end + _MARGIN))[start - first : end - first]

    return means_over_frames(density, starts, ends)


_ABOUT = "How many phones compete here: lower is better."
MEASURES.register(Measure("lat", "CM_lat", lat, low_is_good=True, about=_ABOUT), order=5)
