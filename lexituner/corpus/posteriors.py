"""Per-frame posteriors of a whole corpus, a byte each, in one array that can be mapped from disk."""

from dataclasses import dataclass

import numpy as np

from lexituner.arrays import FloatArray, IntArray

SILENCE = "<silence>"
LOG_FLOOR = -16.0
LEVELS = (LOG_FLOOR * (np.arange(256) / 255) ** 2).astype(np.float32)
"""The log posterior for which each byte stands. Steps are finest near certainty, and 0.06 wide at −4."""
_PROBABILITIES = np.exp(LEVELS)


def quantise(log_posteriors: FloatArray) -> IntArray:
    """Turn natural log posteriors of any shape into bytes, which index LEVELS."""
    scaled = np.clip(log_posteriors, LOG_FLOOR, 0.0) * np.float32(255**2 / LOG_FLOOR)
    return (np.sqrt(scaled, out=scaled) + 0.5).astype(np.uint8)


@dataclass(frozen=True, eq=False)
class Timeline:
    """The frames of all recordings end to end, numbered as *rows*.

    Recording r has room up to `offsets[r + 1]`, and fills the rows `offsets[r] : ends[r]`: none, if it has neither
    audio nor posteriors. Its frame n begins at n × `frame_shift` seconds.
    """

    frame_shift: float
    offsets: IntArray
    ends: IntArray

    def rows(self, recordings: IntArray, seconds: FloatArray) -> IntArray:
        """The row of the frame boundary nearest to each time, kept within its recording."""
        first = self.offsets[recordings]
        frames = np.floor(seconds / self.frame_shift + 0.5).astype(np.int64)
        return np.clip(first + frames, first, self.ends[recordings])

    def seconds(self, recording: int, rows: IntArray) -> FloatArray:
        """The time in the recording at which each of these rows begins."""
        return np.round((rows - self.offsets[recording]) * self.frame_shift, 6)


@dataclass(frozen=True, eq=False)
class Posteriors(Timeline):
    """The probability of each sound at each frame of a corpus.

    `levels` is (rows, sounds × states) bytes from `quantise`, with a sound's states side by side. `sounds[0]` is
    silence. `log_priors` has a natural log probability for each column.
    """

    sounds: list[str]
    states: int
    levels: IntArray
    log_priors: FloatArray

    def probabilities(self, start: int, end: int) -> FloatArray:
        """Return (frames, sounds) probabilities for the rows `start : end`, with each sound's states summed."""
        by_state = _PROBABILITIES.take(self.levels[start:end])
        return np.minimum(sum(by_state[:, state :: self.states] for state in range(self.states)), np.float32(1))

    def between(self, recording: int, start: float, end: float) -> tuple[FloatArray, FloatArray]:
        """For a stretch given in seconds, return the (frames,) times of its frames' middles, and `probabilities`."""
        first, last = self.rows(np.full(2, recording), np.array([start, end]))
        times = (np.arange(first, last) - self.offsets[recording] + 0.5) * self.frame_shift
        return times, self.probabilities(first, last)
