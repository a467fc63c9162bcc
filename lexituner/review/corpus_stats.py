"""Every phone that is spoken, and how speakers, recordings, phones and triphones compare in fit."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import Timeline
from lexituner.corpus.segments import NO_SOUND, Segments
from lexituner.corpus.sounds import numbers_of, sounds_of_labels
from lexituner.errors import LexiTunerError
from lexituner.lexicon.phones import PhoneSet
from lexituner.review.evidence import Evidence
from lexituner.scoring.confidence import MEASURES
from lexituner.scoring.scored_alignment import word_means
from lexituner.scoring.triphones import LEAST_SD, OUTLYING, parts, triphones

PAUSE = "#"
_RARE = 5
TOKEN = np.dtype(
    [(name, "i4") for name in ("instance", "recording", "sound", "left", "right")]
    + [("start", "f8"), ("duration", "f4"), ("value", "f4")]
)
"""A phone as it was said once: its sound and its neighbours', its place in seconds, and its confidence."""


class Summary(NamedTuple):
    """Of some phones. `z` holds each against everyone's instances of the same phone, and is low for a poor fit.

    `outliers` is the share with z below −2, and `duration` the mean in seconds.
    """

    phones: int
    mean: float
    sd: float
    z: float
    outliers: float
    duration: float


class GroupFit(NamedTuple):
    """Of a speaker or a recording. `row` is its place in the corpus's list, and `set_aside` a share of its words."""

    row: int
    name: str
    speaker: str
    recordings: int
    seconds: float
    words: int
    set_aside: float
    fit: Summary


class Unit(NamedTuple):
    """A sound in any context, or with `context` a triphone, which is named `L-P+R`."""

    name: str
    sound: int
    context: tuple[int, int] | None
    fit: Summary


def most_troubled(units: Sequence[Unit]) -> Unit:
    """The one whose instances together fall furthest from the usual fit, so that a rare phone's few do not decide."""
    counts, means = np.array([(unit.fit.phones, unit.fit.mean) for unit in units]).T
    means = np.nan_to_num(means)
    # The units come worst first, which tells on which side of the usual fit the trouble lies.
    return units[int(np.argmax(counts * (means - np.average(means, weights=counts)) * np.sign(means[0] - means[-1])))]


Ranked = TypeVar("Ranked", GroupFit, Unit)


@dataclass(frozen=True, eq=False)
class CorpusStats:
    """`tokens` index `sounds`, of which the first is PAUSE. `aside` gives each instance's place in REASONS.

    With alignments alone there is no `measure`, every value is NaN, and rankings keep the order of the names.
    Instances that are set aside count here: a recording that is full of them is what a ranking should find.
    """

    corpus: Corpus
    measure: str | None
    sounds: list[str]
    tokens: Table
    aside: IntArray

    @classmethod
    def of(cls, corpus: Corpus, evidence: Evidence | None, phone_set: PhoneSet, measure: str) -> "CorpusStats":
        """The scored phones as they now stand, or without evidence the phones as they were aligned."""
        if evidence is None:
            return cls(corpus, None, *_as_aligned(corpus, phone_set), np.zeros(len(corpus.words), np.int8))
        corpus, posteriors, placed = evidence.corpus, evidence.posteriors, evidence.phone_table(measure)
        placed = placed[np.isfinite(placed["value"]) & (placed["sound"] != NO_SOUND)]
        tokens = np.empty(len(placed), TOKEN)
        for name in ("instance", "sound", "left", "right", "value"):
            tokens[name] = placed[name]
        tokens["recording"] = corpus.words["recording"][placed["instance"]]
        tokens["start"] = (placed["start"] - posteriors.offsets[tokens["recording"]]) * posteriors.frame_shift
        tokens["duration"] = (placed["end"] - placed["start"]) * posteriors.frame_shift
        return cls(corpus, measure, [PAUSE, *posteriors.sounds[1:]], tokens, evidence.set_aside)

    @property
    def sign(self) -> int:
        return sign_of(self.measure)

    def speakers(self) -> list[GroupFit]:
        """The worst fit first."""
        names = self.corpus.speakers
        return self._worst_first(self._group_fits(self.corpus.recording_speakers, names, names))

    def recordings(self, speaker: str | None = None) -> list[GroupFit]:
        """The worst fit first."""
        recordings, theirs = self.corpus.recordings, self._recordings_of(speaker)
        names, speakers = [each.name for each in recordings], [each.speaker for each in recordings]
        group_fits = self._group_fits(np.arange(len(recordings)), names, speakers)
        return self._worst_first([each for each in group_fits if theirs[each.row]])

    def phones(self, speaker: str | None = None) -> list[Unit]:
        """The worst fit first; for one speaker, the furthest below everyone's, and the rare ones last."""
        chosen = self.said_by(speaker)
        summaries = self._summaries(chosen, self.tokens["sound"][chosen], len(self.sounds))
        units = [Unit(self.sounds[sound], sound, None, fit) for sound, fit in enumerate(summaries) if fit.phones]
        if speaker and self.measure:
            return sorted(units, key=lambda unit: (unit.fit.phones < _RARE, unit.fit.z))
        return self._worst_first(units)

    def triphones(self, sound: int | None = None, speaker: str | None = None) -> list[Unit]:
        """Of one sound or of all, the commonest first."""
        chosen = self.said_by(speaker) & (sound is None or self.tokens["sound"] == sound)
        tokens = self.tokens[chosen]
        codes, groups = np.unique(triphones(tokens["left"], tokens["sound"], tokens["right"]), return_inverse=True)
        summaries = self._summaries(chosen, groups, len(codes))
        units = [
            Unit(self.triphone(left, middle, right), middle, (left, right), fit)
            for (left, middle, right), fit in zip(map(parts, codes.tolist()), summaries, strict=True)
        ]
        return sorted(units, key=lambda unit: -unit.fit.phones)

    def triphone(self, left: int, sound: int, right: int) -> str:
        return f"{self.sounds[left]}-{self.sounds[sound]}+{self.sounds[right]}"

    def unit(self, name: str, phone_set: PhoneSet) -> Unit:
        """The phone or triphone of this name. A phone may carry its stress or tone mark, which is not heard."""
        phones, symbol = {unit.name: unit for unit in self.phones()}, phone_set.match(name)
        if found := phones.get(name) or (phones.get(phone_set.sound(symbol)) if symbol else None):
            return found
        if found := next((unit for unit in self.triphones() if unit.name == name), None):
            return found
        remedy = f"Write a triphone as L-P+R, with {PAUSE} for a pause. The phones are: {' '.join(sorted(phones))}"
        raise LexiTunerError(f"No recording has the phone or triphone {name!r}.", remedy)

    def said_by(self, speaker: str | None) -> BoolArray:
        """Which tokens are this speaker's; with None, all."""
        return self._recordings_of(speaker)[self.tokens["recording"]]

    def _recordings_of(self, speaker: str | None) -> BoolArray:
        if speaker is None:
            return np.ones(len(self.corpus.recordings), bool)
        return self.corpus.recording_speakers == self.corpus.speaker_number(speaker)

    @cached_property
    def _z(self) -> FloatArray:
        sounds, values = self.tokens["sound"], self.tokens["value"].astype(float)
        mean, sd = _moments(sounds, values, len(self.sounds))
        return self.sign * (values - mean[sounds]) / np.maximum(sd[sounds], LEAST_SD)

    def _summaries(self, chosen: BoolArray | slice, groups: IntArray, count: int) -> list[Summary]:
        z = self._z[chosen]
        averaged = z, np.where(np.isnan(z), np.nan, z < OUTLYING), self.tokens["duration"][chosen]
        columns = [np.bincount(groups, minlength=count), *_moments(groups, self.tokens["value"][chosen], count)]
        columns += [word_means(groups, values, count) for values in averaged]
        return list(map(Summary, *(column.tolist() for column in columns)))

    def _group_fits(self, groups: IntArray, names: list[str], speakers: list[str]) -> list[GroupFit]:
        """`groups` gives each recording's place among `names`."""
        count, by_word = len(names), groups[self.corpus.words["recording"]]
        columns = [
            np.bincount(groups, minlength=count),
            np.bincount(groups, [recording.duration for recording in self.corpus.recordings], count),
            np.bincount(by_word, minlength=count),
            word_means(by_word, np.where(self.aside > 0, 1.0, 0.0 if self.measure else np.nan), count),
        ]
        fits = self._summaries(slice(None), groups[self.tokens["recording"]], count)
        return list(map(GroupFit, range(count), names, speakers, *(column.tolist() for column in columns), fits))

    def _worst_first(self, rows: list[Ranked]) -> list[Ranked]:
        order = np.argsort([self.sign * row.fit.mean for row in rows], kind="stable")
        return [rows[place] for place in order.tolist()]


def sign_of(measure: str | None) -> int:
    """1 if its high values are good, and −1 if its low ones are."""
    return MEASURES[measure].sign if measure else 1


def _moments(groups: IntArray, values: FloatArray, count: int) -> tuple[FloatArray, FloatArray]:
    """Each group's mean and standard deviation."""
    mean = word_means(groups, values, count)
    return mean, np.sqrt(word_means(groups, (values - mean[groups]) ** 2, count))


def _as_aligned(corpus: Corpus, phone_set: PhoneSet) -> tuple[list[str], Table]:
    named = sounds_of_labels(corpus.phone_labels, phone_set)
    sounds, phones = [PAUSE, *sorted(set(named))], corpus.phones
    # Phones touch if they meet within a millisecond.
    offsets = np.cumsum([0, *(int(recording.duration * 1000) + 1 for recording in corpus.recordings)])
    segments = Segments.of(corpus, Timeline(0.001, offsets, offsets[1:]), numbers_of(named, sounds))
    tokens = np.empty(len(phones), TOKEN)
    tokens["instance"], tokens["recording"] = phones["word"], corpus.words["recording"][phones["word"]]
    tokens["sound"], (tokens["left"], tokens["right"]) = segments.sounds, segments.neighbours()
    tokens["start"], tokens["duration"], tokens["value"] = phones["start"], phones["end"] - phones["start"], np.nan
    return sounds, tokens
