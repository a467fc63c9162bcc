"""Formants by linear prediction (Makhoul, 1975), for display."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lexituner.acoustics.features import HOP, RATE
from lexituner.arrays import BoolArray, FloatArray

FORMANTS = 3
_RATE, _ORDER, _WINDOW = 11_000, 12, 275
_LOWEST, _WIDEST = 180.0, 500.0
"""Hertz: of a formant, and of its bandwidth."""


def track_formants(samples: FloatArray, voiced: BoolArray | None = None) -> FloatArray:
    """From samples at 16 kHz, the (samples // HOP, FORMANTS) lowest resonances in hertz.

    One that is lacking is NaN, and so are all in a frame that is not `voiced`.
    """
    import soxr

    found = np.full((len(samples) // HOP, FORMANTS), np.nan)
    wanted = np.arange(len(found)) if voiced is None else np.flatnonzero(voiced)
    if not len(wanted):
        return found
    low = soxr.resample(samples, RATE, _RATE).astype(float)
    emphasised = np.pad(low[1:] - 0.97 * low[:-1], _WINDOW)
    starts = ((wanted + 0.5) * HOP * _RATE / RATE).astype(int) + _WINDOW // 2
    frames = sliding_window_view(emphasised, _WINDOW)[starts] * np.hamming(_WINDOW)
    lags = np.fft.irfft(np.abs(np.fft.rfft(frames, 512)) ** 2)[:, : _ORDER + 1]
    lags[:, 0] = lags[:, 0] * (1 + 1e-7) + 1e-12
    toeplitz = lags[:, np.abs(np.subtract.outer(np.arange(_ORDER), np.arange(_ORDER)))]
    companion = np.tile(np.eye(_ORDER, k=-1), (len(wanted), 1, 1))
    companion[:, 0] = np.linalg.solve(toeplitz, lags[:, 1:, None])[..., 0]
    poles = np.linalg.eigvals(companion)
    hertz, widths = np.angle(poles) * _RATE / (2 * np.pi), -np.log(np.abs(poles) + 1e-9) * _RATE / np.pi
    found[wanted] = np.sort(np.where((hertz > _LOWEST) & (widths < _WIDEST), hertz, np.nan), axis=1)[:, :FORMANTS]
    return found
