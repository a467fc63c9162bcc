"""Viterbi alignment of strings of sounds to instances.

A *path score* is a sum of log scaled likelihoods, in nats. It covers an instance's whole window, so the scores of any
two strings in one instance can be compared.
"""

from collections.abc import Sequence

import numpy as np

from lexituner.acoustics.windows import IMPOSSIBLE, Windows, advance
from lexituner.arrays import FloatArray, IntArray, Strings, kernel


def path_scores(windows: Windows, strings: Strings) -> FloatArray:
    """Return (strings, instances) scores of the best alignment. Where a window is too short, it is IMPOSSIBLE."""
    scores = np.full((len(strings.bounds) - 1, len(windows.rows)), IMPOSSIBLE, np.float32)
    _score_strings(windows.scores, windows.bounds, windows.entry, windows.exit, *strings, scores)
    return scores


def boundaries(windows: Windows, sounds: Sequence[int]) -> tuple[IntArray, FloatArray]:
    """Align one string to each instance.

    Returns (instances, sounds + 1) phone boundaries as rows of the posteriors, and (instances,) path scores. The
    boundaries mean nothing where the score is IMPOSSIBLE.
    """
    found = np.zeros((len(windows.rows), len(sounds) + 1), np.int64)
    scores = np.full(len(windows.rows), IMPOSSIBLE, np.float32)
    _trace(windows.scores, windows.bounds, windows.entry, windows.exit, np.array(sounds, np.int32), found, scores)
    return found + windows.rows[:, None], scores


def edit_scores(windows: Windows, sounds: Sequence[int]) -> FloatArray:
    """Return the path scores of all strings one edit from `sounds`: (instances, 2 × length + 1 slots, all sounds).

    Slot 2i inserts a sound before position i, and slot 2i + 1 puts one in its place. Sound 0 stands for none, so it
    gives the deletions, and in the even slots the string itself. The forward and backward scores of the unedited parts
    are shared, which makes this far faster than `path_scores`.
    """
    scores = np.full((len(windows.rows), 2 * len(sounds) + 1, windows.scores.shape[2]), IMPOSSIBLE, np.float32)
    _score_edits(windows.scores, windows.bounds, windows.entry, windows.exit, np.array(sounds, np.int32), scores)
    return scores


@kernel
def _best_sum(these: FloatArray, those: FloatArray) -> float:
    best = np.float32(IMPOSSIBLE)
    for t in range(len(those)):
        best = max(best, these[t] + those[t])
    return best  # type: ignore[return-value]


@kernel
def _score_strings(
    scores: FloatArray,
    bounds: IntArray,
    entry: FloatArray,
    leave: FloatArray,
    sounds: IntArray,
    ends: IntArray,
    out: FloatArray,
) -> None:
    """A string's beginning is not aligned again if the string before began alike, so sorted strings go faster."""
    longest = 0
    for string in range(len(out)):
        longest = max(longest, ends[string + 1] - ends[string])
    for i in range(len(bounds) - 1):
        window = scores[bounds[i] : bounds[i + 1]]
        forward = np.empty((longest + 1, len(window) + 1), np.float32)
        for t in range(len(window) + 1):
            forward[0, t] = entry[bounds[i] + i + t]
        for string in range(len(out)):
            first, length = ends[string], ends[string + 1] - ends[string]
            previous = ends[max(string - 1, 0)]
            shared = 0
            while shared < min(length, first - previous) and sounds[previous + shared] == sounds[first + shared]:
                shared += 1
            for position in range(shared, length):
                advance(window, sounds[first + position], forward[position], forward[position + 1], position >= 0)
            out[string, i] = _best_sum(forward[length], leave[bounds[i] + i : bounds[i + 1] + i + 1])


@kernel
def _lattices(window: FloatArray, entry: FloatArray, leave: FloatArray, sounds: IntArray) -> FloatArray:
    """Return (2, sounds + 1, frames + 1) forward and backward Viterbi scores.

    [0, p, t] is the best score of the first p sounds ending at boundary t, and [1, p, t] that of the rest starting
    there.
    """
    length = len(sounds)
    both = np.empty((2, length + 1, len(window) + 1), np.float32)
    for t in range(len(window) + 1):
        both[0, 0, t], both[1, length, t] = entry[t], leave[t]
    for side in range(2):
        for step in range(length):
            position = step if side == 0 else length - 1 - step
            advance(window, sounds[position], both[side, position + side], both[side, position + 1 - side], side == 0)
    return both


@kernel
def _trace(
    scores: FloatArray,
    bounds: IntArray,
    entry: FloatArray,
    leave: FloatArray,
    sounds: IntArray,
    found: IntArray,
    out: FloatArray,
) -> None:
    for i in range(len(bounds) - 1):
        window = scores[bounds[i] : bounds[i + 1]]
        both = _lattices(window, entry[bounds[i] + i :], leave[bounds[i] + i :], sounds)
        earliest = 0
        for position in range(len(sounds) + 1):
            best = np.float32(IMPOSSIBLE)
            for t in range(earliest, len(window) + 1):
                if both[0, position, t] + both[1, position, t] > best:
                    best, found[i, position] = both[0, position, t] + both[1, position, t], t
            earliest = found[i, position] + window.shape[1]
            out[i] = best


@kernel
def _score_edits(
    scores: FloatArray, bounds: IntArray, entry: FloatArray, leave: FloatArray, sounds: IntArray, out: FloatArray
) -> None:
    depth, count = scores.shape[1], scores.shape[2]
    running = np.empty((2, depth, count), np.float32)
    for i in range(len(bounds) - 1):
        window = scores[bounds[i] : bounds[i + 1]]
        both = _lattices(window, entry[bounds[i] + i :], leave[bounds[i] + i :], sounds)
        for slot in range(2 * len(sounds) + 1):
            before, after, best = both[0, slot // 2], both[1, (slot + 1) // 2], out[i, slot]
            running[:] = IMPOSSIBLE
            for t in range(len(window)):
                old, new = t & 1, 1 - (t & 1)
                arriving, leaving = before[t], after[t + 1]
                for sound in range(count):
                    running[new, 0, sound] = max(running[old, 0, sound], arriving) + window[t, 0, sound]
                for state in range(1, depth):
                    for sound in range(count):
                        staying = max(running[old, state, sound], running[old, state - 1, sound])
                        running[new, state, sound] = staying + window[t, state, sound]
                for sound in range(count):
                    best[sound] = max(best[sound], running[new, depth - 1, sound] + leaving)
            best[0] = _best_sum(before, after)
