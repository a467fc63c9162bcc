"""A corpus's phones in the acoustic model's terms: sounds and frames."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.arrays import IntArray
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import Timeline

NO_SOUND = -1
"""Stands for a phone that the posteriors have no column for."""


@dataclass(frozen=True, eq=False)
class Segments:
    """For each row of `corpus.phones`, its sound and its half-open range of rows on the timeline."""

    corpus: Corpus
    timeline: Timeline
    sounds: IntArray
    starts: IntArray
    ends: IntArray

    @classmethod
    def of(cls, corpus: Corpus, timeline: Timeline, label_sounds: IntArray) -> "Segments":
        """`label_sounds` gives the sound of each of `corpus.phone_labels`."""
        phones = corpus.phones
        recordings = corpus.words["recording"][phones["word"]]
        starts, ends = timeline.rows(recordings, phones["start"]), timeline.rows(recordings, phones["end"])
        return cls(corpus, timeline, label_sounds[phones["label"]].astype(np.int32), starts, ends)

    def neighbours(self) -> tuple[IntArray, IntArray]:
        """Return the sound before and the sound after each phone, also across words. At a gap it is 0, silence."""
        recordings = self.corpus.words["recording"][self.corpus.phones["word"]]
        touching = (self.ends[:-1] == self.starts[1:]) & (recordings[:-1] == recordings[1:])
        left, right = np.zeros_like(self.sounds), np.zeros_like(self.sounds)
        left[1:] = np.where(touching, self.sounds[:-1], 0)
        right[:-1] = np.where(touching, self.sounds[1:], 0)
        return np.maximum(left, 0), np.maximum(right, 0)

    @cached_property
    def pauses(self) -> tuple[IntArray, IntArray]:
        """For each instance, the row at which the word before it ends, and the row at which the next begins.

        At the ends of a recording, they are its ends.
        """
        words = self.corpus.words
        recordings = words["recording"]
        before, after = self.timeline.offsets[recordings], self.timeline.ends[recordings]
        same = recordings[1:] == recordings[:-1]
        before[1:][same] = self.timeline.rows(recordings, words["end"])[:-1][same]
        after[:-1][same] = self.timeline.rows(recordings, words["start"])[1:][same]
        return before, after

    @cached_property
    def midpoints(self) -> IntArray:
        """For each instance, the row half-way through the pause after it. The frames up to there are nearest to it."""
        words = self.corpus.words
        return (self.timeline.rows(words["recording"], words["end"]) + self.pauses[1]) // 2
