"""Studying one word: placing its phones, and searching for better ones. Nothing here knows of the project."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.lexicon.entries import Phones
from lexituner.proposals.search import Proposer, Search
from lexituner.scoring.placement import Placer
from lexituner.scoring.ranking import Challenge
from lexituner.scoring.triphones import CELL, tally, triphones


class Subject(NamedTuple):
    """A word to study. The user's own alignment stands unless it is `edited`, or the pronunciations disagree."""

    word: str
    pronunciations: list[Phones]
    instances: IntArray
    edited: bool


class Finding(NamedTuple):
    """Of one pronunciation, over the instances that are said that way. `mark` stands for all that its search saw."""

    word: str
    phones: Phones
    instances: int
    set_aside: int
    speakers: int
    npost: float
    challenge: Challenge | None
    realigned: bool
    mark: str


class Study(NamedTuple):
    """All that the speech says of one word. `variants` and the cells number its findings from 0."""

    word: str
    findings: list[Finding]
    instances: IntArray
    variants: IntArray
    npost: FloatArray
    cells: Table


@dataclass(frozen=True, eq=False)
class Examiner:
    """`usable` says of each instance of the corpus whether it counts as evidence."""

    placer: Placer
    proposer: Proposer
    usable: BoolArray

    def study_each(self, subjects: Sequence[Subject]) -> list[Study]:
        return [self.study(subject) for subject in subjects]

    def study(self, subject: Subject) -> Study:
        word, pronunciations, instances, edited = subject
        if not pronunciations:
            unsaid = np.full(len(instances), -1)
            return Study(word, [], instances, unsaid, np.full(len(instances), np.nan), np.zeros(0, CELL))
        aligned = None if edited else self.placer.as_aligned(instances, pronunciations)
        placement = aligned or self.placer.realigned(instances, pronunciations)
        npost, owners, proposer = placement.npost(), placement.owners, self.proposer
        counted = self.usable[instances] & ~np.isnan(npost)
        findings = []
        for variant, phones in enumerate(pronunciations):
            own = placement.variants == variant
            heard, total = instances[own & counted], int(own.sum())
            speakers = len(set(proposer.hearing.speakers[heard].tolist()))
            mean, challenge, mark = float("nan"), None, ""
            if len(heard):
                mean = round(float(npost[own & counted].mean()), 4)
                case = word, pronunciations, phones, heard
                mark = proposer.mark(*case)
                challenge = proposer.recalled.get(mark) or Search(proposer, *case).run().challenge()
            aside = total - len(heard)
            findings.append(Finding(word, phones, total, aside, speakers, mean, challenge, placement.realigned, mark))
        kept = counted[owners] & ~np.isnan(placement.phones["value"])
        placed = placement.phones[kept]
        contexts = triphones(placed["left"], placed["sound"], placed["right"])
        cells = tally(placement.variants[owners[kept]], placed["position"], contexts, placed["value"])
        return Study(word, findings, instances, placement.variants, npost, cells)
