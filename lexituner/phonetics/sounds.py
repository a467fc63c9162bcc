"""The sounds of the language: each phone's figures, and every instance of a vowel, a tone or a duration as a point."""

import unicodedata
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.lexicon import chart
from lexituner.lexicon.features import to_ipa
from lexituner.lexicon.marks import MarkNotation, writes_marks
from lexituner.phonetics.measurements import Measurements, medians

CONTOUR = np.linspace(0.1, 0.9, 9)
"""The shares of a vowel's length at which its pitch is taken."""
FAR = 3.5
"""Robust standard deviations from its kind, beyond which a point stands out."""
UNMARKED = "none"
_SD_OF_MAD = 1.4826
_FEWEST = 5


class Sound(NamedTuple):
    """`duration` in seconds, and `f1` and `f2` in hertz, are medians. `place` is empty for what is not in the chart."""

    phone: str
    ipa: str
    manner: str
    place: str
    instances: int
    duration: float
    f1: float
    f2: float


class Points(NamedTuple):
    """Instances in a plane. `phones` are rows of the corpus, and `groups` places in `names`.

    `centres` is (names, 2), `spreads` likewise, and `distances` is each point's from its centre, in spreads.
    """

    phones: IntArray
    xy: FloatArray
    groups: IntArray
    names: list[str]
    centres: FloatArray
    spreads: FloatArray
    distances: FloatArray

    @classmethod
    def of(cls, phones: IntArray, xy: FloatArray, groups: IntArray, names: list[str]) -> "Points":
        known = ~np.isnan(xy).any(axis=1)
        used, groups = np.unique(groups[known], return_inverse=True)
        xy, count = xy[known].astype(float), len(used)
        centres = np.column_stack([medians(groups, values, count) for values in xy.T])
        apart = np.abs(xy - centres[groups])
        spreads = _SD_OF_MAD * np.column_stack([medians(groups, values, count) for values in apart.T])
        # Durations come in steps, so more than half of a phone's may be the same.
        least = 0.25 * spreads.max(axis=0, initial=0) + 1e-9
        distances = np.hypot(*(apart / np.maximum(spreads, least)[groups]).T) * (np.bincount(groups) >= _FEWEST)[groups]
        return cls(phones[known], xy, groups, [names[each] for each in used.tolist()], centres, spreads, distances)

    def bounds(self) -> FloatArray:
        """(2, 2) least and greatest values to show. A few wild points must not squeeze all others together."""
        low, high = np.percentile(self.xy, [0.3, 99.7], axis=0)
        low, high = np.minimum(low, self.centres.min(axis=0)), np.maximum(high, self.centres.max(axis=0))
        return np.array([low, high]) + np.outer([-1, 1], 0.06 * (high - low) + 0.1)


class Tones(NamedTuple):
    """`points` are each syllable's mean pitch and its rise. `contours` is (points, CONTOUR), and `typical` has each
    tone's median. All are in semitones above the speaker's usual pitch.
    """

    points: Points
    contours: FloatArray
    typical: FloatArray


def name_of_mark(mark: str) -> str:
    """An accent is hard to see or type without its letter, so it goes by its name, such as "acute"."""
    names = (
        unicodedata.name(sign).lower().removeprefix("combining ") if unicodedata.combining(sign) else sign
        for sign in mark
    )
    return "".join(names).replace(" accent", "").replace(" ", "-") or UNMARKED


@dataclass(frozen=True, eq=False)
class Sounds:
    """Of one speaker, or with None of all. Instances that are set aside do not count."""

    measured: Measurements
    speaker: str | None = None

    @cached_property
    def _chosen(self) -> BoolArray:
        return self.measured.spoken.said_by(self.speaker)

    @cached_property
    def table(self) -> list[Sound]:
        """In the order of the chart, with the vowels last."""
        measured, spoken = self.measured, self.measured.spoken
        phone_set, groups, count = spoken.snapshot.phone_set, spoken.sound[self._chosen], len(spoken.sounds)
        cells, order = chart.cells(phone_set.sounds), [*chart.manners(), "other", "vowel", *chart.places(), ""]
        columns = spoken.duration, *np.where(measured.is_vowel[spoken.sound], measured.hertz[:, 1:3].T, np.nan)
        figures = [medians(groups, each[self._chosen].astype(float), count).tolist() for each in columns]
        found = [
            Sound(
                sound,
                to_ipa((sound,), phone_set) or "",
                *(("vowel", "") if vowel else cells.get(sound, ("other", ""))),
                *own,
            )
            for sound, vowel, *own in zip(
                spoken.sounds, measured.is_vowel, np.bincount(groups, minlength=count).tolist(), *figures, strict=True
            )
        ]
        return sorted((each for each in found if each.instances), key=lambda each: list(map(order.index, each[2:4])))

    def vowels(self, *, normalised: bool = False) -> Points:
        """By F2 and F1."""
        measured, spoken = self.measured, self.measured.spoken
        rows = np.flatnonzero(self._chosen & measured.is_vowel[spoken.sound])
        formants = measured.normalised if normalised else measured.hertz[:, 1:3]
        return Points.of(rows, formants[rows, ::-1], spoken.sound[rows], spoken.sounds)

    def durations(self) -> Points:
        """By the phone's place in `table`, and the log of its milliseconds."""
        spoken, names = self.measured.spoken, [each.phone for each in self.table]
        rows = np.flatnonzero(self._chosen)
        groups = np.array([names.index(each) if each in names else -1 for each in spoken.sounds])[spoken.sound[rows]]
        return Points.of(
            rows, np.column_stack([groups, np.log(np.maximum(1000 * spoken.duration[rows], 1))]), groups, names
        )

    def tones(self) -> Tones | None:
        """Or stresses. None if the lexicon marks neither."""
        measured, spoken = self.measured, self.measured.spoken
        if not writes_marks(spoken.snapshot.phone_set):
            return None
        rows, marks = self._syllables()
        contours = 12 * np.log2(measured.at(rows, CONTOUR)[..., 0] / measured.usual_pitch[spoken.speaker[rows], None])
        voiced = np.isfinite(contours).sum(axis=1) > len(CONTOUR) // 2
        rows, contours, (names, groups) = rows[voiced], contours[voiced], np.unique(marks[voiced], return_inverse=True)
        heights, times = np.nanmean(contours, axis=1), np.where(np.isnan(contours), np.nan, CONTOUR)
        times -= np.nanmean(times, axis=1, keepdims=True)
        rises = np.nansum(times * contours, axis=1) / np.nansum(times**2, axis=1)
        points = Points.of(rows, np.column_stack([rises, heights]), groups, list(map(name_of_mark, names.tolist())))
        return Tones(points, contours, np.column_stack([medians(groups, each, len(names)) for each in contours.T]))

    def _syllables(self) -> tuple[IntArray, Table]:
        """The row of each nucleus, and its mark."""
        corpus = self.measured.spoken.corpus
        notation, labels = MarkNotation(self.measured.spoken.snapshot.phone_set), corpus.phones["label"].tolist()
        read, rows, marks = {}, list[int](), list[str]()
        for first, count in corpus.words[np.unique(corpus.phones["word"][self._chosen])][["first", "count"]].tolist():
            if (key := tuple(labels[first : first + count])) not in read:
                read[key] = notation.read([corpus.phone_labels[label] for label in key])
            rows += [first + nucleus for nucleus in read[key].nuclei]
            marks += read[key].marks
        return np.array(rows, np.int64), np.array(marks, str)
