"""Joining what is known of an entry's tone or stress to what is known of its sounds.

The two are judged apart, and taken to go wrong independently. A remarking mends the entry only if its sounds are right.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import FloatArray, IntArray
from lexituner.lexicon.entries import Phones
from lexituner.proposals.search import Proposal
from lexituner.prosody.checks import MarkChecker
from lexituner.prosody.judge import MarkCheck
from lexituner.scoring.ranking import BestProposal, Suspect
from lexituner.wording import counted

_MOST_SURE = 0.99
_WORTH_MARKING = 0.15
"""The tones of a suspect's proposal are chosen by ear if it scores so much. Doing so for all would take seconds."""


@dataclass(frozen=True, slots=True)
class MarkSuspect(Suspect):
    """A suspect whose marks are more in doubt than its sounds. `kind` is "tone" or "stress"."""

    kind: str = "tone"

    @property
    def reason(self) -> str:
        best, sure = self.best_proposal, f"({self.score:.0%} likely to need mending)"
        if best is None or self.verdict == "fine":
            return f"Probably right {sure}."
        opening = "Wrong" if self.score >= 0.9 else "Probably wrong" if self.score >= 0.5 else "Perhaps wrong"
        change = " ".join(best.phones)
        if 2 * best.wins < best.tested:
            return f"{opening} {self.kind}: the spelling suggests {change}, and the audio allows it {sure}."
        return (
            f"{opening} {self.kind}: {change} fits better in {best.wins} of {counted(best.tested, 'instance')} {sure}."
        )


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
        if check is None or check.probability * (1 - suspect.score) <= suspect.score:
            if best and suspect.score >= _WORTH_MARKING:
                best = best._replace(phones=self._marked(word, best.phones, phones))
            return replace(suspect, score=score, best_proposal=best)
        new = check.remarkings[0]
        best = BestProposal(new.phones, 0.0, 0.0, check.instances, new.wins, check.instances, "replace", "")
        values = (getattr(suspect, field.name) for field in fields(Suspect))
        return replace(MarkSuspect(*values), score=score, best_proposal=best, kind=self._checker.kind)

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
        return [
            Proposal(word, phones, current, gain, wins, check.instances, checker.kind, (1 - sounds_wrong) * chance)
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


def _either(sounds: FloatArray, marks: FloatArray) -> FloatArray:
    return sounds + np.maximum(_MOST_SURE - sounds, 0) * marks
