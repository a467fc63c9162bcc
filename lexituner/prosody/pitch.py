"""A pitch tracker: peaks of the normalised cross-correlation, joined by dynamic programming (Talkin, 1995)."""

import numpy as np

from lexituner.acoustics.features import HOP, RATE
from lexituner.arrays import FloatArray, IntArray, kernel

LOWEST, HIGHEST = 55.0, 550.0
"""The range of pitch that is searched, in hertz."""
_DECIMATION = 4
_RATE, _HOP = RATE // _DECIMATION, HOP // _DECIMATION
_WINDOW = 96
_SHORTEST, _LONGEST = int(_RATE / HIGHEST), int(_RATE / LOWEST) + 1
_PEAKS = 5
_PER_OCTAVE = 0.06
"""What a peak's correlation is lessened by for each octave down, since twice the period correlates as well."""
_JUMP = 0.7
"""The cost, in units of correlation, of moving by an octave between two frames."""
_UNVOICED, _ONSET = 0.45, 0.25
"""The correlation that an unvoiced frame is credited with, and the cost of starting or ending a voiced stretch."""


def track_pitch(samples: FloatArray, within: tuple[float, float] | None = None) -> tuple[FloatArray, FloatArray]:
    """Return each 10 ms frame's pitch in hertz, which is 0 if it is unvoiced, and its periodicity from 0 to 1.

    `samples` are at RATE, and both results are (samples // HOP,). `within` narrows the range, to that of one voice.
    """
    frames = len(samples) // HOP
    if not frames:
        return np.zeros(0, np.float32), np.zeros(0, np.float32)
    low = _decimated(np.pad(samples.astype(np.float32), (_WINDOW + _LONGEST + 2) * _DECIMATION), _band_pass())
    periods, heights = _peaks(low, frames)
    if within:
        heights[(periods < _RATE / within[1]) | (periods > _RATE / within[0])] = -1
    chosen, rows = _best_path(periods, heights), np.arange(frames)
    pitch = np.where(chosen < _PEAKS, _RATE / periods[rows, chosen % _PEAKS], 0)
    return pitch.astype(np.float32), heights.max(axis=1).clip(0, 1)


def range_for(pitch: FloatArray) -> tuple[float, float]:
    """Of a voice, from the quartiles of a first track of it (after De Looze and Hirst, 2008)."""
    if not (pitch > 0).any():
        return LOWEST, HIGHEST
    low, high = np.percentile(pitch[pitch > 0], [25, 65]).round().tolist()
    return max(0.6 * low, LOWEST), min(2 * high, HIGHEST)


def _band_pass() -> FloatArray:
    """Keeps the first few harmonics, which correlate well even at whole-sample lags, and takes out any offset."""
    times = np.arange(-63, 65) / RATE
    low, lower = (np.sinc(2 * edge * times) * np.hanning(len(times)) for edge in (900, 30))
    return (low / low.sum() - lower / lower.sum()).astype(np.float32)


@kernel
def _decimated(samples: FloatArray, taps: FloatArray) -> FloatArray:
    """Filter, and keep every fourth sample. The ends, where the filter does not fit, are 0."""
    low, half = np.zeros(len(samples) // _DECIMATION, np.float32), len(taps) // 2
    inner = low[half // _DECIMATION : len(low) - half // _DECIMATION - 1]
    phases = np.ascontiguousarray(samples[: len(low) * _DECIMATION].reshape(-1, _DECIMATION).T)
    for start in range(0, len(inner), 2048):
        block = inner[start : start + 2048]
        for tap in range(len(taps)):
            source, weight = phases[tap % _DECIMATION, start + tap // _DECIMATION :], taps[tap]
            for i in range(len(block)):
                block[i] += weight * source[i]
    return low


@kernel
def _peaks(low: FloatArray, frames: int) -> tuple[FloatArray, FloatArray]:
    """The (frames, _PEAKS) periods in samples, and their correlations. A place that is not used has a height of −1."""
    periods, heights = np.full((frames, _PEAKS), _LONGEST, np.float32), np.full((frames, _PEAKS), -1, np.float32)
    squares = np.cumsum(low.astype(np.float64) ** 2)
    # Without this, hum in a pause would be as periodic as a vowel.
    ballast = 1e-3 * _WINDOW * squares[-1] / len(low) + 1e-12
    sums = np.zeros(_LONGEST + 2, np.float32)
    for frame in range(frames):
        start = _WINDOW + _LONGEST + 2 + frame * _HOP + (_HOP - _WINDOW) // 2 - _SHORTEST * 2
        sums[:] = 0
        for i in range(start, start + _WINDOW):
            sample, later = low[i], low[i:]
            for lag in range(len(sums)):
                sums[lag] += sample * later[lag]
        own = squares[start + _WINDOW - 1] - squares[start - 1] + ballast
        for lag in range(_SHORTEST - 1, len(sums)):
            sums[lag] /= np.sqrt(own * (squares[start + lag + _WINDOW - 1] - squares[start + lag - 1] + ballast))
        for lag in range(_SHORTEST, _LONGEST + 1):
            before, here, after = sums[lag - 1], sums[lag], sums[lag + 1]
            if here > 0.1 and here > before and here >= after:
                shift = 0.5 * (before - after) / (before - 2 * here + after)
                height, weakest = here - 0.25 * (before - after) * shift, heights[frame].argmin()
                # A longer period must be clearly better, or the multiples of a short one would crowd it out.
                if height > heights[frame, weakest] + 0.1:
                    periods[frame, weakest], heights[frame, weakest] = lag + shift, height
    return periods, heights


@kernel
def _best_path(periods: FloatArray, heights: FloatArray) -> IntArray:
    """Each frame's peak on the best path, or _PEAKS where it is unvoiced."""
    octaves, frames = np.log2(periods / np.float32(_SHORTEST)), len(periods)
    came_from = np.zeros((frames, _PEAKS + 1), np.int8)
    totals, updated = np.zeros(_PEAKS + 1), np.zeros(_PEAKS + 1)
    for frame in range(frames):
        for now in range(_PEAKS + 1):
            best = -np.inf
            for then in range(_PEAKS + 1):
                if now < _PEAKS and then < _PEAKS:
                    total = totals[then] - _JUMP * abs(octaves[frame, now] - octaves[max(frame - 1, 0), then])
                else:
                    total = totals[then] - _ONSET * (now != then)
                if total > best:
                    best, came_from[frame, now] = total, then
            updated[now] = best + (
                heights[frame, now] - _PER_OCTAVE * octaves[frame, now] if now < _PEAKS else _UNVOICED - 2 * _PER_OCTAVE
            )
        totals, updated = updated, totals
    path = np.full(frames, totals.argmax())
    for frame in range(frames - 1, 0, -1):
        path[frame - 1] = came_from[frame, path[frame]]
    return path
