"""Decoding and scoring any number of instances, a batch of their windows at a time."""

from collections.abc import Iterator, Sequence

import numpy as np

from lexituner.acoustics import phone_loop, viterbi
from lexituner.acoustics.windows import Windows
from lexituner.arrays import FloatArray, IntArray, Strings
from lexituner.scoring.scored_alignment import ScoredAlignment

_BATCH = 256
"""Windows take 30 kB an instance, so a frequent word's are not all cut at once."""


def decoded(scored: ScoredAlignment, instances: Sequence[int] | IntArray) -> list[tuple[int, ...]]:
    """The sound numbers that a phone loop hears in each instance."""
    return [string for windows in _batches(scored, instances) for string in phone_loop.decode(windows)[0].unpacked()]


def path_scores(scored: ScoredAlignment, instances: Sequence[int] | IntArray, strings: Strings) -> FloatArray:
    """(strings, instances) log scores, in nats, of each string's best alignment. They compare within an instance."""
    return np.concatenate([viterbi.path_scores(windows, strings) for windows in _batches(scored, instances)], axis=1)


def _batches(scored: ScoredAlignment, instances: Sequence[int] | IntArray) -> Iterator[Windows]:
    return map(scored.cutter.cut, np.array_split(np.asarray(instances, np.int64), 1 + len(instances) // _BATCH))
