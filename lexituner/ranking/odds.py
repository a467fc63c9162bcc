"""From evidence to probabilities: that an entry is at fault, by which cause, and that a candidate is the remedy.

An entry and its candidates share one softmax. Each candidate has log odds against the entry for each of CAUSES.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray
from lexituner.proposals.shortlists import Shortlists
from lexituner.ranking.background import Background
from lexituner.ranking.conditions import own_context
from lexituner.ranking.evidence import KINDS, evidence_by_kind, flat
from lexituner.scoring.weights import Weights, weights

ENTRIES, NEW_WORDS = "entries", "new-words"
"""The names of the weights for words that have an entry, and for those that have none."""
CAUSES = ("replace", "variant", "other")
"""The candidate is right and the entry wrong; both are right; the entry is wrong, but the candidate only shows that."""
_NEVER = -30.0
_MOST_SURE = 0.994
"""The posteriors never warrant certainty."""
_WRONG = np.array([1.0, 0.0, 1.0])
"""The causes in which the entry is wrong."""
_PRIOR_ENTRIES, _ROUNDS, _SHIFTS = 300, 20, (-0.5, 2.5)


@dataclass(frozen=True, eq=False)
class CandidateOdds:
    """Of all the candidates of some shortlists, which are all of new words or all of entries."""

    shortlists: Shortlists
    background: Background

    @cached_property
    def odds(self) -> FloatArray:
        """(candidates, CAUSES) log odds. Those of a new word's have one column, and compare only with each other."""
        standardised, is_bound = self._standardised
        # In single precision, the last digits would depend on which words are weighed together.
        odds = self._weights.odds(standardised.astype(float))
        if is_bound.any():  # Whatever is right in one context only is a variant.
            odds[is_bound, 1], odds[is_bound, 0] = np.logaddexp(*odds[is_bound, :2].T), _NEVER
        return odds

    def of(self, place: int) -> FloatArray:
        return self.odds[slice(*self._bounds[place : place + 2])]

    def added_by_kind(self, places: IntArray, candidates: IntArray) -> list[dict[str, float]]:
        """For some shortlists' candidates, the nats that each kind of evidence adds to the odds that it is right."""
        kinds = [list(self._evidence[kind]) for kind in KINDS]
        added = self._weights.added_by(self._standardised[0][self._bounds[places] + candidates], kinds, outputs=2)
        return [dict(zip(KINDS.values(), row, strict=True)) for row in added.round(2).tolist()]

    @cached_property
    def _bounds(self) -> IntArray:
        return self.shortlists.bounds("candidates")

    @cached_property
    def _weights(self) -> Weights:
        return weights(NEW_WORDS if self.shortlists[0].is_new else ENTRIES)

    @cached_property
    def _evidence(self) -> dict[str, dict[str, FloatArray]]:
        return evidence_by_kind(self.shortlists, self.background)

    @cached_property
    def _standardised(self) -> tuple[FloatArray, BoolArray]:
        """The evidence, and which candidates are bound to a context. Theirs is from that context alone."""
        standardised = self._weights.standardised(flat(self._evidence))
        is_bound = np.zeros(len(standardised), bool)
        often = np.flatnonzero(
            (np.diff(self.shortlists.bounds("heard")) > 1) & (self.shortlists.joined.figures["present"] > 0)
        )
        for place in often.tolist():
            if found := own_context(shortlist := self.shortlists[place], self.background):
                there = evidence_by_kind(Shortlists.of([shortlist.within(found[0])]), self.background)
                rows = self._bounds[place] + np.flatnonzero(found[1])
                standardised[rows], is_bound[rows] = self._weights.standardised(flat(there))[found[1]], True
        return standardised, is_bound


class Prevalence(NamedTuple):
    """For each of CAUSES, the nats by which wrong entries are commoner here than where the weights were fitted."""

    shifts: FloatArray

    @classmethod
    def of(cls, odds: FloatArray) -> "Prevalence":
        """From all (entries, CAUSES) log odds, by expectation-maximisation (Saerens et al., 2002)."""
        usual, ratios, shift = float(weights(ENTRIES).shares @ _WRONG), np.exp(odds.clip(-40, 40)), 0.0
        wrong = ratios @ _WRONG / (1 + ratios @ (1 - _WRONG))
        for _ in range(_ROUNDS):
            share = ((wrong / (wrong + np.exp(-shift))).sum() + _PRIOR_ENTRIES * usual) / (len(odds) + _PRIOR_ENTRIES)
            shift = float(np.clip(np.log(share / (1 - share) / usual * (1 - usual)), *_SHIFTS))
        # Rounded, so that one edit does not move every other word's score.
        return cls(round(shift, 1) * _WRONG)

    def moved(self, nats: FloatArray) -> "Prevalence":
        """For some entries, each with its own further shift of all causes."""
        return Prevalence(self.shifts + nats[:, None])

    def scores(self, odds: FloatArray) -> FloatArray:
        """From (..., CAUSES) log odds against entries, the probabilities that they need mending."""
        return _MOST_SURE * -np.expm1(-np.logaddexp.reduce(odds + self.shifts, axis=-1, initial=0))

    def chances(self, candidates: FloatArray, entries: FloatArray) -> FloatArray:
        """(candidates, 2) probabilities that each is right, in its entry's place and beside it.

        Both arguments are (candidates, CAUSES) log odds: their own, and those against their entries. The prevalence
        says how likely each cause is, and has no say in which candidate is the likeliest.
        """
        shifted = entries + self.shifts
        found = np.logaddexp(*shifted.T[:2]) - np.logaddexp.reduce(shifted, axis=1, initial=0)
        share = np.logaddexp(*candidates.T[:2]) - np.logaddexp(*entries.T[:2])
        own = candidates[:, :2] + self.shifts[..., :2]
        return _MOST_SURE * np.exp((found + share - np.logaddexp(*own.T))[:, None] + own)
