"""Each phone's pitch and formants, in hertz or normalised for its speaker."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lexituner.analysis.snapshot import Snapshot
from lexituner.analysis.steps.prosody.tracks import STEPS, Tracks, TracksStep
from lexituner.arrays import BoolArray, FloatArray, IntArray
from lexituner.lexicon.speech_rules import VOWEL, classes_of
from lexituner.phonetics.spoken import SpokenPhones
from lexituner.progress import Progress
from lexituner.scoring.scored_alignment import word_means
from lexituner.scoring.screening import REASONS


class Segment(NamedTuple):
    """A phone as it was said once. Times are seconds, and `f0` to `f3` are hertz at its middle, or NaN."""

    recording: str
    speaker: str
    word: str
    phone: str
    start: float
    end: float
    f0: float
    f1: float
    f2: float
    f3: float
    npost: float
    duration: float
    left: str
    right: str
    position: int
    instance: int
    set_aside: str


@dataclass(frozen=True, eq=False)
class Measurements:
    spoken: SpokenPhones
    tracks: Tracks

    @classmethod
    def of(cls, snapshot: Snapshot, progress: Progress | None = None) -> "Measurements":
        """The first time, this reads all the audio."""
        spoken, tracks = SpokenPhones.of(snapshot), snapshot.analysis.runner.get(TracksStep, progress)
        assert tracks
        return cls(spoken, tracks)

    @cached_property
    def is_vowel(self) -> BoolArray:
        """(sounds,)"""
        vowels = classes_of(tuple(self.spoken.snapshot.phone_set.sounds))[VOWEL]
        return np.array([sound in vowels for sound in self.spoken.sounds], bool)

    def at(self, phones: IntArray, shares: FloatArray) -> FloatArray:
        """(phones, shares, 4) hertz of F0 to F3, at these shares of each phone's length."""
        spoken = self.spoken
        return self._at(phones, spoken.corpus.phones["start"][phones, None] + shares * spoken.duration[phones, None])

    def _at(self, phones: IntArray, seconds: FloatArray) -> FloatArray:
        (timeline, frames), recordings = self.tracks, self.spoken.recording[phones, None]
        rows = timeline.rows(recordings, seconds - timeline.frame_shift / 2)
        values, known = np.zeros((*rows.shape, len(STEPS)), np.float32), rows < timeline.ends[recordings]
        values[known] = frames[rows[known]] / STEPS
        return np.where(values > 0, values, np.nan)

    @cached_property
    def hertz(self) -> FloatArray:
        """(phones, 4): medians of the three frames at the middle. A consonant has formants only if it is voiced."""
        phones, shift = self.spoken.corpus.phones, self.tracks.timeline.frame_shift
        middles = (phones["start"] + phones["end"]) / 2
        three = np.sort(self._at(np.arange(len(phones)), middles[:, None] + shift * np.arange(-1, 2)), axis=1)
        found = np.where(np.isnan(three[:, 2]), (three[:, 0] + three[:, 1]) / 2, three[:, 1])
        found[np.isnan(found[:, 0]) & ~self.is_vowel[self.spoken.sound]] = np.nan
        return found

    @cached_property
    def normalised(self) -> FloatArray:
        """(phones, 2) F1 and F2 as z-scores within each speaker (Lobanov, 1971), in which every vowel counts alike."""
        spoken, formants = self.spoken, self.hertz[:, 1:3].astype(float)
        used, count = self.is_vowel[spoken.sound] & spoken.said_by(None), len(spoken.corpus.speakers)
        cells, sounds = spoken.speaker[used] * len(spoken.sounds) + spoken.sound[used], len(spoken.sounds)
        # A rare vowel's mean is too rough to count as much as the others'.
        weights = (np.minimum(tally := np.bincount(cells, minlength=count * sounds), 10) / np.maximum(tally, 1))[cells]

        def mean(values: FloatArray) -> FloatArray:
            shares = word_means(spoken.speaker[used], np.where(np.isnan(values[used]), np.nan, weights), count)
            return (word_means(spoken.speaker[used], values[used] * weights, count) / shares)[spoken.speaker]

        centred = [values - mean(values) for values in formants.T]
        return np.column_stack([values / np.maximum(np.sqrt(mean(values**2)), 1) for values in centred])

    @cached_property
    def usual_pitch(self) -> FloatArray:
        """(speakers,) the median over their vowels, in hertz."""
        spoken = self.spoken
        vowels = self.is_vowel[spoken.sound]
        return medians(spoken.speaker[vowels], self.hertz[vowels, 0], len(spoken.corpus.speakers))

    def segments(self, rows: IntArray | None = None) -> Iterator[Segment]:
        spoken, corpus = self.spoken, self.spoken.corpus
        rows = np.arange(len(corpus.phones)) if rows is None else rows
        phones, (left, right) = corpus.phones[rows], spoken.neighbours()
        words, names = corpus.words[phones["word"]], [each.name for each in corpus.recordings]
        return map(
            Segment,
            map(names.__getitem__, words["recording"].tolist()),
            map(corpus.speaker_names.__getitem__, words["recording"].tolist()),
            map(corpus.word_labels.__getitem__, words["label"].tolist()),
            map(corpus.phone_labels.__getitem__, phones["label"].tolist()),
            phones["start"].tolist(),
            phones["end"].tolist(),
            *self.hertz[rows].astype(float).round(1).T.tolist(),
            spoken.confidence[rows].tolist(),
            spoken.duration[rows].tolist(),
            map(left.__getitem__, rows.tolist()),
            map(right.__getitem__, rows.tolist()),
            (rows - words["first"]).tolist(),
            phones["word"].tolist(),
            map(REASONS.__getitem__, spoken.aside[phones["word"]].tolist()),
        )


def medians(groups: IntArray, values: FloatArray, count: int) -> FloatArray:
    """(count,) of the values that are not NaN."""
    groups, values = groups[known := ~np.isnan(values)], values[known]
    ordered, sizes = np.append(values[np.lexsort((values, groups))], np.nan), np.bincount(groups, minlength=count)
    firsts = np.cumsum(sizes) - sizes
    return np.where(
        sizes > 0, (ordered[firsts + np.maximum(sizes - 1, 0) // 2] + ordered[firsts + sizes // 2]) / 2, np.nan
    )
