"""What each aligned syllable sounds like: its pitch, loudness, length and spectrum, beside those of its neighbours."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray
from lexituner.corpus.segments import Segments
from lexituner.prosody.frames import BANDS, PERIODICITY, PITCH, SPECTRUM

_OWN_POINTS = np.linspace(-0.1, 1.1, 9)
_NEIGHBOUR_POINTS = np.array([0.2, 0.55, 0.9])
"""Where the contours are sampled, as fractions of a rhyme. Aligners are often a frame or two out."""
_CEPSTRA = 10
_PAUSE = 15
"""Frames of silence beyond which two syllables are no longer neighbours."""
_AROUND = 4
"""A syllable is compared with so many on each side, which takes out the fall of pitch through a sentence."""


@dataclass(frozen=True, eq=False)
class AlignedSyllables:
    """`nuclei` is (syllables,): the rows of `corpus.phones` that are vowels and have audio, in ascending order."""

    segments: Segments
    nuclei: IntArray

    @classmethod
    def of(cls, segments: Segments, is_vowel: BoolArray) -> "AlignedSyllables":
        """`is_vowel` has a flag for each sound."""
        heard = (segments.ends > segments.starts) & (segments.sounds >= 0)
        return cls(segments, np.flatnonzero(is_vowel[segments.sounds] & heard))

    @cached_property
    def instances(self) -> IntArray:
        return self.segments.corpus.phones["word"][self.nuclei]

    @cached_property
    def bounds(self) -> IntArray:
        """Instance i has the syllables `bounds[i] : bounds[i + 1]`."""
        return np.searchsorted(self.instances, np.arange(len(self.segments.corpus.words) + 1))

    @cached_property
    def recordings(self) -> IntArray:
        return self.segments.corpus.words["recording"][self.instances]

    @cached_property
    def speakers(self) -> IntArray:
        return self.segments.corpus.recording_speakers[self.recordings]

    @cached_property
    def rhymes(self) -> tuple[IntArray, IntArray]:
        """The first row of each vowel, and the end of its syllable: of the word, or before the next vowel's onset."""
        words, nuclei = self.segments.corpus.words[self.instances], self.nuclei
        last = words["first"] + words["count"] - 1
        inner = np.flatnonzero(self.instances[1:] == self.instances[:-1])
        last[inner] = np.maximum(nuclei[inner + 1] - 2, nuclei[inner])
        return self.segments.starts[nuclei], np.maximum(self.segments.ends[last], self.segments.ends[nuclei])

    @cached_property
    def neighbours(self) -> tuple[IntArray, IntArray]:
        """The syllable before and the syllable after each, also across words. It is −1 at a pause."""
        timeline, words = self.segments.timeline, self.segments.corpus.words[self.instances]
        starts, ends = (timeline.rows(self.recordings, words[edge]) for edge in ("start", "end"))
        joined = (self.recordings[1:] == self.recordings[:-1]) & (starts[1:] - ends[:-1] <= _PAUSE)
        places = np.arange(len(self.nuclei))
        return np.where(np.append(False, joined), places - 1, -1), np.where(np.append(joined, False), places + 1, -1)

    def features(self, frames: IntArray) -> FloatArray:
        """Return (syllables, features) measurements with a spread of about 1, given the timeline's prosodic frames."""
        segments, nuclei, (starts, ends) = self.segments, self.nuclei, self.rhymes
        rows = self._rows(starts, ends, _OWN_POINTS)
        pitch = self._by_speaker(_pitch_at(frames, rows))
        voicing = frames[:, PERIODICITY][rows] / np.float32(80) - 2
        loudness = self._by_speaker(np.log(np.column_stack([_power(frames, points) for points in rows.T])))
        vowel = frames[:, SPECTRUM][self._rows(starts, segments.ends[nuclei], np.array([0.25, 0.5, 0.75]))]
        cosines = np.cos(np.outer(np.arange(BANDS) + 0.5, np.arange(1, _CEPSTRA + 1)) * np.pi / BANDS)
        cepstra: FloatArray = (vowel.astype(np.float32) @ cosines.astype(np.float32)).reshape(len(nuclei), -1)
        cepstra = _standardised(_standardised(cepstra, self.speakers), segments.sounds[nuclei])
        lengths = self._lengths()
        level = np.column_stack([pitch[:, 2:-2].mean(axis=1), loudness[:, 1:-1].max(axis=1), lengths[:, 0]])
        around = self._local_mean(level)
        own = [2 * (pitch - around[:, :1]), 4 * np.tanh(np.diff(pitch, axis=1)), loudness - around[:, 1:2], voicing]
        own += [around, lengths, cepstra / 4, 2 * (level - self._word_mean(level))]
        for beside in self.neighbours:
            there = (beside >= 0)[:, None]
            theirs = [pitch[beside, 1:-1:2] - level[:, :1], level[beside] - level, lengths[beside, :2]]
            own += [
                there * np.column_stack(theirs),
                ~there,
                there & (self.instances[beside] != self.instances)[:, None],
            ]
        return np.clip(np.column_stack(own), -6, 6).astype(np.float32)

    def _rows(self, starts: IntArray, ends: IntArray, points: FloatArray) -> IntArray:
        timeline = self.segments.timeline
        rows = (starts[:, None] + np.outer(ends - starts, points)).astype(np.int64)
        return np.clip(rows, timeline.offsets[self.recordings, None], timeline.ends[self.recordings, None] - 1)

    def _by_speaker(self, values: FloatArray) -> FloatArray:
        """(syllables, points) values, less each speaker's median and over their spread. What is unknown becomes 0."""
        result = np.zeros(values.shape, np.float32)
        order = np.argsort(self.speakers, kind="stable")
        for theirs in np.split(order, np.flatnonzero(np.diff(self.speakers[order])) + 1):
            inner = values[theirs, 2:-2]
            if len(known := inner[~np.isnan(inner)]):
                low, middle, high = np.percentile(known, [16, 50, 84])
                result[theirs] = np.nan_to_num((values[theirs] - middle) / max((high - low) / 2, 0.1))
        return np.clip(result, -4, 4)

    def _lengths(self) -> FloatArray:
        """Log lengths: of the vowel for its sound, of the rhyme, of the vowel, and of the phone on each side."""
        segments, nuclei, (starts, ends) = self.segments, self.nuclei, self.rhymes
        lengths = np.log(np.maximum(segments.ends - segments.starts, 1))[:, None]
        relative = _standardised(lengths, segments.sounds + 1)[:, 0]
        sides = relative[np.maximum(nuclei - 1, 0)], relative[np.minimum(nuclei + 1, len(relative) - 1)]
        return _standardised(
            np.column_stack([relative[nuclei], np.log(ends - starts), lengths[nuclei], *sides]), self.speakers
        )

    def _local_mean(self, values: FloatArray) -> FloatArray:
        places = np.arange(len(values))
        first = np.maximum(places - _AROUND, np.searchsorted(self.recordings, self.recordings))
        end = np.minimum(places + _AROUND + 1, np.searchsorted(self.recordings, self.recordings, side="right"))
        totals = np.cumsum(np.vstack([np.zeros(values.shape[1]), values]), axis=0)
        return (totals[end] - totals[first]) / (end - first)[:, None]

    def _word_mean(self, values: FloatArray) -> FloatArray:
        return _means(values, self.instances, 0)


def _power(frames: IntArray, rows: IntArray) -> FloatArray:
    """Of the bands in which vowels are loud and fricatives are not."""
    return np.exp(frames[rows, : BANDS * 4 // 5] / np.float32(8) - 10).sum(axis=1)


def _pitch_at(frames: IntArray, rows: IntArray) -> FloatArray:
    """Pitch in steps, drawn straight across what is unvoiced. It is NaN if no frame is voiced."""
    voiced = np.flatnonzero(frames[:, PITCH])
    return np.interp(rows, voiced, frames[:, PITCH][voiced]) if len(voiced) else np.full(rows.shape, np.nan)


def _means(values: FloatArray, groups: IntArray, prior: float) -> FloatArray:
    """Each row's group mean, as if each group had `prior` more rows at the mean of all."""
    sums = np.column_stack([np.bincount(groups, column) for column in values.T])
    return (sums[groups] + prior * values.mean(axis=0)) / (np.bincount(groups)[groups, None] + prior)


def _standardised(values: FloatArray, groups: IntArray) -> FloatArray:
    centred = values - _means(values, groups, 5)
    return centred / (centred.std(axis=0) + 1e-6)
