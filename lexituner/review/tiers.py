"""One recording's words and phones, arranged so that any stretch of it can be drawn at once."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Table, spans
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.segments import NO_SOUND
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


def tiers(corpus: Corpus, evidence: Evidence | None, recording: int, measure: str) -> Tiers:
    """As re-aligned to the lexicon as it stands. Without evidence, as the aligner left them, and with no values."""
    instances = np.array(corpus.instances_in(recording), np.int64)
    own = Corpus.of([(evidence or corpus).alignment(recording)])
    owners = own.phones["word"]
    values, sounds = np.full(len(owners), np.nan), np.full(len(owners), NO_SOUND)
    aside = evidence.set_aside[instances] if evidence else np.zeros(len(instances), np.int8)
    sample = _scored(evidence, _sample(len(corpus.words)), measure) if evidence else np.zeros(0, PLACED)
    if evidence:
        placed = _scored(evidence, instances, measure)
        words = own.words[np.searchsorted(instances, placed["instance"])]
        kept = placed["position"] < words["count"]
        rows = (words["first"] + placed["position"])[kept]
        values[rows], sounds[rows] = placed["value"][kept], placed["sound"][kept]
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
