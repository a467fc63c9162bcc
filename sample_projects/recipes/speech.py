"""Saving synthetic speech small, with its transcript."""

from pathlib import Path

import numpy as np
import soundfile
import soxr

RATE = 16_000
MARGIN = 0.15
"""Seconds of silence that are added at each end."""


def save_speech(path: Path, samples: np.ndarray, rate: int, sentence: str) -> None:
    speech = np.pad(soxr.resample(samples, rate, RATE), round(MARGIN * RATE))
    # No microphone gives the exact zeros of a synthesiser, and an aligner's model of silence does not expect them.
    hiss = np.random.default_rng(len(speech)).normal(0, 3e-4, len(speech))
    path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, 0.8 * speech / np.abs(speech).max() + hiss, RATE, subtype="VORBIS", compression_level=0.8)
    path.with_suffix(".lab").write_bytes(f"{sentence}\n".encode())
