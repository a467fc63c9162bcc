"""Deciding which pronunciations a word should have, by the schemes of Williams and Renals (1998)."""

from collections import Counter
from collections.abc import Mapping, Sequence

from lexituner.lexicon.entries import Phones

PUBLISHED = ("augment", "cm-replace1", "cm-replace2", "cm-augment")
LEAST_INSTANCES = 10
"""The published schemes consider no word with fewer."""
_ALTERNATIVES = 5
_LEAST_DECODINGS = 2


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
