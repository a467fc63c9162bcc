"""What to do about a suspect. `tune`, the patterns' ticks and the window's highlighted button all follow this."""

import re
from typing import Literal, NamedTuple

from lexituner.analysis.snapshot import Snapshot
from lexituner.lexicon.contrasts import harm_of
from lexituner.ranking.suspects import LIKELY, Suspect
from lexituner.review.collisions import Collisions

SURE = 0.6
"""The probability that a very proposal must have, to be advised."""
_SURELY_WRONG = 0.9
"""The score at which an entry may be taken away."""
_MOST_ADDED_RISK = 0.25
_UNSPELT, _BY_EAR_ALONE = 0.5, 5
"""If this share of the entries departs from the spelling, as under glosses, replacing one takes so many wins."""


class Advice(NamedTuple):
    """With "listen", a person must decide, and `why` says in a sentence what held the proposal back."""

    action: Literal["replace", "add", "keep", "listen"]
    why: str = ""

    @property
    def is_change(self) -> bool:
        return self.action in ("replace", "add")


def advise(snapshot: Snapshot, suspect: Suspect) -> Advice:
    if suspect.score < LIKELY or (best := suspect.best_proposal) is None:
        return Advice("keep")
    if weakness := weakness_of(snapshot):
        return Advice("listen", weakness)
    if suspect.verdict == "speaker":
        return Advice("listen", "One speaker's habit seldom belongs in the lexicon.")
    if len(snapshot.edits.senses(suspect.word, suspect.phones)) > 1:
        return Advice("listen", "Homographs share this pronunciation, and the proposal may be right for only one.")
    if not best.tally.wins:
        return Advice("listen", "No instance supports the proposal.")
    if best.probability < SURE:
        return Advice("listen", f"The proposal is only {best.probability:.0%} likely to be right.")
    if harm := harm_of(suspect.phones, best.phones, snapshot.phone_set, replaces=not best.is_variant):
        return Advice("listen", harm)
    if not best.is_variant:
        if best.tally.wins < _BY_EAR_ALONE and snapshot.second_pass.background.regularity.oddity > _UNSPELT:
            return Advice("listen", "The spelling cannot bear the proposal out, and the instances are few.")
        return Advice("replace") if suspect.score >= _SURELY_WRONG else Advice("listen", "The entry may yet be right.")
    risk = Collisions(snapshot).risk(suspect.word, best.phones)
    if risk.after - risk.before > _MOST_ADDED_RISK and (others := risk.new_homophones or [e.word for e in risk.loses]):
        return Advice("listen", f"As a variant it would be confused with {', '.join(others[:3])}.")
    return Advice("add")


def weakness_of(snapshot: Snapshot) -> str:
    """Why this analysis advises nothing, or "" if it may."""
    if not snapshot.notes:
        return ""
    warning = re.split("[:.] ", snapshot.notes[0])[0].rstrip(".")
    return f"The models are too weak to advise: {warning[0].lower()}{warning[1:]}."
