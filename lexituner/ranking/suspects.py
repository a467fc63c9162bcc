"""One result for each entry: the chance that it needs mending, what kind of mending, and why."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from lexituner.arrays import FloatArray
from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.entries import Phones
from lexituner.ranking.odds import CAUSES, Prevalence
from lexituner.ranking.weighed import Tally, Weighed
from lexituner.wording import counted

Verdict: TypeAlias = Literal["replace", "variant", "speaker", "fine"]

FINE_BELOW, LIKELY = 0.15, 0.5


class BestProposal(NamedTuple):
    """The likeliest other pronunciation, with the `probability` that it is right. That never exceeds the score.

    If it `is_variant`, the entry should stay beside it. `kind` is "tone" or "stress" if it changes only marks.
    """

    phones: Phones
    probability: float
    is_variant: bool
    tally: Tally
    kind: str = ""

    @classmethod
    def of_each(
        cls, entries: Sequence[Weighed | None], prevalence: Prevalence, shifts: FloatArray
    ) -> "list[BestProposal | None]":
        prevalence = prevalence.moved(shifts[[each is not None for each in entries]])
        odds = np.array([(each.own, each.causes) for each in entries if each]).reshape(-1, 2, len(CAUSES))
        chances = iter(prevalence.chances(odds[:, 0], odds[:, 1]).tolist())
        return [
            cls(each.phones, sum(own := next(chances)), each.tally.is_variant(own), each.tally) if each else None
            for each in entries
        ]


@dataclass(frozen=True, slots=True)
class Suspect:
    """A spoken pronunciation, with the evidence that it is wrong.

    `score` is the probability that it needs mending. `z` and `z_classic` are those of its worst phone, and `outlying`
    the positions of its phones with z below −2. `npost` is its mean CM_npost. `instances` counts those set aside too;
    `speakers` does not.
    """

    word: str
    phones: Phones
    instances: int
    set_aside: int
    speakers: int
    score: float
    z: float
    z_classic: float
    npost: float
    outlying: tuple[int, ...]
    best_proposal: BestProposal | None

    @property
    def proposal(self) -> Phones | None:
        return self.best_proposal.phones if self.best_proposal else None

    @property
    def verdict(self) -> Verdict:
        if (best := self.best_proposal) is None or self.score < FINE_BELOW:
            return "fine"
        return "speaker" if best.tally.when.speaker else "variant" if best.is_variant else "replace"

    @property
    def reason(self) -> str:
        """Why it is listed and how sure that is, in one plain line."""
        best, usable = self.best_proposal, self.instances - self.set_aside
        if not usable:
            return "Not judged: every instance is set aside."
        doubts = [f"only {counted(usable, 'instance')}"] * (usable < 5) + ["one speaker"] * (
            self.speakers == 1 < usable
        )
        sure = f"({self.score:.0%} likely to need mending{'; ' if doubts else ''}{', '.join(doubts)})"
        if best is None or self.verdict == "fine":
            weak = " and ".join(self.phones[position] for position in self.outlying)
            return f"Probably right{f', although {weak} fits poorly' if weak else ''} {sure}."
        _, wins, tested, when = best.tally
        change = " ".join(best.phones) if best.kind else _difference(self.phones, best.phones)
        found = f"{change} fits better in {wins} of {tested}{f', mostly {when.text}' if when.text else ''}"
        if not wins:
            found = f"the spelling suggests {change}, though no instance prefers that"
        opening = {
            "replace": f"wrong {best.kind}".rstrip(),
            "variant": "said in two ways" if wins < tested else "said otherwise here",
            "speaker": f"a habit of speaker {when.speaker}",
        }[self.verdict]
        hedged = f"{'' if self.score >= 0.9 else 'probably ' if self.score >= LIKELY else 'perhaps '}{opening}"
        return f"{hedged[0].upper()}{hedged[1:]}: {found} {sure}."


def _difference(old: Phones, new: Phones) -> str:
    """The change in words, such as "EH for IY", or the whole of `new` if there are more than two edits."""
    edits = [(was, now) for was, now in align_phones(old, new) if was != now]
    if len(edits) > 2:
        return " ".join(new)
    return " and ".join(f"{b} for {a}" if a and b else f"adding {b}" if b else f"dropping {a}" for a, b in edits)
