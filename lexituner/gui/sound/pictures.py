"""A stretch of sound as a waveform and a wide-band spectrogram, at about the resolution of a screen."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import Recording
from lexituner.formats.audio import read_audio
from lexituner.prosody.formants import ceiling_for, track_formants
from lexituner.prosody.pitch import track_pitch

RATE = 16_000
DYNAMIC_RANGE = 60.0
"""Decibels from the loudest point of a spectrogram down to what is left blank."""
_LONGEST_TRACKED = 2.5
"""Seconds."""
_WINDOW = np.hanning(128).astype(np.float32)
_LEAST_HOP = len(_WINDOW) // 8
"""Windows that are closer together show nothing more."""


@dataclass(frozen=True)
class Picture:
    """`times` and `amplitudes` are the points of a line. `decibels` is (bands up to RATE / 2, columns), at most 0."""

    start: float
    end: float
    times: FloatArray
    amplitudes: FloatArray
    decibels: FloatArray
    pitch: FloatArray
    """Hertz every 10 ms, and NaN where it is unvoiced. A long stretch has none."""
    formants: FloatArray
    """(frames, 3) hertz, likewise."""


def picture(recording: Recording, start: float, end: float, columns: int) -> Picture | None:
    """None if the audio ends before `start`."""
    samples, _ = read_audio(recording, start, end, rate=RATE)
    if not len(samples):
        return None
    positions, amplitudes = outline(samples, columns)
    end = start + len(samples) / RATE
    decibels = spectrogram(samples, min(columns, len(samples) // _LEAST_HOP + 1))
    tracked = samples if end - start <= _LONGEST_TRACKED else samples[:0]
    pitch = track_pitch(tracked)[0]
    tracks = np.where(pitch > 0, pitch, np.nan), track_formants(tracked, pitch > 0, ceiling_for(pitch))
    return Picture(start, end, start + positions / RATE, amplitudes, decibels, *tracks)


def outline(samples: FloatArray, columns: int) -> tuple[FloatArray, FloatArray]:
    """Positions and values of a line that looks like the samples: the lowest and highest of each column."""
    if len(samples) <= 2 * columns:
        return np.arange(len(samples), dtype=np.float64), samples
    starts = np.linspace(0, len(samples), columns, endpoint=False).astype(np.int64)
    extremes = np.column_stack([np.minimum.reduceat(samples, starts), np.maximum.reduceat(samples, starts)])
    return np.repeat(starts, 2).astype(np.float64), extremes.ravel()


def spectrogram(samples: FloatArray, columns: int) -> FloatArray:
    """With 6 dB per octave of pre-emphasis, and a window short enough to show formants and not harmonics."""
    emphasised = np.pad(samples[1:] - np.float32(0.97) * samples[:-1], (len(_WINDOW) // 2 + 1, len(_WINDOW) // 2))
    middles = ((np.arange(columns) + 0.5) * len(samples) / columns).astype(np.int64)
    frames = sliding_window_view(emphasised, len(_WINDOW))[middles] * _WINDOW
    decibels = 20 * np.log10(np.abs(np.fft.rfft(frames, 256)) + np.float32(1e-7))
    return np.ascontiguousarray((decibels - max(decibels.max(), -60.0)).T)
