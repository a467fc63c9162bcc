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

WEIGHTS = np.array([-4.4, 0.74, 0.63, -1.3, -0.3])
"""Of `features`, between those that benchmarks/calibration.py fits on hours of speech and on half an hour."""
_FINE_BELOW = 0.15
_WORTH_A_WORD = 4.5
"""Support from the audio that is pointed out even if the entry is probably right, as with an accent."""
_OVERWHELMING = 8.0
"""Right entries seldom have more support against them. Beyond it, the audio overrules even an unlikely spelling."""


class BestProposal(NamedTuple):
    """How the best other pronunciation fared against a word's present ones, on the instances of one of those.

    `support` and `spelling` are the log odds for it from the audio and from the spelling. `independent` is how many
    independent instances the `tested` ones are worth.
    """

    phones: Phones
    support: float
    spelling: float
    independent: float
    wins: int
    tested: int
    verdict: Verdict
    speaker: str


@dataclass(frozen=True, slots=True)
class Suspect:
    """A pronunciation and the case against it.

    `score` is the chance that it needs mending. `z` and `z_classic` are those of its worst phone, and `outlying` the
    positions of its phones with z below −2. `instances` counts those set aside too; `speakers` does not.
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
        if self.best_proposal and (self.score >= _FINE_BELOW or self.best_proposal.support >= _WORTH_A_WORD):
            return self.best_proposal.verdict
        return "fine"

    @property
    def reason(self) -> str:
        """Why it is listed and how sure that is, in one plain line."""
        best, heard = self.best_proposal, self.instances - self.set_aside
        if not heard:
            return "Not judged: every instance is set aside."
        doubts = [f"only {counted(heard, 'instance')}"] * (heard < 5) + ["one speaker"] * (self.speakers == 1 < heard)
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


def features(support: FloatArray, spelling: FloatArray, independent: FloatArray, z: FloatArray) -> FloatArray:
    """(pronunciations, WEIGHTS). Each is compressed at its ends, and a z from few instances is shrunk."""
    steadied = np.nan_to_num(z) * np.sqrt(independent / (independent + 1))
    heard = 4 * np.arcsinh(support / 4) + np.maximum(support - _OVERWHELMING, 0) / 2
    few = 1 / np.maximum(independent, 1)
    return np.column_stack([np.ones(len(z)), heard, 4 * np.arcsinh(spelling / 4), np.arcsinh(steadied), few])


def chances(rows: FloatArray) -> FloatArray:
    """From rows of `features`. Never quite certain, since the estimate of a word's sound is never that good."""
    return 0.994 / (1 + np.exp(-np.clip(rows @ WEIGHTS, -30, 30)))


def judge(gains: FloatArray, speakers: IntArray) -> tuple[Verdict, int]:
    """Read the histogram of a proposal's gains over the instances. Also returns the speaker who favours it most."""
    winners, losers = speakers[gains > CLEAR], speakers[gains < -CLEAR / 2]
    keenest = int(np.bincount(winners).argmax()) if len(winners) else int(speakers[gains.argmax()])
    if len(losers) < max(2, len(gains) / 5) or len(winners) < 2:
        return "replace", keenest
    own, others = gains[speakers == keenest], gains[speakers != keenest]
    alone = (
        np.mean(winners == keenest) >= 0.85 and np.mean(own > 0) >= 0.7 and len(others) and np.mean(others > 0) < 0.3
    )
    return ("speaker" if alone else "variant"), keenest


def _difference(old: Phones, new: Phones) -> str:
    edits = [(was, now) for was, now in align_phones(old, new) if was != now]
    if len(edits) > 2:
        return " ".join(new)
    return " and ".join(f"{b} for {a}" if a and b else f"adding {b}" if b else f"dropping {a}" for a, b in edits)
