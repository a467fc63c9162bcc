"""Deciding which pronunciations a word should have: the schemes of Williams and Renals (1998), and LexiTuner's own."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Literal

from lexituner.lexicon.entries import Phones
from lexituner.scoring.ranking import Suspect
from lexituner.scoring.support import CLEAR, per_instance

PUBLISHED = ("augment", "cm-replace1", "cm-replace2", "cm-augment")
LEAST_INSTANCES = 10
"""The published schemes consider no word with fewer."""
_ALTERNATIVES = 5
_LEAST_DECODINGS = 2

_WORTH_ADDING = 0.5
_WORTH_REPLACING = 0.75
_WORTH_ONE_INSTANCE = 0.5
"""A word that is said once or twice is mended only if its very proposal is this likely to be right."""
_GAIN_PER_RISK = 50.0
"""Further nats per instance that a proposal must gain for each unit of risk that it adds."""
_LEAD_PER_RISK = 4.0
"""Nats by which a proposal must lead a guessed entry, for each unit of risk that it adds."""


def eligible(scheme: str, counts: Mapping[str, int]) -> list[str]:
    """The words that a published scheme considers, commonest first, given each word's number of instances.

    cm-replace2 leaves out the commonest third, in place of the paper's function words.
    """
    words = sorted((word for word, count in counts.items() if count >= LEAST_INSTANCES), key=lambda word: -counts[word])
    return words[len(words) // 3 :] if scheme == "cm-replace2" else words


def alternatives(decodings: Sequence[Phones], present: Sequence[Phones]) -> dict[Phones, int]:
    """The five commonest phone-loop decodings that are not present already and occur twice, with their counts.

    These are the alternative baseforms of Williams and Renals (1998), section 4.2.
    """
    counts = Counter(phones for phones in decodings if phones and phones not in present)
    return {phones: count for phones, count in counts.most_common(_ALTERNATIVES) if count >= _LEAST_DECODINGS}


def decide(scheme: str, present: Mapping[Phones, float], offered: Mapping[Phones, float]) -> list[Phones]:
    """The word's pronunciations under one of the schemes of Williams and Renals (1998), section 4.3.

    `present` and `offered` give each pronunciation's mean CM_npost over the word's instances.
    """
    if scheme == "augment":
        return [*present, *offered]
    if scheme == "cm-augment":
        return [*present, *(phones for phones, npost in offered.items() if npost > min(present.values()))]
    both = {**present, **offered}
    best = sorted(both, key=lambda phones: -both[phones])[: len(present)]
    return [phones for phones in both if phones in best]


def is_worth_mending(suspect: Suspect) -> bool:
    """Whether the entry is more likely wrong than right, and the evidence is not from one speaker among several.

    An entry that may be a guess must be less likely than its very proposal.
    """
    if (best := suspect.best_proposal) and best.lead is not None:
        return best.verdict != "speaker" and best.lead > 0
    return suspect.verdict in ("replace", "variant") and suspect.score >= _WORTH_ADDING


def weigh(suspect: Suspect, added_risk: float, *, makes_homophone: bool) -> Literal["replace", "add"] | None:
    """The `balanced` scheme: whether a suspect's proposal replaces the entry, is added, or is left to review (None).

    `added_risk` is by how much the proposal raises the word's share of recognition errors, on a scale of 0 to 1.

    A recogniser copes with an entry that is only slightly off, so mending one gains nothing and may take other words'
    instances. The audio must therefore show a clear gain, and a larger one for more risk. Replacing a right
    pronunciation does more harm than adding a wrong one, so it takes more certainty. A mere variant that sounds just
    like another word is left to a person. A guessed entry has no such claim to stand, and goes to whatever leads it.
    """
    best_proposal = suspect.best_proposal
    if best_proposal is None or not is_worth_mending(suspect):
        return None
    if best_proposal.lead is not None and best_proposal.verdict == "replace":
        return "replace" if best_proposal.lead > _LEAD_PER_RISK * added_risk else None
    if per_instance(best_proposal.support, best_proposal.independent) < CLEAR + _GAIN_PER_RISK * min(
        max(added_risk, 0), 0.5
    ):
        return None
    if best_proposal.tested < 3 and suspect.score * best_proposal.share < _WORTH_ONE_INSTANCE:
        return None
    sure = suspect.score >= _WORTH_REPLACING or best_proposal.wins == best_proposal.tested
    if suspect.verdict == "replace":
        return "replace" if sure else "add"
    return None if makes_homophone else "add"
