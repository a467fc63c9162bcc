"""A candidate pronunciation as it is offered to the user."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lexituner.lexicon.entries import Phones
from lexituner.wording import figure

_WORTH_TELLING = 0.25


@dataclass(frozen=True, slots=True)
class Proposal:
    """`gain` is the mean by which its path score exceeds that of the word's best present pronunciation, in nats per
    instance. It `wins` so many of the `instances` tested. Instances too short to hold it count as lost, and are left
    out of the gain. `replaces` is the pronunciation whose place it should take, or None if it should be added.
    `source` names the sources that found it, joined by " + ".

    `probability` is that of its being right. Those of an entry's proposals add up to its score at most. `evidence` has
    the nats that each kind of evidence adds to its odds, beside a usual candidate's. `when` says where it is used, such
    as "before a vowel", if the instances show that.
    """

    word: str
    phones: Phones
    replaces: Phones | None
    gain: float
    wins: int
    instances: int
    source: str
    probability: float
    when: str = ""
    evidence: Mapping[str, float] = field(default_factory=dict, compare=False)

    def explanation(self, most: int | None = None) -> str:
        """The evidence that matters, the weightiest first: what speaks for it, and then what against."""
        weighty = sorted(self.evidence.items(), key=lambda item: -abs(item[1]))[:most]
        sides = {
            side: ", ".join(f"{kind} {figure(nats, '+.1f')}" for kind, nats in weighty if sign * nats >= _WORTH_TELLING)
            for side, sign in (("For", 1), ("Against", -1))
        }
        return " ".join(f"{side}: {text}." for side, text in sides.items() if text)
