"""Single instances as they now stand: who says them, where their phones lie, and how well those fit."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from lexituner.analysis.second_pass import Scores
from lexituner.arrays import FloatArray, IntArray, Table
from lexituner.corpus.alignment import Alignment, Interval
from lexituner.corpus.corpus import Corpus
from lexituner.lexicon.entries import NO_SENSE, Phones, Sense
from lexituner.lexicon.speech_rules import Speaking
from lexituner.scoring.confidence import MEASURES, confidence
from lexituner.scoring.screening import REASONS

_CONTEXT_WORDS = 4
_COMPETITORS = 3
_COMPETITOR_PEAK = 0.35
_AROUND = 0.35
"""Seconds of posteriors shown on either side of an instance."""


@dataclass(frozen=True, slots=True)
class Instance:
    """`phones` is empty if the lexicon lacks the word. `set_aside` is why it is no evidence, or empty.

    `sense` is the homograph that it was given, or else the first that has its phones.
    """

    index: int
    word: str
    phones: Phones
    recording: int
    speaker: str
    start: float
    end: float
    before: str
    after: str
    npost: float
    set_aside: str
    sense: Sense = NO_SENSE


@dataclass(frozen=True, eq=False)
class Fit:
    """A pronunciation aligned to an instance, with each of MEASURES for each phone and for the word."""

    phones: Phones
    intervals: list[Interval]
    confidence: dict[str, FloatArray]
    word_confidence: dict[str, float]
    start: float
    end: float


def unjudged(corpus: Corpus, word: str, indices: IntArray) -> list[Instance]:
    """Instances of a word in a project that has alignments, but no speech to judge them by."""
    places = zip(indices.tolist(), _places(corpus, indices), strict=True)
    return [Instance(index, word, (), *place, np.nan, "") for index, place in places]


def _places(corpus: Corpus, indices: IntArray) -> Iterator[tuple[int, str, float, float, str, str]]:
    """The fields of each `Instance` from `recording` to `after`."""
    words, labels = corpus.words[indices], corpus.word_labels
    around = indices[:, None] + np.arange(-_CONTEXT_WORDS, _CONTEXT_WORDS + 1)
    inside = np.clip(around, 0, len(corpus.words) - 1)
    near = (around == inside) & (corpus.words["recording"][inside] == words["recording"][:, None])
    contexts = np.where(near, corpus.words["label"][inside], -1).tolist()
    for (recording, start, end), context in zip(words[["recording", "start", "end"]].tolist(), contexts, strict=True):
        before = " ".join([labels[label] for label in context[:_CONTEXT_WORDS] if label >= 0])
        after = " ".join([labels[label] for label in context[_CONTEXT_WORDS + 1 :] if label >= 0])
        yield recording, corpus.speaker_names[recording], start, end, before, after


class InstanceReader:
    def __init__(self, scores: Scores) -> None:
        self._scores, self._scored = scores, scores.speech.scored
        self._corpus, self._posteriors = self._scored.corpus, self._scored.posteriors

    def instances(self, indices: IntArray) -> list[Instance]:
        table, word_of = self._scores.table, self._scores.concordance.word_of
        columns = indices, table.said[indices], table.npost[indices], self._scores.aside[indices]
        listed, found = zip(*(column.tolist() for column in columns), strict=True), []
        for (index, said, npost, aside), place in zip(listed, _places(self._corpus, indices), strict=True):
            word, phones = table.rows[said][:2] if said >= 0 else (word_of(index), ())
            found.append(Instance(index, word, phones, *place, npost, REASONS[aside]))
        return found

    def fit(self, index: int, phones: Phones | None, measures: Iterable[str] = MEASURES) -> Fit | None:
        instances = np.array([index])
        standing = self._standing(index)
        if phones and phones != standing:
            placed = self._scored.realigned(instances, self._scores.numbers.of(phones))[0][0]
        else:
            phones, placed = standing, self._scores.placed(instances)
        if not phones or np.isnan(placed["value"]).all():
            return None
        return self._fit(
            phones, self._intervals(index, phones, placed), (placed["sound"], placed["start"], placed["end"]), measures
        )

    def refitted(self, fit: Fit, index: int, intervals: list[Interval]) -> Fit:
        """The same phones between other boundaries."""
        if len(intervals) != len(fit.phones):
            return fit
        recordings = np.full(len(intervals), self._corpus.words["recording"][index])
        starts, ends = (
            self._posteriors.rows(recordings, np.array([each[edge] for each in intervals])) for edge in (0, 1)
        )
        labelled = [each._replace(label=phone) for each, phone in zip(intervals, fit.phones, strict=True)]
        sounds = np.array(self._scores.numbers.of(fit.phones), np.int32)
        return self._fit(fit.phones, labelled, (sounds, starts, ends), fit.confidence)

    def _fit(
        self,
        phones: Phones,
        intervals: list[Interval],
        rows: tuple[IntArray, IntArray, IntArray],
        measures: Iterable[str],
    ) -> Fit:
        by_phone = {measure: confidence(self._scored.cutter, measure, *rows) for measure in measures}
        by_word = {measure: float(np.nanmean(values)) for measure, values in by_phone.items()}
        return Fit(phones, intervals, by_phone, by_word, intervals[0].start, intervals[-1].end)

    def traces(self, index: int, phones: Iterable[str]) -> tuple[FloatArray, dict[str, FloatArray]]:
        recording, sounds = int(self._corpus.words["recording"][index]), self._posteriors.sounds
        first, start, end, last = self._posteriors.seconds(recording, self._scored.edges[index, :4]).tolist()
        times, probabilities = self._posteriors.between(
            recording, min(first, start - _AROUND), max(last, end + _AROUND)
        )
        phones = list(phones)
        shown = dict(zip(phones, self._scores.numbers.of(phones), strict=True))
        within = probabilities[(times > start) & (times < end)]
        mass = np.where(within.max(axis=0, initial=0) > _COMPETITOR_PEAK, within.sum(axis=0), 0)
        mass[[0, *shown.values()]] = 0
        shown |= {sounds[other]: other for other in np.argsort(-mass)[:_COMPETITORS].tolist() if mass[other]}
        return times, {phone: probabilities[:, sound] for phone, sound in shown.items()}

    def alignment(self, recording: int, instances: range | None = None) -> Alignment:
        """Where a re-aligned word has moved its edge, the phone next to it gives way or follows."""
        table, corpus = self._scores.table, self._corpus
        instances = instances or corpus.instances_in(recording)
        spoken: list[list[Interval]] = []
        touching, moved = [], []
        for index in instances:
            said, word = int(table.said[index]), corpus.word(index)
            phones = corpus.phones_of(index) or [word._replace(label="spn")]
            again = said >= 0 and table.rows[said].realigned and self._scores.speech.aside[index] != 1
            if again := again and not self._is_by_rule(table.rows[said].phones, phones):
                phones = self._intervals(index, table.rows[said].phones, self._scores.placed(np.array([index])))
            touching.append(index > instances.start and corpus.word(index - 1).end >= word.start)
            spoken.append(phones)
            moved.append(again)
        for place in range(1, len(spoken)):
            last, first = spoken[place - 1][-1], spoken[place][0]
            if (moved[place] or moved[place - 1]) and (touching[place] or last.end > first.start):
                low, high = sorted([last.start + 0.001, first.end - 0.001])
                edge = min(max(first.start if moved[place] else last.end, low), high)
                spoken[place - 1][-1], spoken[place][0] = last._replace(end=edge), first._replace(start=edge)
        words = [
            Interval(phones[0].start, phones[-1].end, corpus.word(i).label)
            for i, phones in zip(instances, spoken, strict=True)
        ]
        return Alignment(corpus.recordings[recording], words, [phone for phones in spoken for phone in phones])

    def _is_by_rule(self, entry: Phones, aligned: list[Interval]) -> bool:
        """Whether the aligner chose a form that the rules of connected speech allow, which then stays as it is."""
        phone_set = self._scores.numbers.phone_set
        forms = Speaking(self._scores.table.rules, tuple(phone_set.sounds)).forms(
            phone_set.sounds_of(entry), None, None
        )
        return bool(forms.get(phone_set.sounds_of(each.label for each in aligned)))

    def _standing(self, index: int) -> Phones:
        table = self._scores.table
        return table.rows[table.said[index]].phones if table.said[index] >= 0 else ()

    def _intervals(self, index: int, phones: Phones, placed: Table) -> list[Interval]:
        recording = int(self._corpus.words["recording"][index])
        starts, ends = (self._posteriors.seconds(recording, placed[edge]).tolist() for edge in ("start", "end"))
        return list(map(Interval, starts, ends, phones))
