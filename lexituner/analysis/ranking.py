"""How pronunciations stand against the rest of the corpus: their z-scores and their chances of needing repair."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lexituner.analysis.word_scores import PronunciationScores
from lexituner.arrays import FloatArray, Table
from lexituner.ranking.lessons import Lessons
from lexituner.ranking.odds import CAUSES, Prevalence
from lexituner.ranking.suspects import BestProposal, Suspect
from lexituner.scoring.triphones import OUTLYING, Populations, ZScores


@dataclass(frozen=True, eq=False)
class Ranking:
    """`cells` number the `rows` from 0, and `populations` and `prevalence` are those of the whole corpus."""

    rows: list[PronunciationScores]
    cells: Table
    populations: Populations
    prevalence: Prevalence
    lessons: Lessons | None = None
    _untaught: "Ranking | None" = None

    def taught(self, lessons: Lessons) -> "Ranking":
        return replace(self, lessons=lessons, _untaught=self) if lessons.nats else self

    @cached_property
    def shifts(self) -> FloatArray:
        """(rows,) nats by which the reviewers' verdicts move each one's odds."""
        if (lessons := self.lessons) is None:
            return np.zeros(len(self.rows))
        return np.array([lessons.shift(*row[:2], row.weighed.phones) if row.weighed else 0.0 for row in self.rows])

    @cached_property
    def z_scores(self) -> ZScores:
        if self._untaught:
            return self._untaught.z_scores
        numbers = {row.word: place for place, row in enumerate(self.rows)}
        words = np.array([numbers[row.word] for row in self.rows], np.int64)
        lengths = np.array([len(row.phones) for row in self.rows], np.int64)
        return ZScores.of(self.cells, words, lengths, self.populations)

    @cached_property
    def figures(self) -> dict[str, FloatArray]:
        """For each row, all that suspects can be ordered by."""
        if self._untaught:
            return self._untaught.figures | {"score": self.prevalence.moved(self.shifts).scores(self._untaught._causes)}
        z, classic = self.z_scores.lowest()
        npost = np.array([row.npost for row in self.rows])
        return {"score": self.prevalence.scores(self._causes), "z": z, "z-classic": classic, "npost": npost}

    @cached_property
    def _causes(self) -> FloatArray:
        return causes_of(self.rows)

    def suspects(self, places: Sequence[int]) -> list[Suspect]:
        first, outlying = self.z_scores.first, dict[int, tuple[int, ...]]()
        slots = np.flatnonzero(self.z_scores.z < OUTLYING)
        owners = np.searchsorted(first, slots, side="right") - 1
        for owner, position in zip(owners.tolist(), (slots - first[owners]).tolist(), strict=True):
            outlying[owner] = (*outlying.get(owner, ()), position)
        figures = zip(*(self.figures[name][list(places)].tolist() for name in ("score", "z", "z-classic")), strict=True)
        rows = [self.rows[place] for place in places]
        best = BestProposal.of_each([row.weighed for row in rows], self.prevalence, self.shifts[list(places)])
        return [
            Suspect(*row[:5], score, z, classic, row.npost, outlying.get(place, ()), proposal)
            for place, row, (score, z, classic), proposal in zip(places, rows, figures, best, strict=True)
        ]


def causes_of(rows: Sequence[PronunciationScores]) -> FloatArray:
    """(rows, CAUSES) log odds against each. They are −∞ for one that has no usable instance."""
    unjudged = (-np.inf,) * len(CAUSES)
    return np.array([row.weighed.causes if row.weighed else unjudged for row in rows]).reshape(-1, len(CAUSES))
