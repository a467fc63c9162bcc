"""What is known of every spoken pronunciation, kept up to date word by word."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.analysis.ranking import Ranking
from lexituner.analysis.word_scores import PronunciationScores, WordScores
from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.lexicon.entries import Phones
from lexituner.scoring.ranking import BestProposal
from lexituner.scoring.triphones import CELL, Populations
from lexituner.store.cache import Step, StepBuilder


@dataclass(frozen=True, eq=False)
class ScoreTable:
    """Never changed, only replaced, so that any thread may read it.

    `said` is, for each instance, the place of its pronunciation in `findings`, or −1; `npost` is its CM_npost.
    """

    findings: list[PronunciationScores]
    said: IntArray
    npost: FloatArray
    cells: Table

    @classmethod
    def empty(cls, instances: int) -> "ScoreTable":
        return cls([], np.full(instances, -1, np.int32), np.full(instances, np.nan, np.float32), np.zeros(0, CELL))

    @classmethod
    def load(cls, step: Step) -> "ScoreTable":
        findings = [
            PronunciationScores._make(
                [word, tuple(phones), *figures, best and BestProposal(tuple(best[0]), *best[1:]), realigned, mark]
            )
            for word, phones, *figures, best, realigned, mark in step.meta["findings"]
        ]
        return cls(findings, step.arrays["said"], step.arrays["npost"], step.arrays["cells"])

    def save(self, into: StepBuilder) -> None:
        into.meta["findings"] = self.findings
        for name in ("said", "npost", "cells"):
            into.save(name, getattr(self, name))

    def revised(self, rescored: Sequence[WordScores]) -> "ScoreTable":
        """With these words' studies in place of their former ones."""
        words = {score.word for score in rescored}
        kept = np.array([finding.word not in words for finding in self.findings], bool)
        findings = [finding for finding in self.findings if finding.word not in words]
        places = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1).astype(np.int32)
        said, npost = places[self.said], self.npost.copy()
        cells = [self.cells.compress(kept[self.cells["pronunciation"]])]
        cells[0]["pronunciation"] = places[cells[0]["pronunciation"]]
        for score in rescored:
            said[score.instances] = np.where(score.variants < 0, -1, score.variants + len(findings))
            npost[score.instances] = score.npost
            cells.append(score.cells.copy())
            cells[-1]["pronunciation"] += len(findings)
            findings += score.findings
        return ScoreTable(findings, said, npost, np.concatenate(cells, dtype=CELL))

    @cached_property
    def places(self) -> dict[str, list[int]]:
        """Where each word's findings are."""
        places: dict[str, list[int]] = {}
        for place, finding in enumerate(self.findings):
            places.setdefault(finding.word, []).append(place)
        return places

    @cached_property
    def realigned(self) -> BoolArray:
        """Of each finding, and last of an instance that has none."""
        return np.array([*(finding.realigned for finding in self.findings), False])

    def pronunciations(self, word: str) -> list[Phones]:
        return [self.findings[place].phones for place in self.places.get(word, [])]

    def place(self, word: str, phones: Phones) -> int | None:
        return next((place for place in self.places.get(word, []) if self.findings[place].phones == phones), None)

    @cached_property
    def standings(self) -> Ranking:
        """Of all findings, in their places."""
        return Ranking(self.findings, self.cells, self._populations)

    def ranking_of(self, word: str) -> Ranking:
        """Of one word's findings, which is much quicker after an edit."""
        places = self.places[word]
        cells = self.cells[slice(*self._first_cells[[places[0], places[-1] + 1]])].copy()
        cells["pronunciation"] -= places[0]
        return Ranking(self.findings[places[0] : places[-1] + 1], cells, self._populations)

    @cached_property
    def _first_cells(self) -> IntArray:
        return self.cells["pronunciation"].searchsorted(np.arange(len(self.findings) + 1))

    @cached_property
    def _populations(self) -> Populations:
        return Populations.of(self.cells)
