"""What the estimator hears: log-mel bands, a byte each, every 10 ms."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from lexituner.arrays import FloatArray, IntArray

RATE = 16_000
HOP = 160
FRAME_SHIFT = HOP / RATE
_WINDOW, _FFT, _BANDS = 400, 512, 40
_BLOCK = 3000
"""Frames decoded at a time, so that an hour-long recording needs no more memory than a short one."""
_MARGIN = 20
_CACHED = 256
"""Frames transformed at a time. Spectra that stay in the processor's cache take less than half as long."""


@dataclass(frozen=True)
class FrontEnd:
    """`extract` turns samples at RATE into (samples // HOP, width) bytes. `context` is the frames seen at once."""

    width: int
    context: tuple[int, ...]
    extract: Callable[[FloatArray], IntArray]

    def fill(self, read: Callable[[float, float], tuple[FloatArray, int]], features: IntArray) -> int:
        """Write a recording's (frames, width) features, and return for how many of the frames it had audio.

        `read(start, end)` gives its samples between two times in seconds, at RATE, and that rate.
        """
        heard = 0
        for start in range(0, len(features), _BLOCK):
            first, end = max(start - _MARGIN, 0), min(start + _BLOCK, len(features))
            samples, _ = read(first * FRAME_SHIFT, (end + _MARGIN) * FRAME_SHIFT)
            if len(samples) < (start - first + 3) * HOP:
                break
            block = self.extract(samples)[start - first : end - first]
            heard = start + len(block)
            features[start:heard] = block
        if heard and len(features) - heard <= 3:  # an alignment may run over the end by rounding
            features[heard:] = features[heard - 1]
            return len(features)
        return heard


def log_mel(samples: FloatArray) -> IntArray:
    """Each frame's window is centred on its 10 ms. A step of the result is an eighth of a nat."""
    from scipy.fft import rfft

    padded = np.pad(samples, ((_WINDOW - HOP) // 2 + 1, _WINDOW))
    emphasised = padded[1:] - np.float32(0.97) * padded[:-1]
    windows = np.lib.stride_tricks.sliding_window_view(emphasised, _WINDOW)[::HOP][: len(samples) // HOP]
    hamming, frames = np.hamming(_WINDOW).astype(np.float32), np.zeros((_CACHED, _FFT), np.float32)
    energies = np.empty((len(windows), _BANDS), np.float32)
    for start in range(0, len(windows), _CACHED):
        some = windows[start : start + _CACHED]
        np.multiply(some, hamming, out=frames[: len(some), :_WINDOW])
        parts = rfft(frames[: len(some)]).view(np.float32)
        np.matmul(np.square(parts, out=parts), _mel_filters(), out=energies[start : start + _CACHED])
    return np.clip(8 * (np.log(energies + np.float32(1e-8)) + 20), 0, 255).astype(np.uint8)


@cache
def _mel_filters() -> FloatArray:
    """Triangular filters, with each bin's row twice: for the squares of its real and imaginary parts."""
    bins = np.log1p(np.fft.rfftfreq(_FFT, 1 / RATE) / 700)
    centres, width = np.linspace(np.log1p(40 / 700), np.log1p(7600 / 700), _BANDS + 2, retstep=True)
    filters = np.maximum(0, 1 - np.abs(bins[:, None] - centres[1:-1]) / width)
    return np.repeat(filters, 2, axis=0).astype(np.float32)


def front_end(name: str) -> FrontEnd:
    """`name` is "log-mel" or "neural"."""
    if name == "neural":
        from lexituner.acoustics.neural import WIDTH, Wav2Vec2

        return FrontEnd(WIDTH, (0,), Wav2Vec2().features)
    return FrontEnd(_BANDS, (-9, -6, -4, -2, -1, 0, 1, 2, 4, 6, 9), log_mel)
