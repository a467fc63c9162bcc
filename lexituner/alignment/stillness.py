"""Where a recording has nothing but its background, told from the levels alone.

Left to themselves, the sounds that often begin or end an utterance learn the silence beside them, and then swallow it.
"""

import numpy as np

from lexituner.arrays import BoolArray, IntArray

_GROUPS = 5
"""Of neighbouring bands. A weak fricative or a murmur rises in only one."""
_BACKGROUND, _PEAK = 15, 95
"""Percentiles of the levels."""
_LEAST_RISE, _SHARE_OF_PEAK = 6.0, 0.2
"""A sound rises above the background by so many steps of log-mel, about 3 dB, and by this share of the peak's rise."""
_SHORTEST, _MARGIN = 15, 2
"""Frames. A shorter gap may be the closure of a stop, and the edges of a longer one may belong to its neighbours."""


def still_frames(bands: IntArray) -> BoolArray:
    """`bands` is (frames, bands) as `log_mel` gives them."""
    from scipy.ndimage import maximum_filter1d, minimum_filter1d, uniform_filter1d

    if len(bands) < _SHORTEST:
        return np.zeros(len(bands), bool)
    levels = bands.reshape(len(bands), _GROUPS, -1).mean(axis=2, dtype=np.float32)
    levels = uniform_filter1d(levels, 3, axis=0, mode="nearest")
    rise = (levels - np.percentile(levels, _BACKGROUND, axis=0)).max(axis=1)
    low = rise < max(_LEAST_RISE, _SHARE_OF_PEAK * float(np.percentile(rise, _PEAK)))
    deep = minimum_filter1d(low, _SHORTEST, mode="nearest")
    return maximum_filter1d(deep, _SHORTEST - 2 * _MARGIN, mode="nearest")
