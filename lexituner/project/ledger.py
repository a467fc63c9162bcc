"""What is known of every spoken pronunciation, kept up to date word by word."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.lexicon.entries import Phones
from lexituner.project.cache import Step, StepBuilder
from lexituner.project.study import Finding, Study
from lexituner.scoring import ranking
from lexituner.scoring.ranking import Challenge, Suspect
from lexituner.scoring.triphones import CELL, OUTLYING, ZScores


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
        cells = [self.cells[kept[self.cells["pronunciation"]]]]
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
    def z_scores(self) -> ZScores:
        words = np.array([self.places[finding.word][0] for finding in self.findings], np.int64)
        return ZScores.of(self.cells, words, np.array([len(finding.phones) for finding in self.findings], np.int64))

    @cached_property
    def features(self) -> FloatArray:
        """`ranking.features` of each finding."""
        challenges = [finding.challenge[1:4] if finding.challenge else (-20, -20, 1) for finding in self.findings]
        support, spelling, jury = np.array(challenges, float).reshape(-1, 3).T
        return ranking.features(support, spelling, jury, self.z_scores.lowest()[0])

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
            Suspect(*finding[:5], score, z, classic, finding.npost, outlying.get(place, ()), finding.challenge)
            for place, finding, (score, z, classic) in zip(
                places, (self.findings[p] for p in places), figures, strict=True
            )
        ]
