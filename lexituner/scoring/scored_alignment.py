"""A corpus's alignment with its posteriors: where each phone of an instance lies, and how well it fits there."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lexituner.acoustics.viterbi import boundaries
from lexituner.acoustics.windows import IMPOSSIBLE, WindowCutter, window_edges
from lexituner.arrays import BoolArray, FloatArray, IntArray, Table, spans
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import Posteriors
from lexituner.corpus.segments import Segments
from lexituner.scoring.confidence import npost
from lexituner.scoring.spoken_forms import SpokenForms
from lexituner.scoring.triphones import triphones

PLACED = np.dtype(
    [(name, "i4") for name in ("instance", "position", "sound", "left", "right")]
    + [("start", "i8"), ("end", "i8"), ("value", "f4")]
)
"""One phone of an instance: its sound and its neighbours', its half-open range of rows in the posteriors, and its
CM_npost as `value`.
"""
_BATCH = 256


@dataclass(frozen=True, eq=False)
class ScoredAlignment:
    """The user's alignment, scored against the posteriors.

    `values`, `left` and `right` have one item for each row of `corpus.phones`: its CM_npost in nats per frame, and the
    sounds before and after it. `edges` is (instances, 10), from `window_edges`.
    """

    posteriors: Posteriors
    segments: Segments
    values: FloatArray
    left: IntArray
    right: IntArray
    edges: IntArray
    _by_sound: dict[int, tuple[IntArray, IntArray]] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, posteriors: Posteriors, segments: Segments) -> "ScoredAlignment":
        values = npost(posteriors, segments.sounds, segments.starts, segments.ends)
        return cls(posteriors, segments, values, *segments.neighbours(), window_edges(segments))

    @property
    def corpus(self) -> Corpus:
        return self.segments.corpus

    @cached_property
    def cutter(self) -> WindowCutter:
        return WindowCutter(self.posteriors, self.segments, self.edges)

    @cached_property
    def speakers(self) -> IntArray:
        """(instances,) places in `corpus.speakers`."""
        return self.corpus.recording_speakers[self.corpus.words["recording"]]

    @cached_property
    def forms(self) -> SpokenForms:
        return SpokenForms(self.segments)

    def phones_of_sound(self, sound: int) -> tuple[IntArray, IntArray]:
        """The rows of `corpus.phones` that have this sound and a value, and their triphones."""
        if sound not in self._by_sound:
            rows = np.flatnonzero(self.segments.sounds == sound)
            rows = rows[~np.isnan(self.values[rows])]
            self._by_sound[sound] = rows, triphones(self.left[rows], self.segments.sounds[rows], self.right[rows])
        return self._by_sound[sound]

    def as_aligned(self, instances: IntArray) -> Table:
        """A row of PLACED for each phone of these instances, where the user's aligner put it."""
        words, segments = self.corpus.words[instances], self.segments
        rows = spans(words["first"], words["count"])
        placed = np.empty(len(rows), PLACED)
        placed["instance"] = np.repeat(instances, words["count"])
        placed["position"] = rows - np.repeat(words["first"], words["count"])
        placed["sound"], placed["value"] = segments.sounds[rows], self.values[rows]
        placed["left"], placed["right"] = self.left[rows], self.right[rows]
        placed["start"], placed["end"] = segments.starts[rows], segments.ends[rows]
        return placed

    def realigned(self, instances: IntArray, sounds: Sequence[int]) -> tuple[Table, FloatArray]:
        """Align one string of sounds to each instance by Viterbi.

        Returns (instances, sounds) PLACED phones, and (instances,) path scores in nats. In an instance too short for so
        many sounds, they share its frames equally, and its score is IMPOSSIBLE.
        """
        rows = np.zeros((len(instances), len(sounds) + 1), np.int64)
        scores = np.zeros(len(instances), np.float32)
        for start in range(0, len(instances), _BATCH):
            batch = slice(start, start + _BATCH)
            rows[batch], scores[batch] = boundaries(self.cutter.cut(instances[batch]), sounds)
        edges = self.edges[instances]
        short: BoolArray = scores < IMPOSSIBLE / 2
        rows[short] = np.linspace(edges[short, 1], edges[short, 2], len(sounds) + 1, axis=1).round()
        placed = np.empty((len(instances), len(sounds)), PLACED)
        placed["instance"], placed["position"], placed["sound"] = instances[:, None], np.arange(len(sounds)), sounds
        placed["left"][:, 0], placed["left"][:, 1:] = edges[:, 4], sounds[:-1]
        placed["right"][:, -1], placed["right"][:, :-1] = edges[:, 5], sounds[1:]
        placed["start"], placed["end"] = rows[:, :-1], rows[:, 1:]
        flat = placed.reshape(-1)
        flat["value"] = npost(self.posteriors, flat["sound"], flat["start"], flat["end"])
        return placed, scores


def word_means(groups: IntArray, values: FloatArray, count: int) -> FloatArray:
    """Return (count,) means of `values`, by the group numbers in `groups`, which has the same shape.

    NaN values are left out, and a group with no others gets NaN. With phones grouped by instance, this is the
    word-level measure of Williams and Renals (1998), equation 6.
    """
    known = ~np.isnan(values)
    sizes = np.bincount(groups[known], minlength=count)
    return np.bincount(groups[known], values[known], count) / np.where(sizes, sizes, np.nan)
