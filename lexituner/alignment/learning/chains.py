"""A transcript as a plain row of states, and the sum over all paths through it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexituner.alignment.model import PAUSE, SPEECH
from lexituner.arrays import FloatArray, IntArray, kernel


class Chain(NamedTuple):
    """A pause and untranscribed speech around each word, and two states for each phone.

    `units` gives each state's Gaussian. `moves` is (5, states): row k has the probability of coming into state s from
    state s + 1 - k. `entries` weighs the states from which a path comes, and `exits` those in which it ends.
    """

    units: IntArray
    moves: FloatArray
    entries: FloatArray
    exits: FloatArray


def chain_of(words: Sequence[Sequence[int]], pace: float) -> Chain:
    """`words` holds the units of each word's states, and `pace` is the probability of leaving one at each step."""
    units = np.array([unit for word in [*words, []] for unit in (PAUSE, SPEECH, *word)], np.int64)
    pauses = np.flatnonzero(units == PAUSE)
    asides, firsts = pauses + 1, pauses[:-1] + 2
    moves = np.zeros((5, len(units)))
    moves[1], moves[2] = 1 - pace, pace
    moves[0, pauses], moves[1, pauses], moves[2, pauses] = 0.01, 0.9, 0.15 * pace
    moves[1, asides], moves[2, asides] = 0.95, 1e-3
    moves[2, firsts], moves[3, firsts], moves[4, firsts] = 0, 0.1, 0.85 * pace
    entries, exits = np.zeros((2, len(units)))
    entries[0] = exits[-3:] = 1
    return Chain(units, moves, entries, exits)


@kernel
def occupancies(chain: Chain, densities: FloatArray) -> FloatArray:
    """The posterior of each unit at each step, by the forward-backward algorithm. All 0 if no path reaches the end.

    `densities` and the result are (steps, units). Paths are dropped once they are negligible.
    """
    units, moves, entries, exits = chain
    steps, states, negligible = len(densities), len(units), 1e-36
    posteriors = np.zeros(densities.shape, np.float32)
    # Step t keeps the states from lows[t], at bounds[t] : bounds[t + 1]. Only memory that is written is really taken.
    forward, bounds = np.empty(steps * states, np.float32), np.zeros(steps + 1, np.int64)
    lows = np.zeros(steps, np.int64)
    # `row` has state s at s + 3, so that no move reaches beyond it.
    row, values = np.zeros(states + 4), np.zeros(states)
    row[3:-1], low, high = entries, 0, np.flatnonzero(entries)[-1] + 1
    for t in range(steps):
        low, high = max(low - 1, 0), min(high + 3, states)
        before, own, heard, total = row[low:], values[low:high], densities[t], 0.0
        m0, m1, m2, m3, m4 = moves[0, low:], moves[1, low:], moves[2, low:], moves[3, low:], moves[4, low:]
        for i in range(len(own)):
            near = before[i + 4] * m0[i] + before[i + 3] * m1[i] + before[i + 2] * m2[i]
            own[i] = near + before[i + 1] * m3[i] + before[i] * m4[i]
        for i, unit in enumerate(units[low:high]):
            own[i] *= heard[unit]
            total += own[i]
        if total == 0:
            return posteriors
        for i in range(len(own)):
            before[i + 3] = own[i] * (1 / total) if own[i] > negligible * total else 0.0
        while row[low + 3] == 0:
            low += 1
        while row[high + 2] == 0:
            high -= 1
        lows[t], bounds[t + 1] = low, bounds[t] + high - low
        kept, before = forward[bounds[t] : bounds[t + 1]], row[low + 3 :]
        for i in range(len(kept)):
            kept[i] = before[i]
    # Backwards, `row` has state s at s + 1, and `onward[k]` the moves out of s into s - 1 + k.
    onward = np.zeros((5, states))
    for k in range(5):
        for state in range(max(1 - k, 0), min(states + 1 - k, states)):
            onward[k, state] = moves[k, state - 1 + k]
    row[:], values[:] = 0.0, exits
    for t in range(steps - 1, -1, -1):
        kept, low = forward[bounds[t] : bounds[t + 1]], lows[t]
        after, own, heard, shares, total = row[low:], values[low : low + len(kept)], densities[t], posteriors[t], 0.0
        if t < steps - 1:
            m0, m1, m2, m3, m4 = onward[0, low:], onward[1, low:], onward[2, low:], onward[3, low:], onward[4, low:]
            for i in range(len(own)):
                near = after[i] * m0[i] + after[i + 1] * m1[i] + after[i + 2] * m2[i]
                own[i] = near + after[i + 3] * m3[i] + after[i + 4] * m4[i]
            row[lows[t + 1] + 1 : lows[t + 1] + 1 + bounds[t + 2] - bounds[t + 1]] = 0.0
        for i in range(len(own)):
            total += own[i] * kept[i]
        if total == 0:
            return posteriors
        for i, unit in enumerate(units[low : low + len(kept)]):
            share = own[i] * kept[i] * (1 / total)
            if share > 1e-12:
                shares[unit] += share
                after[i + 1] = own[i] * heard[unit] / total
    return posteriors
