"""The stretches of posteriors to which a word's pronunciations are aligned."""

from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, kernel, read_only
from lexituner.corpus.posteriors import LEVELS, Posteriors
from lexituner.corpus.segments import Segments

IMPOSSIBLE = -1e30
_SHORTEST_PHONE = 0.03
_MARGIN = 0.15
"""Seconds of the neighbouring phone or silence, at most, into which a word's edge may move."""
_PRIOR_WEIGHT = 0.8


class Windows(NamedTuple):
    """Some instances, each with a margin on both sides. Instance i has the frames `bounds[i] : bounds[i + 1]`.

    `scores` is (frames, states, sounds): log scaled likelihoods. `entry[bounds[i] + i + t]` is the score of giving
    its first t frames to the sound before the word, and `exit` there of giving all the others to the sound after.
    Its first frame is row `rows[i]` of the posteriors.
    """

    scores: FloatArray
    bounds: IntArray
    entry: FloatArray
    exit: FloatArray
    rows: IntArray


class WindowCutter:
    def __init__(self, posteriors: Posteriors, segments: Segments) -> None:
        self.posteriors = posteriors
        self._levels = read_only(posteriors.levels)
        # A phone with one state is given the least duration by passing through that state several times.
        depth = max(posteriors.states, int(_SHORTEST_PHONE / posteriors.frame_shift + 1e-6))
        states = np.minimum(np.arange(depth), posteriors.states - 1)
        self._columns = np.arange(len(posteriors.sounds)) * posteriors.states + states[:, None]
        self._columns[:, 0] = 0
        self._priors = (_PRIOR_WEIGHT * posteriors.log_priors[self._columns]).astype(np.float32)
        self.edges = _edges(segments, round(_MARGIN / posteriors.frame_shift))

    def scores(self, start: int, end: int) -> FloatArray:
        """`Windows.scores` for any rows."""
        return np.ascontiguousarray(LEVELS[self._levels[start:end][:, self._columns]] - self._priors)

    def cut(self, instances: IntArray) -> Windows:
        edges = self.edges[instances]
        bounds = np.concatenate([[0], np.cumsum(edges[:, 3] - edges[:, 0])])
        scores = np.empty((bounds[-1], *self._columns.shape), np.float32)
        entry, leave = np.full((2, bounds[-1] + len(edges)), IMPOSSIBLE, np.float32)
        _fill(self._levels, LEVELS, self._columns, self._priors, edges, bounds, scores, entry, leave)
        return Windows(scores, bounds, entry, leave, edges[:, 0].copy())


def _edges(segments: Segments, margin: int) -> IntArray:
    """Per instance: the rows at which its window starts, it starts, it ends, its window ends; the sounds around it."""
    words = segments.corpus.words
    start, end = (segments.timeline.rows(words["recording"], words[edge]) for edge in ("start", "end"))
    before, after = segments.pauses
    before, after = np.minimum(before, start), np.maximum(after, end)
    left, right = np.zeros((2, len(words)), np.int64)
    neighbours = (words["recording"][1:] == words["recording"][:-1]) & (start[1:] <= end[:-1])
    earlier = np.flatnonzero(neighbours & (words["count"][:-1] > 0))
    last = words["first"][earlier] + words["count"][earlier] - 1
    left[earlier + 1], before[earlier + 1] = (
        segments.sounds[last],
        np.minimum(segments.starts[last], start[earlier + 1]),
    )
    later = np.flatnonzero(neighbours & (words["count"][1:] > 0)) + 1
    first = words["first"][later]
    right[later - 1], after[later - 1] = segments.sounds[first], np.maximum(segments.ends[first], end[later - 1])
    # An aligner with no pronunciation for a word may squeeze it into a few frames, and call the rest a pause.
    margins = np.where(words["count"] > 0, margin, 8 * margin)
    before = np.where(left < 0, start, np.maximum(before, start - margins))
    after = np.where(right < 0, end, np.minimum(after, end + margins))
    return np.stack([before, start, end, after, np.maximum(left, 0), np.maximum(right, 0)], axis=1)


@kernel
def _fill(
    levels: IntArray,
    values: FloatArray,
    columns: IntArray,
    priors: FloatArray,
    edges: IntArray,
    bounds: IntArray,
    scores: FloatArray,
    entry: FloatArray,
    leave: FloatArray,
) -> None:
    depth, sounds = columns.shape
    running = np.empty(depth, np.float32)
    for i in range(len(edges)):
        first, frames = bounds[i], bounds[i + 1] - bounds[i]
        for t in range(frames):
            row = levels[edges[i, 0] + t]
            for state in range(depth):
                for sound in range(sounds):
                    scores[first + t, state, sound] = values[row[columns[state, sound]]] - priors[state, sound]
        # A neighbour may be cut off by the margin, so it is entered in any state; silence may vanish altogether.
        left, right = edges[i, 4], edges[i, 5]
        if left == 0 or edges[i, 0] == edges[i, 1]:
            entry[first + i] = 0.0
        running[:] = 0.0
        for t in range(frames):
            for state in range(depth - 1, -1, -1):
                running[state] = max(running[state], running[max(state - 1, 0)]) + scores[first + t, state, left]
            entry[first + i + t + 1] = running[depth - 1]
        if right == 0 or edges[i, 2] == edges[i, 3]:
            leave[first + i + frames] = 0.0
        running[:] = 0.0
        for t in range(frames - 1, -1, -1):
            for state in range(depth):
                best = max(running[state], running[min(state + 1, depth - 1)])
                running[state] = best + scores[first + t, state, right]
            leave[first + i + t] = running[0]
