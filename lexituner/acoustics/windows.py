"""The stretches of posteriors to which a word's pronunciations are aligned."""

from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, kernel, read_only
from lexituner.corpus.posteriors import LEVELS, Posteriors
from lexituner.corpus.segments import Segments

IMPOSSIBLE = -1e30
"""The score of a path that does not exist. Other scores get added to it, so test against half of it."""
_SHORTEST_PHONE = 0.03
_MARGIN = 0.15
"""Seconds of the neighbouring phone or silence, at most, into which a word's edge may move."""
_PRIOR_WEIGHT = 0.5
"""Posteriors are divided by this power of the priors to give scaled likelihoods."""


class Windows(NamedTuple):
    """The frames of some instances, end to end, each instance with a margin on both sides.

    Instance i has the frames `bounds[i] : bounds[i + 1]`, of which the first is row `rows[i]` of the posteriors.
    `scores` is (frames, states, sounds): log scaled likelihoods, in nats.

    `entry` and `exit` have a value for each frame boundary of each instance. `entry[bounds[i] + i + t]` is the score of
    giving its first t frames to the sound before the word, and `exit` there that of giving all the others to the sound
    after. So the word's own edges are free to move.
    """

    scores: FloatArray
    bounds: IntArray
    entry: FloatArray
    exit: FloatArray
    rows: IntArray


class WindowCutter:
    """Makes `Windows` from a corpus's posteriors. `edges` comes from `window_edges`."""

    def __init__(self, posteriors: Posteriors, segments: Segments, edges: IntArray) -> None:
        self.posteriors = posteriors
        self._levels = read_only(posteriors.levels)
        # A phone with one state is given the least duration by passing through that state several times.
        depth = max(posteriors.states, int(_SHORTEST_PHONE / posteriors.frame_shift + 1e-6))
        states = np.minimum(np.arange(depth), posteriors.states - 1)
        self._columns = np.arange(len(posteriors.sounds)) * posteriors.states + states[:, None]
        self._columns[:, 0] = 0
        self._priors = (_PRIOR_WEIGHT * posteriors.log_priors[self._columns]).astype(np.float32)
        self._segments, self._edges = segments, edges

    def scores(self, start: int, end: int) -> FloatArray:
        """Return (frames, states, sounds) log scaled likelihoods for the rows `start : end`."""
        return np.ascontiguousarray(LEVELS[self._levels[start:end][:, self._columns]] - self._priors)

    def cut(self, instances: IntArray) -> Windows:
        edges = self._edges[instances]
        bounds = np.concatenate([[0], np.cumsum(edges[:, 3] - edges[:, 0])])
        scores = np.empty((bounds[-1], *self._columns.shape), np.float32)
        entry, leave = np.full((2, bounds[-1] + len(edges)), IMPOSSIBLE, np.float32)
        _fill(self._levels, LEVELS, self._columns, self._priors, edges, bounds, scores, entry, leave)
        for i in np.flatnonzero(self._segments.corpus.words["count"][instances] == 0).tolist():
            window, between = scores[bounds[i] : bounds[i + 1]], slice(bounds[i] + i, bounds[i + 1] + i + 1)
            entry[between] = self._through_neighbour(window, instances[i], edges[i], forwards=True)
            leave[between] = self._through_neighbour(window, instances[i], edges[i], forwards=False)
        return Windows(scores, bounds, entry, leave, edges[:, 0].copy())

    def _through_neighbour(self, window: FloatArray, instance: int, edges: IntArray, *, forwards: bool) -> FloatArray:
        """`entry` or `exit` for a word with no phones, by aligning the neighbouring word and an optional pause."""
        segments, words = self._segments, self._segments.corpus.words
        beside = words[int(np.clip(instance + (-1 if forwards else 1), 0, len(words) - 1))]
        phones = np.arange(beside["first"], beside["first"] + beside["count"])
        inside = (segments.starts[phones] >= edges[0]) & (segments.ends[phones] <= edges[3])
        sounds = segments.sounds[phones[inside & (segments.sounds[phones] > 0)]].tolist()
        best, paused = np.full((2, len(window) + 1), IMPOSSIBLE, np.float32)
        best[0 if forwards else -1] = 0
        for sound in sounds if forwards else reversed(sounds):
            advance(window, np.int32(sound), best, best, forwards)  # type: ignore[arg-type]
        advance(window, np.int32(0), best, paused, forwards)  # type: ignore[arg-type]
        return np.maximum(best, paused)


def window_edges(segments: Segments) -> IntArray:
    """Return (instances, 6) integers that say where each instance's window lies.

    The first four are rows of the posteriors: the window's start, the word's start, the word's end and the window's
    end. The last two are the sounds before and after the word, with 0 for silence.
    """
    words, margin = segments.corpus.words, round(_MARGIN / segments.timeline.frame_shift)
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
    before = np.where(left < 0, start, np.maximum(before, start - margin))
    after = np.where(right < 0, end, np.minimum(after, end + margin))
    # An aligner with no pronunciation for a word squeezes it into a few frames, and gives the rest of it to a pause
    # or to the next word. So its window takes in the words on both sides.
    for instance in np.flatnonzero(words["count"] == 0).tolist():
        around = [i for i in (instance - 1, instance + 1) if 0 <= i < len(words) and words["count"][i]]
        around = [i for i in around if words["recording"][i] == words["recording"][instance]]
        earliest = start[instance - 1] if instance - 1 in around else min(segments.pauses[0][instance], start[instance])
        latest = end[instance + 1] if instance + 1 in around else max(segments.pauses[1][instance], end[instance])
        before[instance] = max(earliest, start[instance] - 15 * margin)
        after[instance] = min(latest, end[instance] + 15 * margin)
    return np.stack([before, start, end, after, np.maximum(left, 0), np.maximum(right, 0)], axis=1)


@kernel
def advance(scores: FloatArray, sound: int, before: FloatArray, after: FloatArray, forwards: bool) -> None:
    """Extend Viterbi paths by one sound, through all of its states.

    `scores` is (frames, states, sounds). `before` holds the best score at each of the frames + 1 boundaries, and
    `after`, which may be the same array, receives those with the sound added. Unless `forwards`, paths grow from the
    end.
    """
    frames, depth = scores.shape[0], scores.shape[1]
    for t in range(frames + 1):
        after[t] = before[t]
    for step in range(depth):
        state = step if forwards else depth - 1 - step
        running = np.float32(IMPOSSIBLE)
        for passed in range(frames):
            t = passed if forwards else frames - 1 - passed
            edge = t if forwards else t + 1
            arriving, after[edge] = after[edge], running
            running = max(running, arriving) + scores[t, state, sound]
        after[frames if forwards else 0] = running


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
    """Write the `scores`, `entry` and `exit` of `Windows`. `values` is the log posterior for each byte of `levels`."""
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
