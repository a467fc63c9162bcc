"""How findings stand against the rest of the corpus: their z-scores and their chances of needing repair."""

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
    """`cells` number the `findings` from 0, and `populations` are those of the whole corpus."""

    findings: list[PronunciationScores]
    cells: Table
    populations: Populations

    @cached_property
    def z_scores(self) -> ZScores:
        numbers = {finding.word: place for place, finding in enumerate(self.findings)}
        words = np.array([numbers[finding.word] for finding in self.findings], np.int64)
        lengths = np.array([len(finding.phones) for finding in self.findings], np.int64)
        return ZScores.of(self.cells, words, lengths, self.populations)

    @cached_property
    def features(self) -> FloatArray:
        """`ranking.features` of each finding."""
        best_proposals = [
            finding.best_proposal[1:4] if finding.best_proposal else (-20, -20, 1) for finding in self.findings
        ]
        support, spelling, independent = np.array(best_proposals, float).reshape(-1, 3).T
        return ranking.features(support, spelling, independent, self.z_scores.lowest()[0])

    @cached_property
    def figures(self) -> dict[str, FloatArray]:
        """For each finding, all that suspects can be ordered by."""
        z, classic = self.z_scores.lowest()
        npost = np.array([finding.npost for finding in self.findings])
        return {"score": ranking.chances(self.features), "z": z, "z-classic": classic, "npost": npost}

    def suspects(self, places: Sequence[int]) -> list[Suspect]:
        first, outlying = self.z_scores.first, dict[int, tuple[int, ...]]()
        slots = np.flatnonzero(self.z_scores.z < OUTLYING)
        owners = np.searchsorted(first, slots, side="right") - 1
        for owner, position in zip(owners.tolist(), (slots - first[owners]).tolist(), strict=True):
            outlying[owner] = (*outlying.get(owner, ()), position)
        figures = zip(*(self.figures[name][list(places)].tolist() for name in ("score", "z", "z-classic")), strict=True)
        return [
            Suspect(*finding[:5], score, z, classic, finding.npost, outlying.get(place, ()), finding.best_proposal)
            for place, finding, (score, z, classic) in zip(
                places, (self.findings[p] for p in places), figures, strict=True
            )
        ]
