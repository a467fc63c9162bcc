"""Telling what kind of numbers a matrix holds, and turning them into probabilities."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexituner.arrays import FloatArray
from lexituner.errors import LexiTunerError


def probabilities_of(matrix: NDArray[Any], name: str, path: Path) -> FloatArray:
    """Each row is in proportion to its probabilities."""
    with np.errstate(over="ignore"):
        values = matrix.astype(np.float32)
        peaks = values.max(axis=1, keepdims=True)
        if not np.isfinite(peaks).all():
            frame = int(np.isfinite(peaks).argmin())
            raise LexiTunerError(f"Frame {frame} of {name} has values that are not numbers.", "Compute it again.", path)
        return _exponentiated(values, peaks)


def _exponentiated(values: FloatArray, peaks: FloatArray) -> FloatArray:
    """Logits are the only kind that gives no sign of itself. Natural logarithms are a case of them."""
    sample = values[:: max(1, len(values) // 20)]
    # Compression leaves probabilities a little outside their range.
    if values.min() > -0.05:
        if peaks.max() < 1.05 or any(_adds_up(sample / whole) for whole in (100, 255)):
            return np.maximum(values, 0, out=values)
        if _adds_up(np.exp(-sample)):
            return np.exp(-values)
    elif _adds_up(10**sample) and not _adds_up(np.exp(sample)):
        return 10**values
    return np.exp(values - peaks)


def _adds_up(rows: FloatArray) -> bool:
    return bool(np.abs(rows.sum(axis=1) - 1).max() < 0.05)
