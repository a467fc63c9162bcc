"""What a confidence measure is, the registry of them, and the arithmetic that several share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lexituner.acoustics.windows import WindowCutter
from lexituner.arrays import FloatArray, IntArray, kernel, read_only
from lexituner.corpus.posteriors import LEVELS, Posteriors
from lexituner.registry import Registry

_BLOCK = 8192


@dataclass(frozen=True)
class Measure:
    """`name` is for options and columns, and `title` for menus and axes.

    `compute(cutter, sounds, starts, ends)` takes three arrays of shape (phones,): each phone's sound, and its half-open
    range of rows in `cutter.posteriors`. It returns (phones,) values, with NaN for a phone that has no frames.
    """

    name: str
    title: str
    compute: Callable[[WindowCutter, IntArray, IntArray, IntArray], FloatArray]
    low_is_good: bool = False
    about: str = ""
    """What it means, in a plain sentence."""

    @property
    def heading(self) -> str:
        return f"Fit ({self.title})"

    @property
    def sign(self) -> int:
        """1 if high values are good, and −1 if low ones are."""
        return -1 if self.low_is_good else 1


MEASURES = Registry[Measure]("confidence measure", "lexituner.scoring.measures")


def confidence(cutter: WindowCutter, measure: str, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    """`Measure.compute` of the measure with this name."""
    return MEASURES.named(measure).compute(cutter, sounds, starts, ends)


def npost(posteriors: Posteriors, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    """(phones,) mean log posterior of each sound over its own half-open range of rows, in nats per frame.

    0 is a perfect match. NaN stands for a phone without frames, or without a column in the posteriors.
    """
    values = np.full(len(sounds), np.nan, np.float32)
    spans = np.array([sounds, starts, ends], np.int64)
    _mean_log_posterior(read_only(posteriors.levels), np.exp(LEVELS), posteriors.states, spans, values)
    return values


def sound_priors(posteriors: Posteriors) -> FloatArray:
    """(sounds,) prior probabilities, each sound's states summed."""
    return np.exp(posteriors.log_priors).reshape(-1, posteriors.states).sum(axis=1)


def means_over_frames(
    per_frame: Callable[[int, int], FloatArray | IntArray], starts: IntArray, ends: IntArray
) -> FloatArray:
    """(phones,) means over the rows `starts : ends`; NaN where there are none.

    `per_frame(start, end)` gives a value for each of those rows. Phones that lie close together share one call.
    """
    means = np.full(len(starts), np.nan, np.float32)
    order = np.flatnonzero(ends > starts)
    order = order[np.argsort(starts[order], kind="stable")]
    apart = (np.diff(starts[order] // _BLOCK) > 0) | (starts[order][1:] - ends[order][:-1] > 200)
    for group in np.split(order, np.flatnonzero(apart) + 1) if len(order) else []:
        first = int(starts[group[0]])
        sums = np.concatenate([[0], np.cumsum(per_frame(first, int(ends[group].max())), dtype=float)])
        means[group] = (sums[ends[group] - first] - sums[starts[group] - first]) / (ends[group] - starts[group])
    return means


@kernel
def _mean_log_posterior(levels: IntArray, values: FloatArray, states: int, spans: IntArray, out: FloatArray) -> None:
    for phone in range(len(out)):
        sound, start, end = spans[0, phone], spans[1, phone], spans[2, phone]
        if sound >= 0 and end > start:
            total = 0.0
            for row in range(start, end):
                probability = 0.0
                for state in range(states):
                    probability += values[levels[row, sound * states + state]]
                total += np.log(min(probability, 1.0))
            out[phone] = total / (end - start)
