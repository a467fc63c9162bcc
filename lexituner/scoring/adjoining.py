"""Sparing a word the blame for the wrong entry beside it.

The sounds that an entry lacks or misplaces are aligned to the next word, which then seems to begin or end wrongly.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray
from lexituner.lexicon.entries import Phones

_MOST_RELIEF = 4.0


class Doubt(NamedTuple):
    """An entry's sounds, its best proposal's, the log odds that it is wrong, and its instances."""

    entry: Phones
    proposal: Phones
    odds: float
    instances: IntArray


def reliefs(doubts: Sequence[Doubt], recordings: IntArray) -> FloatArray:
    """Return (doubts,) nats to take off the odds. `recordings` has the recording of each of the corpus's instances.

    A proposal that adds sounds at one edge of its word is relieved by the odds of the word at that edge, if those are
    the higher in most instances.
    """
    odds = np.full(len(recordings), -np.inf)
    for doubt in doubts:
        odds[doubt.instances] = doubt.odds
    joined = recordings[1:] == recordings[:-1]
    before = np.append(-np.inf, np.where(joined, odds[:-1], -np.inf))
    after = np.append(np.where(joined, odds[1:], -np.inf), -np.inf)
    found = np.zeros(len(doubts))
    for place, (entry, proposal, own, instances) in enumerate(doubts):
        if len(proposal) > len(entry) and len(instances):
            edges = [side for side, at in ((before, 0), (after, -1)) if proposal[at] != entry[at]]
            beside = max((float(np.sort(side[instances])[(len(instances) - 1) // 2]) for side in edges), default=own)
            found[place] = min(np.logaddexp(beside, 0), _MOST_RELIEF) * (beside > own)
    return found
