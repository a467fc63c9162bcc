"""One recording's words and phones, arranged so that any stretch of it can be drawn at once."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Table, spans
from lexituner.corpus.alignment import Alignment
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.segments import NO_SOUND
from lexituner.corpus.sounds import SoundNumbers, sounds_of_labels
from lexituner.review.corpus_stats import sign_of
from lexituner.review.evidence import Evidence
from lexituner.scoring.confidence import confidence
from lexituner.scoring.scored_alignment import PLACED, word_means
from lexituner.scoring.screening import REASONS

POOR = 0.05
"""An interval fits poorly if no more than this share of the corpus fits worse."""
_SAMPLE, _RUN = 100, 30
"""The corpus is stood in for by so many runs of so many words: the slower measures take seconds an hour."""


class Span(NamedTuple):
    """`worse` is the share of the corpus's words, or phones, that fit worse than this one."""

    instance: int
    label: str
    start: float
    end: float
    value: float
    worse: float
    set_aside: str


@dataclass(frozen=True, eq=False)
class Tier:
    """The fields of `Span` as columns, in order of time. `sounds` indexes the posteriors' sounds, or is NO_SOUND."""

    instances: IntArray
    labels: list[str]
    starts: FloatArray
    ends: FloatArray
    values: FloatArray
    worse: FloatArray
    aside: IntArray
    sounds: IntArray

    def span(self, place: int) -> Span:
        figures = (float(column[place]) for column in (self.starts, self.ends, self.values, self.worse))
        start, end, value, worse = figures
        return Span(
            int(self.instances[place]), self.labels[place], start, end, value, worse, REASONS[self.aside[place]]
        )

    def spans(self) -> list[Span]:
        return [self.span(place) for place in range(len(self.labels))]

    def worst_first(self, measure: str) -> list[Span]:
        """Those without a value come last, in order of time."""
        return [self.span(place) for place in np.argsort(sign_of(measure) * self.values, kind="stable").tolist()]

    def within(self, start: float, end: float) -> slice:
        return slice(int(np.searchsorted(self.ends, start, "right")), int(np.searchsorted(self.starts, end)))

    def at(self, time: float) -> Span | None:
        place = int(np.searchsorted(self.ends, time, "right"))
        return self.span(place) if place < len(self.labels) and self.starts[place] <= time else None

    def pooled(self, start: float, end: float, seconds: float) -> tuple[FloatArray, FloatArray]:
        """Where each step of so many seconds that holds an interval begins, and the mean of `worse` in it."""
        shown = self.within(start, end)
        steps, groups = np.unique((self.starts[shown] + self.ends[shown]) // (2 * seconds), return_inverse=True)
        return steps * seconds, word_means(groups, self.worse[shown], len(steps))


class Tiers(NamedTuple):
    words: Tier
    phones: Tier


def tiers(
    corpus: Corpus, evidence: Evidence | None, recording: int, measure: str, alignment: Alignment | None = None
) -> Tiers:
    """Of this `alignment`, or else as the recording now stands. Without evidence they have no values.

    A word that the analysis does not know yet has the instance that was in its place.
    """
    said = corpus.instances_in(recording)
    own = Corpus.of([alignment or (evidence or corpus).alignment(recording)])
    owners, instances = own.phones["word"], np.array(said, np.int64)
    if len(own.words) != len(said):
        middles = (own.words["start"] + own.words["end"]) / 2
        instances = instances[corpus.words["end"][said.start : said.stop].searchsorted(middles).clip(max=len(said) - 1)]
    values, sounds = np.full(len(owners), np.nan), np.full(len(owners), NO_SOUND)
    aside = evidence.set_aside[instances] if evidence else np.zeros(len(instances), np.int8)
    sample = _scored(evidence, _sample(len(corpus.words)), measure) if evidence else np.zeros(0, PLACED)
    if evidence:
        posteriors, phone_set = evidence.posteriors, evidence.snapshot.phone_set
        numbers = SoundNumbers(posteriors.sounds, phone_set).of(sounds_of_labels(own.phone_labels, phone_set))
        sounds = np.array(numbers, np.int32)[own.phones["label"]]
        starts, ends = (posteriors.rows(np.full(len(owners), recording), own.phones[edge]) for edge in ("start", "end"))
        values = confidence(evidence.scored.cutter, measure, sounds, starts, ends).astype(float)
    means = word_means(owners, values, len(instances))
    worse_words = _share_worse(means, word_means(sample["instance"], sample["value"], 0), measure)
    worse_phones = _share_worse(values, sample["value"], measure)
    return Tiers(
        Tier(
            instances, *_intervals(own.words, own.word_labels), means, worse_words, aside, np.full(len(means), NO_SOUND)
        ),
        Tier(instances[owners], *_intervals(own.phones, own.phone_labels), values, worse_phones, aside[owners], sounds),
    )


def _intervals(table: Table, labels: list[str]) -> tuple[list[str], FloatArray, FloatArray]:
    return [labels[label] for label in table["label"].tolist()], table["start"].copy(), table["end"].copy()


def _sample(count: int) -> IntArray:
    starts = np.linspace(0, count, _SAMPLE, endpoint=False).astype(np.int64)
    return np.unique(np.minimum(spans(starts, np.full(_SAMPLE, _RUN)), count - 1))


def _scored(evidence: Evidence, instances: IntArray, measure: str) -> Table:
    table = evidence.phone_table()
    first, last = np.searchsorted(table["instance"], [instances, instances + 1])
    placed = table[spans(first, last - first)]
    placed["value"] = confidence(evidence.scored.cutter, measure, placed["sound"], placed["start"], placed["end"])
    return placed


def _share_worse(values: FloatArray, usual: FloatArray, measure: str) -> FloatArray:
    sign = sign_of(measure)
    usual = np.sort(sign * usual[np.isfinite(usual)])
    return np.where(np.isnan(values), np.nan, np.searchsorted(usual, sign * values) / max(len(usual), 1))
