"""Making frame posteriors of a CTC model's output, where a phone is a spike and a blank fills the frames between."""

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray

_LONGEST_PHONE = 0.12
"""Seconds for which a spike's phone lasts at most, after it. Beyond that, the blank is a pause."""
_LEAD = 0.06
"""Seconds for which it lasts at most, before it."""
_TEMPERATURE = 2.0
"""A spike is surer than a frame of an ordinary model, and is counted again in each frame that it fills."""


def blank_among(probabilities: list[FloatArray], named: list[int]) -> int | None:
    """The column of the blank in some (frames, columns) matrices, or None if they are not CTC output.

    `named` are the columns whose names are those of a blank. Any other gives itself away by the spikes between.
    """
    best = np.concatenate([each.argmax(axis=1) for each in probabilities])
    commonest = int(np.bincount(best).argmax())
    return (
        commonest if (commonest in named and np.mean(best == commonest) > 0.2) or _is_spiky(best != commonest) else None
    )


def without_blank(probabilities: FloatArray, blanks: list[int], frame_shift: float) -> tuple[FloatArray, FloatArray]:
    """Give each frame's blank to the nearest spike. Returns the (frames, columns) result, and (frames,) silence.

    A spike is a frame in which the `blanks` together have less than half. A frame keeps what it gave to phones itself,
    so a phone that nearly had a spike there is cheap to insert.
    """
    phones = probabilities / np.maximum(probabilities.sum(axis=1, keepdims=True), np.float32(1e-30))
    blank = phones[:, blanks].sum(axis=1)
    phones[:, blanks] = 0
    if not len(spikes := np.flatnonzero(blank < 0.5)):
        return phones, blank
    frames = np.arange(len(phones))
    after = np.minimum(spikes.searchsorted(frames), len(spikes) - 1)
    nearest: IntArray = spikes[np.stack([np.maximum(after - 1, 0), after])]
    offsets = (frames - nearest) * frame_shift
    reach = np.abs(offsets) / np.where(offsets > 0, _LONGEST_PHONE, _LEAD)
    owners, is_pause = nearest[reach.argmin(axis=0), frames], reach.min(axis=0) > 1 + 1e-6
    phones += (blank * ~is_pause)[:, None] * phones[owners] / (1 - blank[owners, None])
    return phones ** np.float32(1 / _TEMPERATURE), np.maximum(blank * is_pause, 0.01 * blank) ** (1 / _TEMPERATURE)


def _is_spiky(spoken: BoolArray) -> bool:
    """Silence may win most frames too, but it is not broken every few frames."""
    bursts = np.count_nonzero(spoken[1:] & ~spoken[:-1])
    return bool(spoken.mean() < 0.5 and bursts >= max(12, len(spoken) / 20) and spoken.sum() < 2 * bursts)
