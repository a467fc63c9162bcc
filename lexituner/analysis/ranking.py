"""How pronunciations stand against the rest of the corpus: their z-scores and their chances of needing repair."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.analysis.word_scores import PronunciationScores
from lexituner.arrays import FloatArray, Table
from lexituner.scoring import ranking
from lexituner.scoring.ranking import Suspect
from lexituner.scoring.triphones import OUTLYING, Populations, ZScores


@dataclass(frozen=True, eq=False)
class Ranking:
    """`cells` number the `rows` from 0, and `populations` are those of the whole corpus."""

    rows: list[PronunciationScores]
    cells: Table
    populations: Populations

    @cached_property
    def z_scores(self) -> ZScores:
        numbers = {row.word: place for place, row in enumerate(self.rows)}
        words = np.array([numbers[row.word] for row in self.rows], np.int64)
        lengths = np.array([len(row.phones) for row in self.rows], np.int64)
        return ZScores.of(self.cells, words, lengths, self.populations)

    @cached_property
    def figures(self) -> dict[str, FloatArray]:
        """For each row, all that suspects can be ordered by."""
        z, classic = self.z_scores.lowest()
        npost = np.array([row.npost for row in self.rows])
        odds = np.array([row.best_proposal.odds if row.best_proposal else -np.inf for row in self.rows])
        return {"score": ranking.chances(odds), "z": z, "z-classic": classic, "npost": npost}

    def suspects(self, places: Sequence[int]) -> list[Suspect]:
        first, outlying = self.z_scores.first, dict[int, tuple[int, ...]]()
        slots = np.flatnonzero(self.z_scores.z < OUTLYING)
        owners = np.searchsorted(first, slots, side="right") - 1
        for owner, position in zip(owners.tolist(), (slots - first[owners]).tolist(), strict=True):
            outlying[owner] = (*outlying.get(owner, ()), position)
        figures = zip(*(self.figures[name][list(places)].tolist() for name in ("score", "z", "z-classic")), strict=True)
        return [
            Suspect(*row[:5], score, z, classic, row.npost, outlying.get(place, ()), row.best_proposal)
            for place, row, (score, z, classic) in zip(places, (self.rows[p] for p in places), figures, strict=True)
        ]
