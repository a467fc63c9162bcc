"""A finer second pass, which moves each boundary to where the spectrum has gone half the way to the next sound.

The aligner sees 40 ms to each side, so it hears a sound coming and starts it early. It also knows only whole frames.
"""

from collections.abc import Collection

import numpy as np

from lexituner.acoustics.features import FRAME_SHIFT
from lexituner.alignment.utterances import AlignedUtterance
from lexituner.arrays import FloatArray, IntArray, kernel
from lexituner.corpus.alignment import Interval

_REACH, _RELEASE = 4.0, 1.5
"""Frames from a boundary at which each sound is sampled. A stop ends with its release, which is unlike its middle."""
_BLUR = 2.0
"""Bands. It hides the harmonics, which move with the pitch."""


def refined(result: AlignedUtterance, bands: IntArray, stops: Collection[str]) -> AlignedUtterance:
    """`bands` is the utterance's log-mel frames. Times come out in whole milliseconds, and no phone gets under 10."""
    times = sorted({time for interval in (*result.words, *result.phones) for time in interval[:2]})
    released = {phone.end for phone in result.phones if phone.label in stops}
    cuts = np.array([0, *np.round(np.array(times) / FRAME_SHIFT), len(bands)], float)
    reaches = np.array([_RELEASE if time in released else _REACH for time in times])
    apart = np.arange(bands.shape[1]) - np.arange(bands.shape[1])[:, None]
    blur = np.exp(-0.5 * (apart / _BLUR) ** 2)
    moved = _halfway(np.array(bands), blur / blur.sum(axis=1, keepdims=True), cuts, reaches)
    new = dict(zip(times, (moved * FRAME_SHIFT).round(3).tolist(), strict=True))
    words, phones = ([Interval(new[start], new[end], label) for start, end, label in tier] for tier in result[:2])
    return result._replace(words=words, phones=phones)


@kernel
def _halfway(bands: IntArray, blur: FloatArray, cuts: FloatArray, reaches: FloatArray) -> FloatArray:
    """Each cut but the first and the last, in frames. Every band has a vote, which grows with its change."""
    frames, width = bands.shape
    moved = cuts[1:-1].copy()
    for index in range(len(moved)):
        before, cut, after = cuts[index], cuts[index + 1], cuts[index + 2]
        first = max(int(max((before + cut) / 2, cut - reaches[index]) - 0.25), 0)
        last = min(int(min((cut + after) / 2, cut + _REACH) + 0.25), frames - 1)
        if last - first < 2 or not before < cut < after:
            continue
        levels, votes, total = np.zeros(last - first + 3), 0.0, 0.0
        for band in range(width):
            for row in range(len(levels)):
                frame, levels[row] = min(max(first - 1 + row, 0), frames - 1), 0.0
                for other in range(max(band - 6, 0), min(band + 7, width)):
                    levels[row] += blur[band, other] * bands[frame, other]
            start = (levels[0] + levels[1] + levels[2]) / 3
            change = (levels[-1] + levels[-2] + levels[-3]) / 3 - start
            if change:
                for level in levels[1:-1]:
                    votes += change**2 * (1 - min(max((level - start) / change, 0.0), 1.0))
                total += change**2
        if total:
            moved[index] = min(max(first + votes / total, (before + cut + 1) / 2), (cut + after - 1) / 2)
    return moved
