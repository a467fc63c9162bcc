"""Slowing speech without lowering its pitch."""

import numpy as np

from lexituner.arrays import FloatArray

_HOP, _TOLERANCE = 0.012, 0.007


def stretch(samples: FloatArray, rate: int, speed: float) -> FloatArray:
    """Overlap and add pieces of the sound, each shifted to where it best continues the last (Verhelst and Roelands).

    The result lasts 1 / `speed` times as long.
    """
    if speed == 1:
        return samples
    hop, tolerance = int(_HOP * rate), int(_TOLERANCE * rate)
    length = round(len(samples) / speed)
    window = np.hanning(2 * hop + 1)[:-1].astype(np.float32)
    source = np.pad(samples, (hop + tolerance, 5 * hop + 2 * tolerance))
    result = np.zeros(length + 3 * hop, np.float32)
    start = tolerance
    for position in range(0, length + hop, hop):
        if position:
            earliest = round(position * speed)
            continuation = source[start + hop : start + 3 * hop]
            likeness = np.correlate(source[earliest : earliest + 2 * (hop + tolerance)], continuation)
            start = earliest + int(np.argmax(likeness))
        result[position : position + 2 * hop] += window * source[start : start + 2 * hop]
    return result[hop : hop + length]
