"""What is known of every spoken pronunciation, kept up to date word by word."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.lexicon.entries import Phones
from lexituner.project.cache import Step, StepBuilder
from lexituner.project.standings import Standings
from lexituner.project.study import Finding, Study
from lexituner.scoring.ranking import Challenge
from lexituner.scoring.triphones import CELL, Populations


@dataclass(frozen=True, eq=False)
class Ledger:
    """Never changed, only replaced, so that any thread may read it.

    `said` is, for each instance, the place of its pronunciation in `findings`, or −1; `npost` is its CM_npost.
    """

    findings: list[Finding]
    said: IntArray
    npost: FloatArray
    cells: Table

    @classmethod
    def empty(cls, instances: int) -> "Ledger":
        return cls([], np.full(instances, -1, np.int32), np.full(instances, np.nan, np.float32), np.zeros(0, CELL))

    @classmethod
    def load(cls, step: Step) -> "Ledger":
        findings = [
            Finding._make(
                [word, tuple(phones), *figures, best and Challenge(tuple(best[0]), *best[1:]), realigned, mark]
            )
            for word, phones, *figures, best, realigned, mark in step.meta["findings"]
        ]
        return cls(findings, step.arrays["said"], step.arrays["npost"], step.arrays["cells"])

    def save(self, into: StepBuilder) -> None:
        into.meta["findings"] = self.findings
        for name in ("said", "npost", "cells"):
            into.save(name, getattr(self, name))

    def revised(self, studies: Sequence[Study]) -> "Ledger":
        """With these words' studies in place of their former ones."""
        words = {study.word for study in studies}
        kept = np.array([finding.word not in words for finding in self.findings], bool)
        findings = [finding for finding in self.findings if finding.word not in words]
        places = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1).astype(np.int32)
        said, npost = places[self.said], self.npost.copy()
        cells = [self.cells.compress(kept[self.cells["pronunciation"]])]
        cells[0]["pronunciation"] = places[cells[0]["pronunciation"]]
        for study in studies:
            said[study.instances] = np.where(study.variants < 0, -1, study.variants + len(findings))
            npost[study.instances] = study.npost
            cells.append(study.cells.copy())
            cells[-1]["pronunciation"] += len(findings)
            findings += study.findings
        return Ledger(findings, said, npost, np.concatenate(cells, dtype=CELL))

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
    def standings(self) -> Standings:
        """Of all findings, in their places."""
        return Standings(self.findings, self.cells, self._populations)

    def standings_of(self, word: str) -> Standings:
        """Of one word's findings, which is much quicker after an edit."""
        places = self.places[word]
        cells = self.cells[slice(*self._first_cells[[places[0], places[-1] + 1]])].copy()
        cells["pronunciation"] -= places[0]
        return Standings(self.findings[places[0] : places[-1] + 1], cells, self._populations)

    @cached_property
    def _first_cells(self) -> IntArray:
        return self.cells["pronunciation"].searchsorted(np.arange(len(self.findings) + 1))

    @cached_property
    def _populations(self) -> Populations:
        return Populations.of(self.cells)
