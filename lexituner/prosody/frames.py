"""What is kept of the audio for judging tone and stress: the log-mel bands, pitch and periodicity, a byte each."""

import numpy as np

from lexituner.acoustics.features import FrontEnd, front_end, log_mel
from lexituner.arrays import FloatArray, IntArray
from lexituner.prosody.pitch import LOWEST, track_pitch

BANDS = front_end("log-mel").width
SPECTRUM, PITCH, PERIODICITY = slice(BANDS), BANDS, BANDS + 1
"""The columns. Pitch is 0 in an unvoiced frame, and otherwise counts sixths of a semitone from just below LOWEST."""


def prosodic_frames(samples: FloatArray) -> IntArray:
    """Turn samples at 16 kHz into (frames, BANDS + 2) bytes, a frame every 10 ms."""
    pitch, periodicity = track_pitch(samples)
    steps = np.clip(72 * np.log2(np.maximum(pitch, 1) / LOWEST) + 4.5, 1, 255) * (pitch > 0)
    return np.column_stack([log_mel(samples), steps.astype(np.uint8), (255 * periodicity).astype(np.uint8)])


def hertz_of(steps: IntArray) -> FloatArray:
    """From values of the column PITCH. It is NaN where they are unvoiced."""
    return np.where(steps > 0, LOWEST * 2 ** ((steps - 4.0) / 72), np.nan)


FRONT_END = FrontEnd(BANDS + 2, (0,), prosodic_frames)
