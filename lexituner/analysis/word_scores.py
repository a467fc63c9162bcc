"""Scoring one word: placing its phones in each instance, and searching for better ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.lexicon.entries import Phones
from lexituner.proposals.search import Proposer, Search, Shortlist
from lexituner.scoring.placement import Placer
from lexituner.scoring.ranking import BestProposal
from lexituner.scoring.triphones import CELL, tally, triphones


class SpokenWord(NamedTuple):
    """A word to score. The user's own alignment stands unless it is `edited`, or the pronunciations disagree."""

    word: str
    pronunciations: list[Phones]
    instances: IntArray
    edited: bool
    excluded: tuple[int, ...] = ()
    """The instances that a reviewer has set aside."""


class PronunciationScores(NamedTuple):
    """Of one pronunciation, over the instances that are aligned to it.

    `npost` is their mean CM_npost in nats per frame. `fingerprint` is a digest of all that its search saw.
    """

    word: str
    phones: Phones
    instances: int
    set_aside: int
    speakers: int
    npost: float
    best_proposal: BestProposal | None
    realigned: bool
    fingerprint: str
    excluded: tuple[int, ...] = ()


class WordScores(NamedTuple):
    """All that the speech says of one word.

    `variants` and `npost` have a value for each of `instances`. `variants` and the cells number its `rows` from 0.
    `shortlists` has one for each row that was searched just now, by its place. Those rows await their best proposal.
    """

    word: str
    rows: list[PronunciationScores]
    instances: IntArray
    variants: IntArray
    npost: FloatArray
    cells: Table
    shortlists: dict[int, Shortlist]


@dataclass(frozen=True, eq=False)
class WordScorer:
    """`usable` says of each instance of the corpus whether it counts as evidence."""

    placer: Placer
    proposer: Proposer
    usable: BoolArray

    def score_each(self, words: Sequence[SpokenWord]) -> list[WordScores]:
        return [self.score(spoken) for spoken in words]

    def score(self, spoken: SpokenWord) -> WordScores:
        word, pronunciations, instances, edited, excluded = spoken
        if not pronunciations:
            unsaid = np.full(len(instances), -1)
            return WordScores(word, [], instances, unsaid, np.full(len(instances), np.nan), np.zeros(0, CELL), {})
        aligned = None if edited else self.placer.as_aligned(instances, pronunciations)
        placement = aligned or self.placer.realigned(instances, pronunciations)
        npost, owners, proposer = placement.npost(), placement.owners, self.proposer
        counted = self.usable[instances] & ~np.isnan(npost)
        if excluded:
            counted &= ~np.isin(instances, excluded)
        rows, shortlists = [], {}
        for variant, phones in enumerate(pronunciations):
            own = placement.variants == variant
            heard, total = instances[own & counted], int(own.sum())
            speakers = len(set(proposer.scored.speakers[heard].tolist()))
            mean, best_proposal, fingerprint = float("nan"), None, ""
            if len(heard):
                mean = round(float(npost[own & counted].mean()), 4)
                case = word, pronunciations, phones, heard
                fingerprint = proposer.fingerprint(*case)
                best_proposal = proposer.recalled.get(fingerprint)
                if best_proposal is None and (shortlist := Search(proposer, *case).run().shortlist()):
                    shortlists[variant] = shortlist
            aside = total - len(heard)
            rows.append(
                PronunciationScores(
                    word,
                    phones,
                    total,
                    aside,
                    speakers,
                    mean,
                    best_proposal,
                    placement.realigned,
                    fingerprint,
                    excluded,
                )
            )
        kept = counted[owners] & ~np.isnan(placement.phones["value"])
        placed = placement.phones[kept]
        contexts = triphones(placed["left"], placed["sound"], placed["right"])
        cells = tally(placement.variants[owners[kept]], placed["position"], contexts, placed["value"])
        return WordScores(word, rows, instances, placement.variants, npost, cells, shortlists)
