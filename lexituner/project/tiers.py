"""One recording's words, phones and posteriors, arranged so that any stretch of it can be drawn at once."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Table, spans
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import Posteriors
from lexituner.corpus.segments import NO_SOUND
from lexituner.lexicon.features import distances, is_vowel
from lexituner.project.census import sign_of
from lexituner.scoring.confidence import confidence
from lexituner.scoring.hearing import PLACED, word_means
from lexituner.scoring.screening import REASONS

if TYPE_CHECKING:
    from lexituner.project.evidence import Evidence

POOR = 0.05
"""An interval fits poorly if no more than this share of the corpus fits worse."""
_SAMPLE, _RUN = 100, 30
"""The corpus is stood in for by so many runs of so many words: the slower measures take seconds an hour."""
_BLOCK = 1 << 14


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


def tiers(corpus: Corpus, evidence: "Evidence | None", recording: int, measure: str) -> Tiers:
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


def _scored(evidence: "Evidence", instances: IntArray, measure: str) -> Table:
    table = evidence.phone_table()
    first, last = np.searchsorted(table["instance"], [instances, instances + 1])
    placed = table[spans(first, last - first)]
    placed["value"] = confidence(evidence.hearing.cutter, measure, placed["sound"], placed["start"], placed["end"])
    return placed


def _share_worse(values: FloatArray, usual: FloatArray, measure: str) -> FloatArray:
    sign = sign_of(measure)
    usual = np.sort(sign * usual[np.isfinite(usual)])
    return np.where(np.isnan(values), np.nan, np.searchsorted(usual, sign * values) / max(len(usual), 1))


@dataclass(frozen=True, eq=False)
class Posteriorgram:
    """`layers[0]` is (frames, sounds), with 255 for certainty. Each next layer has the higher of two rows of the last.

    `order` lists the sounds for display: silence, the vowels and then the consonants, similar ones together.
    """

    frame_shift: float
    sounds: list[str]
    order: IntArray
    layers: list[IntArray]

    @classmethod
    def of(cls, posteriors: Posteriors, recording: int) -> "Posteriorgram | None":
        """None if the recording has no posteriors."""
        first, last = int(posteriors.offsets[recording]), int(posteriors.ends[recording])
        if first == last:
            return None
        blocks = (posteriors.probabilities(start, min(start + _BLOCK, last)) for start in range(first, last, _BLOCK))
        layers: list[IntArray] = [np.concatenate([(block * 255 + 0.5).astype(np.uint8) for block in blocks])]
        while len(finer := layers[-1]) > 1:
            layers.append(finer[::2].copy())
            np.maximum(layers[-1][: len(finer) // 2], finer[1::2], out=layers[-1][: len(finer) // 2])
        return cls(posteriors.frame_shift, posteriors.sounds, _similar_together(posteriors.sounds), layers)

    def between(self, start: float, end: float, most: int) -> tuple[float, float, IntArray]:
        """About `most` steps or fewer that cover a span: when they begin, their length, and (steps, sounds)."""
        depth = int(np.clip(np.ceil(np.log2((end - start) / self.frame_shift / most)), 0, len(self.layers) - 1))
        step = self.frame_shift * 2**depth
        first = int(start / step)
        return first * step, step, self.layers[depth][first : int(np.ceil(end / step))]

    def likeliest(self, start: float, end: float) -> tuple[int, float]:
        """The sound with the most probability in a span, and the time of its centre of gravity."""
        first = round(start / self.frame_shift)
        frames = self.layers[0][first : round(end / self.frame_shift)]
        sound = int(frames.sum(axis=0).argmax())
        middle = (np.arange(len(frames)) + 0.5) @ frames[:, sound] / max(frames[:, sound].sum(), 1)
        return sound, float(first + middle) * self.frame_shift


def _similar_together(sounds: list[str]) -> IntArray:
    """Each sound is followed by the nearest that is left, and a vowel by a vowel while there is one."""
    vowels = is_vowel(sounds[1:])
    apart = distances(sounds[1:]) + ~vowels
    order = [int(vowels.argmax())]
    while len(order) < len(vowels):
        apart[:, order[-1]] = np.inf
        order.append(int(apart[order[-1]].argmin()))
    return np.array([-1, *order]) + 1
