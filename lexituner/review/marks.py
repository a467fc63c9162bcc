"""Joining what is known of an entry's tone or stress to what is known of its sounds.

The two are judged apart, and taken to go wrong independently. A remarking mends the entry only if its sounds are right.
"""

from dataclasses import replace

import numpy as np

from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import FloatArray, IntArray
from lexituner.lexicon.entries import Phones
from lexituner.prosody.checks import MarkChecker
from lexituner.prosody.judge import MarkCheck
from lexituner.ranking.proposal import Proposal
from lexituner.ranking.suspects import FINE_BELOW, BestProposal, Suspect
from lexituner.ranking.weighed import Tally

_MOST_SURE = 0.99


class MarkEvidence:
    """Amends the answers about sounds, for one snapshot whose lexicon has marks."""

    def __init__(self, snapshot: Snapshot, checker: MarkChecker) -> None:
        self._lexicon, self._concordance, self._checker = snapshot.lexicon, snapshot.scores.concordance, checker
        self._excluded = snapshot.scores.excluded

    @classmethod
    def of(cls, snapshot: Snapshot) -> "MarkEvidence | None":
        return cls(snapshot, snapshot.models.marks) if snapshot.models.marks else None

    def scores(self, entries: list[tuple[str, Phones]], of_sounds: FloatArray) -> FloatArray:
        """The (entries,) probabilities that either the sounds or the marks are wrong."""
        checks = (self._summary(word, phones) for word, phones in entries)
        return _either(of_sounds, np.array([check.probability if check else 0 for check in checks]))

    def suspect(self, suspect: Suspect) -> Suspect:
        word, phones, best = suspect.word, suspect.phones, suspect.best_proposal
        check = self._summary(word, phones)
        score = float(_either(np.array(suspect.score), np.array(check.probability if check else 0)))
        if check and check.remarkings:
            new = check.remarkings[0]
            chance = _if_sounds_are_right(suspect.score) * new.probability
            if chance > (best.probability if best else 0):
                tally = Tally(new.gain, new.wins, check.instances)
                best = BestProposal(new.phones, chance, False, tally, self._checker.kind)
        # Choosing tones by ear for every word's proposal would take seconds.
        if best and not best.kind and score >= FINE_BELOW:
            best = best._replace(phones=self._marked(word, best.phones, phones))
        return replace(suspect, score=score, best_proposal=best)

    def proposals(self, word: str, current: Phones, found: list[Proposal], sounds_wrong: float) -> list[Proposal]:
        """Those `found` for the sounds of an entry, with their tones chosen by ear, and then its remarkings."""
        marked = [replace(each, phones=self._marked(word, each.phones, current)) for each in found]
        return marked + self._remarkings(word, current, sounds_wrong)

    def evaluated(self, proposal: Proposal, current: Phones, sounds_wrong: float) -> Proposal:
        """A typed pronunciation, with the figures of the remarking that it is, if it is one."""
        same = (
            each for each in self._remarkings(proposal.word, current, sounds_wrong) if each.phones == proposal.phones
        )
        return replace(next(same, proposal), source=proposal.source)

    def _remarkings(self, word: str, current: Phones, sounds_wrong: float) -> list[Proposal]:
        checker = self._checker
        check = checker.check(word, current, self._lexicon.pronunciations(word), self._instances(word))
        if check is None:
            return []
        share = _if_sounds_are_right(sounds_wrong)
        return [
            Proposal(word, phones, current, gain, wins, check.instances, checker.kind, share * chance)
            for phones, chance, gain, wins in check.remarkings
        ]

    def _instances(self, word: str) -> IntArray:
        return np.setdiff1d(self._concordance.instances_of(word), np.array(self._excluded.get(word, ()), np.int64))

    def _summary(self, word: str, phones: Phones) -> MarkCheck | None:
        if word in self._excluded:
            return self._checker.check(word, phones, self._lexicon.pronunciations(word), self._instances(word))
        return self._checker.summary(word, phones, self._lexicon.pronunciations(word), self._concordance)

    def _marked(self, word: str, phones: Phones, like: Phones) -> Phones:
        if self._checker.kind != "tone":
            return phones
        return self._checker.best_marked(word, phones, like, self._instances(word))


def _if_sounds_are_right(sounds_wrong: float) -> float:
    return max(_MOST_SURE - sounds_wrong, 0)


def _either(sounds: FloatArray, marks: FloatArray) -> FloatArray:
    return sounds + np.maximum(_MOST_SURE - sounds, 0) * marks
