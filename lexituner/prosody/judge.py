"""Holding an entry's stress or tone against what was heard in its instances, and against its spelling."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from lexituner.arrays import BoolArray, FloatArray, IntArray, spread
from lexituner.corpus.corpus import Corpus
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.marks import MarkNotation, Marks
from lexituner.prosody.system import MarkSystem
from lexituner.prosody.weighing import Choice, Weighing, evidence

_MOST_INSTANCES = 50
_SAME_SPEAKER = 0.2
"""The assumed correlation between two instances of one speaker."""
_FLOOR = 0.01
"""Added to each posterior, since a misaligned syllable says nothing about its mark."""
_MOST_REMARKINGS = 5
_GUESSED_STRESS = 0.4
"""Of wrong stresses, the share that was guessed from the spelling, which therefore speaks for them."""


class Remarking(NamedTuple):
    """An entry's sounds with other marks, and the `probability` that these are the right ones.

    `gain` is the mean by which the audio prefers them, in nats per instance. They `win` in so many instances.
    """

    phones: Phones
    probability: float
    gain: float
    wins: int


class MarkCheck(NamedTuple):
    """`probability` is that a tone or the primary stress is wrong. `remarkings` are best first."""

    probability: float
    instances: int
    remarkings: list[Remarking]


@dataclass(frozen=True, eq=False)
class HeardMarks:
    """`log_posteriors` is (syllables, `system.marks`). Instance i has the rows `bounds[i] : bounds[i + 1]`.

    `label_sounds` names the sound of each of the corpus's phone labels. `usable` says which instances count.
    """

    corpus: Corpus
    label_sounds: list[str]
    usable: BoolArray
    bounds: IntArray
    log_posteriors: FloatArray

    def rows(self, instances: IntArray, syllables: int) -> tuple[IntArray, IntArray]:
        """A sample of the usable instances that have so many syllables, and their (instances, syllables) rows."""
        fitting = instances[self.usable[instances] & (self.bounds[instances + 1] - self.bounds[instances] == syllables)]
        fitting = spread(fitting, _MOST_INSTANCES)
        return fitting, self.bounds[fitting, None] + np.arange(syllables)

    def nearest(self, instances: IntArray, variants: Sequence[Phones]) -> IntArray:
        """Return (variants, instances) edit distances between some strings of sounds and the aligned ones."""
        words, labels = self.corpus.words[instances], self.corpus.phones["label"]
        aligned = [
            [self.label_sounds[label] for label in labels[first : first + count].tolist()]
            for first, count in zip(words["first"].tolist(), words["count"].tolist(), strict=True)
        ]
        return np.array([[Levenshtein.distance(sounds, each) for each in aligned] for sounds in variants], np.int64)


class Trial(NamedTuple):
    """An entry and its other markings, the entry first. `heard` is (markings, instances) log posteriors."""

    markings: list[Phones]
    heard: FloatArray
    choice: Choice

    def check(self, weighing: Weighing) -> MarkCheck:
        chances, gains = weighing.chances(self.choice), self.heard - self.heard[0]
        wrong = np.flatnonzero(~self.choice.agrees)
        remarkings = [
            Remarking(self.markings[row], float(chances[row]), float(gains[row].mean()), int((gains[row] > 0).sum()))
            for row in wrong[np.argsort(-chances[wrong], kind="stable")][:_MOST_REMARKINGS].tolist()
        ]
        return MarkCheck(float(chances[wrong].sum()), gains.shape[1], remarkings)


@dataclass(frozen=True, eq=False)
class MarkJudge:
    """`spelling(word, pronunciations)` gives their log probabilities, with the word's own entries left out."""

    notation: MarkNotation
    system: MarkSystem
    heard: HeardMarks
    spelling: Callable[[str, list[Phones]], FloatArray]

    def trial(self, word: str, phones: Phones, present: Sequence[Phones], instances: IntArray) -> Trial | None:
        """Of one of a word's `present` pronunciations, given all its instances. None if nothing can be said."""
        marks = self.notation.read(phones).marks
        if not self.system.can_judge(marks):
            return None
        instances, rows = self.heard.rows(instances, len(marks))
        others = [other for other in present if other != phones]
        if others and len(instances):
            own = self._are_own(phones, others, instances, rows)
            instances, rows = instances[own], rows[own]
        if not len(instances):
            return None
        # What the word has already, as a variant, is neither a repair nor a sign that this entry is wrong.
        gist = self.system.gist
        taken = frozenset().union(*(gist(self.notation.read(other).marks) for other in others)) - gist(marks)
        marked = (each for each in self.system.other_markings(marks) if not gist(each) & taken)
        markings = {marks: phones} | {each: new for each in marked if (new := self.notation.write(phones, each))}
        agrees = np.array([bool(gist(marking) & gist(marks)) for marking in markings])
        if agrees.all():
            return None
        heard, alternatives = self._heard(list(markings), rows), frozenset().union(*map(gist, markings)) - gist(marks)
        weighed = self._evidence(word, markings, heard, instances)
        choice = Choice(weighed, agrees, len(alternatives), 0 if self.system.primary is None else _GUESSED_STRESS)
        return Trial(list(markings.values()), heard, choice)

    def best_marked(self, word: str, phones: Phones, instances: IntArray, weighing: Weighing, like: Phones) -> Phones:
        """A proposal with the likeliest tones on those of its syllables whose sounds differ from the entry `like`.

        Where its sounds depart from the spelling, so may its tones. They are then chosen by ear, and by how often the
        lexicon has each on such a syllable.
        """
        notation, marks = self.notation, self.notation.read(phones).marks
        ours, theirs = notation.syllables(phones), notation.syllables(like)
        instances, rows = self.heard.rows(instances, len(marks))
        if self.system.primary is not None or not len(instances) or len(theirs) != len(ours):
            return phones
        for place in (place for place, syllable in enumerate(ours) if syllable != theirs[place]):
            options = [(*marks[:place], mark, *marks[place + 1 :]) for mark in self.system.marks]
            markings = {marks: phones} | {each: new for each in options if (new := notation.write(phones, each))}
            weighed = self._evidence(word, markings, self._heard(list(markings), rows), instances)
            scores, (entry, *proposed) = weighed @ weighing.weights, self.spelling(word, [like, *markings.values()])
            if max(proposed) < entry:
                counts = np.array([notation.usage[ours[place], marking[place]] for marking in markings])
                scores = weighed[:, 0] * weighing.weights[0] + np.log(counts + 0.5)
            marks, phones = list(markings.items())[int(scores.argmax())]
        return phones

    def _evidence(self, word: str, markings: dict[Marks, Phones], heard: FloatArray, instances: IntArray) -> FloatArray:
        corpus = self.heard.corpus
        speakers = corpus.recording_speakers[corpus.words["recording"][instances]]
        shares = 1 / (1 + _SAME_SPEAKER * (np.bincount(speakers)[speakers] - 1))
        spelling = self.spelling(word, list(markings.values()))
        return evidence(heard @ shares / shares.sum(), float(shares.sum()), spelling)

    def _are_own(self, phones: Phones, others: list[Phones], instances: IntArray, rows: IntArray) -> BoolArray:
        """Each instance goes to the variants with the nearest sounds, and among them to those whose marks fit best."""
        variants = [phones, *others]
        misfit = 1000.0 * self.heard.nearest(instances, [self.notation.segments(each) for each in variants])
        for row, variant in enumerate(variants):
            marks = self.notation.read(variant).marks
            misfit[row] -= self._heard([marks], rows)[0] if len(marks) == rows.shape[1] else -100
        return misfit[0] <= misfit.min(axis=0)

    def _heard(self, markings: list[Marks], rows: IntArray) -> FloatArray:
        """(markings, instances) log posteriors, summed over the syllables."""
        columns = np.array([[self._columns.get(mark, 0) for mark in marks] for marks in markings])
        floored = np.log(np.exp(self.heard.log_posteriors[rows]) + _FLOOR)
        return floored[:, np.arange(rows.shape[1]), columns].sum(axis=2).T

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {mark: column for column, mark in enumerate(self.system.marks)}
