"""One ranking of suspects: the chance that a pronunciation needs mending, what kind of mending, and why."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from lexituner.arrays import FloatArray, IntArray
from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.entries import Phones
from lexituner.scoring.support import CLEAR
from lexituner.wording import counted

Verdict: TypeAlias = Literal["replace", "variant", "speaker", "fine"]

_FINE_BELOW = 0.15
_NOTABLE_SUPPORT = 4.5
"""Support from the audio that is pointed out even if the entry is probably right, as with an accent."""


class BestProposal(NamedTuple):
    """How the best other pronunciation fared against a word's present ones, on the instances of one of those.

    `support` and `spelling` are its log odds, in nats, from the audio and from the G2P model. It `wins` so many of the
    `tested` instances, which are worth `independent` independent ones. `speaker` is the one who favours it most.
    `odds` are the log odds that the entry is wrong, and `share` the probability that this is then its repair. `heard`
    has the sounds that the instances more likely have than the entry's, if there are any. In a lexicon that seems
    guessed, `lead` is the log odds of this very proposal against the entry.
    """

    phones: Phones
    support: float
    spelling: float
    independent: float
    wins: int
    tested: int
    verdict: Verdict
    speaker: str
    odds: float = 0.0
    share: float = 1.0
    heard: Phones = ()
    lead: float | None = None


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
        if self.best_proposal and (self.score >= _FINE_BELOW or self.best_proposal.support >= _NOTABLE_SUPPORT):
            return self.best_proposal.verdict
        return "fine"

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
        found = f"{_difference(self.phones, best.phones)} fits better in {best.wins} of {best.tested}"
        if best.support <= 0:
            found = f"the spelling suggests {_difference(self.phones, best.phones)}, and the audio allows it"
        opening = {
            "replace": "Wrong" if self.score >= 0.9 else "Probably wrong" if self.score >= 0.5 else "Perhaps wrong",
            "variant": "Said in two ways",
            "speaker": f"A habit of speaker {best.speaker}",
        }
        return f"{opening[self.verdict]}: {found} {sure}."


def chances(odds: FloatArray) -> FloatArray:
    """Turn log odds into probabilities. They stay below 0.995, since the posteriors never warrant certainty."""
    return 0.994 / (1 + np.exp(-np.clip(odds, -30, 30)))


def judge(gains: FloatArray, speakers: IntArray) -> tuple[Verdict, int]:
    """Decide whether a proposal is a replacement, a variant, or one speaker's way of saying the word.

    `gains`, in nats, and `speakers` are (instances,). Also returns the number of the speaker who favours it most.
    """
    winners, losers = speakers[gains > CLEAR], speakers[gains < -CLEAR / 2]
    top_speaker = int(np.bincount(winners).argmax()) if len(winners) else int(speakers[gains.argmax()])
    if len(losers) < max(2, len(gains) / 5) or len(winners) < 2:
        return "replace", top_speaker
    own, others = gains[speakers == top_speaker], gains[speakers != top_speaker]
    alone = (
        np.mean(winners == top_speaker) >= 0.85
        and np.mean(own > 0) >= 0.7
        and len(others)
        and np.mean(others > 0) < 0.3
    )
    return ("speaker" if alone else "variant"), top_speaker


def _difference(old: Phones, new: Phones) -> str:
    """The change in words, such as "EH for IY", or the whole of `new` if there are more than two edits."""
    edits = [(was, now) for was, now in align_phones(old, new) if was != now]
    if len(edits) > 2:
        return " ".join(new)
    return " and ".join(f"{b} for {a}" if a and b else f"adding {b}" if b else f"dropping {a}" for a, b in edits)
