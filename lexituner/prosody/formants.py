"""Formants by linear prediction (Makhoul, 1975), with the settings that phoneticians know from Praat."""

import numpy as np
from numpy.typing import NDArray

from lexituner.acoustics.features import HOP, RATE
from lexituner.arrays import BoolArray, FloatArray, IntArray, kernel

FORMANTS = 3
LOW_CEILING, HIGH_CEILING = 5000, 5500
"""Hertz, below which five formants are sought: in a low voice, and in any other."""
_LOW_VOICE = 160.0
_ORDER, _SECONDS = 10, 0.05
"""The window is a Gaussian, which resolves as much as a Hamming window of half its length."""
_EDGE = 50.0
"""Hertz: where pre-emphasis begins, and how far a formant must be from either end of the spectrum."""


def ceiling_for(pitch: FloatArray) -> int:
    """From a voice's pitch in hertz, which is 0 where it is unvoiced."""
    return LOW_CEILING if (pitch > 0).any() and np.median(pitch[pitch > 0]) < _LOW_VOICE else HIGH_CEILING


def track_formants(samples: FloatArray, wanted: BoolArray | None = None, ceiling: int = HIGH_CEILING) -> FloatArray:
    """From samples at 16 kHz, the (samples // HOP, FORMANTS) lowest resonances in hertz.

    One that is lacking is NaN, and so are all in a frame that is not `wanted`.
    """
    import soxr

    found = np.full((len(samples) // HOP, FORMANTS), np.nan)
    frames = np.arange(len(found)) if wanted is None else np.flatnonzero(wanted)
    if len(frames):
        rate, size = 2 * ceiling, round(_SECONDS * 2 * ceiling)
        low = np.pad(soxr.resample(samples, RATE, rate).astype(float), size)
        low[1:] -= np.exp(-2 * np.pi * _EDGE / rate) * low[:-1]
        starts = ((frames + 0.5) * HOP * rate / RATE).astype(np.int64) + size // 2
        window = np.exp(-48 * np.linspace(-0.5, 0.5, size) ** 2) - np.exp(-12)
        hertz = np.angle(_poles(_filters(low, starts, window))) * rate / (2 * np.pi)
        found[frames] = np.sort(np.where((hertz > _EDGE) & (hertz < ceiling - _EDGE), hertz, np.nan))[:, :FORMANTS]
    return found


@kernel
def _filters(samples: FloatArray, starts: IntArray, window: FloatArray) -> FloatArray:
    """The (frames, _ORDER + 1) coefficients of each frame's prediction error filter, of which the first is 1.

    The window has died away at both its ends, so Levinson's recursion gives what Burg's would, and sooner.
    """
    filters, lags = np.zeros((len(starts), _ORDER + 1)), np.zeros(_ORDER + 1)
    for frame in range(len(starts)):
        weighted, taps = samples[starts[frame] : starts[frame] + len(window)] * window, filters[frame]
        lags[:] = 0
        for at in range(len(weighted) - _ORDER):
            sample, later = weighted[at], weighted[at:]
            for lag in range(len(lags)):
                lags[lag] += sample * later[lag]
        taps[0], error = 1.0, lags[0] * (1 + 1e-10) + 1e-30
        for order in range(1, _ORDER + 1):
            reflection = 0.0
            for tap in range(order):
                reflection -= taps[tap] * lags[order - tap] / error
            for tap in range(order // 2 + 1):
                near, far = taps[tap], taps[order - tap]
                taps[tap], taps[order - tap] = near + reflection * far, far + reflection * near
            error *= 1 - reflection**2
    return filters


@kernel
def _poles(filters: FloatArray) -> NDArray[np.complex128]:
    """The (frames, _ORDER) complex roots, by Durand and Kerner's iteration from those of the frame before."""
    poles, roots = np.zeros((len(filters), _ORDER), np.complex128), np.zeros(_ORDER, np.complex128)
    for frame in range(len(filters)):
        if not filters[frame, _ORDER]:
            continue
        for place in range(_ORDER):
            # The turn frees a pair of roots that must part to become real, or the reverse.
            last = poles[max(frame - 1, 0), place]
            roots[place] = last * (0.9998 + 0.02j) if 0 < abs(last) < 2 else 0.9 * np.exp(1j * (0.63 * place + 0.3))
        for _ in range(100):
            moved = 0.0
            for place in range(_ORDER):
                root, value, spread = roots[place], 1.0 + 0j, 1.0 + 0j
                for other in range(_ORDER):
                    value = value * root + filters[frame, other + 1]
                    if other != place:
                        spread *= root - roots[other]
                step = value * spread.conjugate() / (spread.real**2 + spread.imag**2 + 1e-300)
                roots[place] -= step
                moved += step.real**2 + step.imag**2
            if moved < 1e-8:
                break
        poles[frame] = roots
    return poles
