"""Scoring one word: placing its phones in each instance, and searching for better ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.speech_rules import SpeechRule
from lexituner.proposals.search import Case, Proposer, Search
from lexituner.proposals.shortlists import Shortlist, Shortlists
from lexituner.ranking.background import Background
from lexituner.ranking.odds import CandidateOdds
from lexituner.ranking.weighed import Weighed
from lexituner.scoring.placement import Barred, Placer
from lexituner.scoring.triphones import CELL, tally, triphones


class SpokenWord(NamedTuple):
    """A word to score. The user's own alignment stands unless it is `edited`, or the pronunciations disagree."""

    word: str
    pronunciations: list[Phones]
    instances: IntArray
    edited: bool
    excluded: tuple[int, ...] = ()
    """The instances that a reviewer has set aside."""
    rules: tuple[SpeechRule, ...] = ()
    """Those of connected speech that touch it."""
    barred: Barred = ()


class PronunciationScores(NamedTuple):
    """Of one pronunciation, over the instances that are aligned to it.

    `npost` is their mean CM_npost in nats per frame. `fingerprint` is a digest of all that its search saw, and
    `shortlist` the place of its result in the table. One with no usable instance is not `weighed`.
    """

    word: str
    phones: Phones
    instances: int
    set_aside: int
    speakers: int
    npost: float
    realigned: bool
    fingerprint: str
    shortlist: int
    weighed: Weighed | None
    excluded: tuple[int, ...]
    barred: Barred = ()


class WordScores(NamedTuple):
    """All that the speech says of one word.

    `variants` and `npost` have a value for each of `instances`. `variants` and the cells number its `rows` from 0.
    `shortlists` has one for each row that has candidates, by its place.
    """

    word: str
    rows: list[PronunciationScores]
    instances: IntArray
    variants: IntArray
    npost: FloatArray
    cells: Table
    shortlists: dict[int, Shortlist]


class Recalled(NamedTuple):
    """The results of an earlier analysis's searches, and the place of each by its fingerprint."""

    places: Mapping[str, int]
    shortlists: Shortlists


@dataclass(frozen=True, eq=False)
class WordScorer:
    """`usable` says of each instance of the corpus whether it counts as evidence."""

    placer: Placer
    proposer: Proposer
    background: Background
    usable: BoolArray
    recalled: Recalled

    def score_each(self, words: Sequence[SpokenWord]) -> list[WordScores]:
        """A word's result does not depend on the others. They are weighed together only because that is quicker."""
        scored = list(map(self._searched, words))
        found = [(each.rows, place, shortlist) for each in scored for place, shortlist in each.shortlists.items()]
        odds = CandidateOdds(Shortlists.of([shortlist for _, _, shortlist in found]), self.background)
        for number, (rows, place, shortlist) in enumerate(found):
            written = partial(self.proposer.written, rows[place].word, like=rows[place].phones)
            rows[place] = rows[place]._replace(weighed=Weighed.of(shortlist, odds.of(number), self.background, written))
        return scored

    def _shortlist(self, case: Case, fingerprint: str) -> Shortlist | None:
        if (place := self.recalled.places.get(fingerprint)) is None:
            return Search(self.proposer, case).run()
        return self.recalled.shortlists[place].of_instances(case.tested)

    def _searched(self, spoken: SpokenWord) -> WordScores:
        word, pronunciations, instances, edited, excluded, rules, barred = spoken
        if not pronunciations:
            unsaid = np.full(len(instances), -1)
            return WordScores(word, [], instances, unsaid, np.full(len(instances), np.nan), np.zeros(0, CELL), {})
        aligned = None if edited or barred else self.placer.as_aligned(instances, pronunciations)
        placement = aligned or self.placer.realigned(instances, pronunciations, barred)
        npost, owners, proposer = placement.npost(), placement.owners, self.proposer
        counted = self.usable[instances] & ~np.isnan(npost)
        if excluded:
            counted &= ~np.isin(instances, excluded)
        rows, shortlists = [], {}
        for variant, phones in enumerate(pronunciations):
            own = placement.variants == variant
            heard, total = instances[own & counted], int(own.sum())
            speakers = len(set(proposer.scored.speakers[heard].tolist()))
            mean, fingerprint = float("nan"), ""
            if len(heard):
                mean = round(float(npost[own & counted].mean()), 4)
                case = Case(word, pronunciations, phones, heard, int(counted.sum()), rules)
                if shortlist := self._shortlist(case, fingerprint := proposer.fingerprint(case)):
                    shortlists[variant] = shortlist
            figures = total, total - len(heard), speakers, mean, placement.realigned, fingerprint
            rows.append(PronunciationScores(word, phones, *figures, -1, None, excluded, barred))
        kept = counted[owners] & ~np.isnan(placement.phones["value"])
        placed = placement.phones[kept]
        contexts = triphones(placed["left"], placed["sound"], placed["right"])
        cells = tally(placement.variants[owners[kept]], placed["position"], contexts, placed["value"])
        return WordScores(word, rows, instances, placement.variants, npost, cells, shortlists)
