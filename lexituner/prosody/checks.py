"""The checks of all spoken entries' marks: made once by the analysis, and again for each word that is edited."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lexituner.arrays import IntArray
from lexituner.corpus.concordance import Concordance
from lexituner.g2p.model import G2PModel
from lexituner.lexicon.entries import Lexicon, Phones
from lexituner.lexicon.marks import MarkNotation
from lexituner.lexicon.phones import PhoneSet
from lexituner.progress import Progress
from lexituner.prosody.judge import HeardMarks, MarkCheck, MarkJudge, Remarking
from lexituner.prosody.system import MarkSystem
from lexituner.prosody.weighing import Weighing


@dataclass(frozen=True, eq=False)
class MarkAnalysis:
    """`checks` has, for each spoken word, a row for each of its pronunciations: the phones, and a check or None.

    The rows are as JSON holds them, with only the best remarking, so that a project opens quickly.
    """

    system: MarkSystem
    heard: HeardMarks
    weighing: Weighing
    checks: dict[str, list[Any]]

    @classmethod
    def of(
        cls, judge: MarkJudge, spoken: Mapping[str, Sequence[Phones]], concordance: Concordance, progress: Progress
    ) -> "MarkAnalysis":
        trials = {
            word: [judge.trial(word, phones, spoken[word], concordance.instances_of(word)) for phones in spoken[word]]
            for word in progress.each(list(spoken))
        }
        weighing = Weighing.fit([trial.choice for each in trials.values() for trial in each if trial])
        checks = {
            word: [
                [" ".join(phones), trial and _packed(trial.check(weighing))]
                for phones, trial in zip(spoken[word], each, strict=True)
            ]
            for word, each in trials.items()
        }
        return cls(judge.system, judge.heard, weighing, checks)

    @classmethod
    def restored(cls, heard: HeardMarks, stored: Any) -> "MarkAnalysis":
        weighing = Weighing(np.array(stored["weights"]), stored["share"])
        return cls(MarkSystem.restored(stored["system"]), heard, weighing, stored["checks"])

    def stored(self) -> dict[str, Any]:
        weighing = {"weights": self.weighing.weights.tolist(), "share": self.weighing.share}
        return {"system": self.system.stored(), "checks": self.checks} | weighing


class MarkChecker:
    """Checks any pronunciation of a spoken word. `lexicon` and `phone_set` are those of the lexicon's file.

    `g2p` is called only for an entry that the analysis has not checked, or for further remarkings.
    """

    def __init__(
        self, analysis: MarkAnalysis, lexicon: Lexicon, phone_set: PhoneSet, g2p: Callable[[], G2PModel]
    ) -> None:
        self._analysis, self._lexicon, self._phone_set, self._g2p = analysis, lexicon, phone_set, g2p
        self._edited: dict[tuple[str, Phones, tuple[Phones, ...]], MarkCheck | None] = {}

    @property
    def kind(self) -> str:
        return "tone" if self._analysis.system.primary is None else "stress"

    def summary(
        self, word: str, phones: Phones, present: Sequence[Phones], concordance: Concordance
    ) -> MarkCheck | None:
        """As `check`, but at once, and perhaps with only the best remarking."""
        rows = self._analysis.checks.get(word, [])
        if phones in present and [row[0] for row in rows] == list(map(" ".join, present)):
            return _unpacked(rows[present.index(phones)][1])
        if (key := (word, phones, tuple(present))) not in self._edited:
            self._edited[key] = self.check(word, phones, present, concordance.instances_of(word))
        return self._edited[key]

    def check(self, word: str, phones: Phones, present: Sequence[Phones], instances: IntArray) -> MarkCheck | None:
        """Of one of the word's `present` pronunciations. None if it has no marks to judge, or none was heard."""
        trial = self._judge.trial(word, phones, present, instances)
        return trial.check(self._analysis.weighing) if trial else None

    def best_marked(self, word: str, phones: Phones, like: Phones, instances: IntArray) -> Phones:
        """A proposal for the entry `like`, with the tones that were heard on the syllables that it changes."""
        return self._judge.best_marked(word, phones, instances, self._analysis.weighing, like)

    @property
    def notation(self) -> MarkNotation:
        return self._judge.notation

    @cached_property
    def _judge(self) -> MarkJudge:
        notation = MarkNotation(self._phone_set, (entry.phones for entry in self._lexicon))
        return MarkJudge(notation, self._analysis.system, self._analysis.heard, self._g2p().marking_log_probabilities)


def _packed(check: MarkCheck) -> list[Any]:
    best = check.remarkings[0]
    return [check.probability, check.instances, " ".join(best.phones), *best[1:]]


def _unpacked(packed: list[Any] | None) -> MarkCheck | None:
    if packed is None:
        return None
    probability, instances, phones, *figures = packed
    return MarkCheck(probability, instances, [Remarking(tuple(phones.split(" ")), *figures)])
