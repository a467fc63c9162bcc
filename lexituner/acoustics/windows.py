"""The stretches of posteriors to which a word's pronunciations are aligned."""

from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, kernel, read_only
from lexituner.corpus.posteriors import LEVELS, Posteriors
from lexituner.corpus.segments import Segments

IMPOSSIBLE = -1e30
"""The score of a path that does not exist. Other scores get added to it, so test against half of it."""
_SHORTEST_PHONE = 0.03
_MARGIN, _NEIGHBOURS = 0.4, 2
"""A word's edge may move by so many seconds at most, through a pause and so many phones of the word beside it. An
aligner gives them the frames of a syllable that the entry lacks.
"""
_WIDEST_MARGIN = 2.25
"""Seconds on each side of a word that has no phones."""
_ROOM = 3
"""Frames of a neighbouring phone that must lie within the margin for it to be part of the window."""
_ANY_SOUND, _ANY_SOUND_COST = -1, 1.5
"""A neighbour with no phones may have any frames, at so many nats each below the best sound's score."""
_PRIOR_WEIGHT = 0.5
"""Posteriors are divided by this power of the priors to give scaled likelihoods."""


class Windows(NamedTuple):
    """The frames of some instances, end to end, each instance with a margin on both sides.

    Instance i has the frames `bounds[i] : bounds[i + 1]`, of which the first is row `rows[i]` of the posteriors.
    `scores` is (frames, states, sounds): log scaled likelihoods, in nats.

    `entry` and `exit` have a value for each frame boundary of each instance. `entry[bounds[i] + i + t]` is the score of
    giving its first t frames to the sounds before the word and an optional pause, and `exit` there that of giving all
    the others to those after it. So the word's own edges are free to move.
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
        scores = np.empty((len(self._levels[start:end]), *self._columns.shape), np.float32)
        _scale(self._levels[start:end], LEVELS, self._columns, self._priors, scores)
        return scores

    def cut(self, instances: IntArray) -> Windows:
        return self._cut(instances, self._edges[instances])

    def cut_with_optional(self, instances: IntArray, optional: BoolArray, cost: float) -> Windows:
        """`optional` is (instances, 2): whether the nearest sound before and after may be left out, for `cost` nats."""
        edges = self._edges[instances]
        for side, nearest in enumerate((6, 6 + _NEIGHBOURS)):
            sounds = edges[:, nearest : nearest + _NEIGHBOURS]
            sounds[optional[:, side]] = np.pad(sounds[optional[:, side], 1:], ((0, 0), (0, 1)))
        whole, without = self.cut(instances), self._cut(instances, edges)
        entry, leave = np.maximum(whole.entry, without.entry - cost), np.maximum(whole.exit, without.exit - cost)
        return whole._replace(entry=entry, exit=leave)

    def _cut(self, instances: IntArray, edges: IntArray) -> Windows:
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
    """Return (instances, 10) integers that say where each instance's window lies.

    The first four are rows of the posteriors: the window's start, the word's start, the word's end and the window's
    end. The next two are the sounds that touch the word before and after, with 0 for silence. Then come the sounds of
    the word before that lie in the window, nearest first and padded with 0, and likewise those of the word after. A
    word without phones has −1 for its nearest sound.
    """
    words, shift = segments.corpus.words, segments.timeline.frame_shift
    start, end = (segments.timeline.rows(words["recording"], words[edge]) for edge in ("start", "end"))
    margin, widest = round(_MARGIN / shift), round(_WIDEST_MARGIN / shift)
    before, left, earlier = _side(segments, start, np.minimum(segments.pauses[0], start), -1, margin)
    after, right, later = _side(segments, end, np.maximum(segments.pauses[1], end), 1, margin)
    # An aligner with no pronunciation for a word squeezes it into a few frames, and gives the rest of it to a pause
    # or to the next word. So its window takes in the words on both sides.
    for instance in np.flatnonzero(words["count"] == 0).tolist():
        around = [i for i in (instance - 1, instance + 1) if 0 <= i < len(words) and words["count"][i]]
        around = [i for i in around if words["recording"][i] == words["recording"][instance]]
        earliest = start[instance - 1] if instance - 1 in around else min(segments.pauses[0][instance], start[instance])
        latest = end[instance + 1] if instance + 1 in around else max(segments.pauses[1][instance], end[instance])
        before[instance] = max(earliest, start[instance] - widest)
        after[instance] = min(latest, end[instance] + widest)
    return np.column_stack([before, start, end, after, left, right, earlier, later])


def _side(
    segments: Segments, edge: IntArray, pause: IntArray, way: int, margin: int
) -> tuple[IntArray, IntArray, IntArray]:
    """One side of all windows: before the words if `way` is −1, and after them if it is 1.

    `edge` is the row of each word's edge there, and `pause` the row up to which silence lies beside it. Returns the
    (instances,) rows of the window's edge, the (instances,) touching sounds, and the (instances, _NEIGHBOURS) sounds.
    """
    words = segments.corpus.words
    places = np.arange(len(words)) + way
    beside = words[np.clip(places, 0, max(len(words) - 1, 0))]
    going = (places >= 0) & (places < len(words)) & (beside["recording"] == words["recording"])
    reach, sounds = way * (pause - edge), np.zeros((len(words), _NEIGHBOURS), np.int64)
    touching, far_edges = reach == 0, segments.ends if way > 0 else segments.starts
    unknown = going & (beside["count"] == 0)
    for step in range(_NEIGHBOURS):
        going &= (step < beside["count"]) & (reach + _ROOM <= margin)
        phones = (beside["first"] + (step if way > 0 else beside["count"] - 1 - step))[going]
        further = way * (far_edges[phones] - edge[going])
        known = (segments.sounds[phones] > 0) & (further > reach[going])
        going[going] = known
        sounds[going, step], reach[going] = segments.sounds[phones[known]], further[known]
    touching_sounds = sounds[:, 0] * touching
    sounds[unknown, 0] = _ANY_SOUND
    return edge + way * np.minimum(reach, margin), touching_sounds, sounds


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
def _scale(levels: IntArray, values: FloatArray, columns: IntArray, priors: FloatArray, scores: FloatArray) -> None:
    """Write (frames, states, sounds) log scaled likelihoods. `values` has the log posterior for each byte."""
    for t in range(len(scores)):
        row = levels[t]
        for state in range(columns.shape[0]):
            for sound in range(columns.shape[1]):
                scores[t, state, sound] = values[row[columns[state, sound]]] - priors[state, sound]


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
    """Write the `scores`, `entry` and `exit` of `Windows`."""
    for i in range(len(edges)):
        first, frames = bounds[i], bounds[i + 1] - bounds[i]
        window, between = scores[first : first + frames], slice(first + i, first + i + frames + 1)
        _scale(levels[edges[i, 0] : edges[i, 3]], values, columns, priors, window)
        _through(window, edges[i, 6 : 6 + _NEIGHBOURS], entry[between], frames >= 0)
        _through(window, edges[i, 6 + _NEIGHBOURS :], leave[between], frames < 0)


@kernel
def _through(window: FloatArray, sounds: IntArray, out: FloatArray, forwards: bool) -> None:
    """Write an instance's `entry`, or unless `forwards` its `exit`. `sounds` are its neighbour's, nearest first."""
    frames, depth = window.shape[0], window.shape[1]
    count = np.count_nonzero(sounds > 0)
    out[0 if forwards else frames] = 0.0 if count == 0 else IMPOSSIBLE
    if count:
        # The margin may cut the furthest sound off, so it is entered in any state.
        running = np.zeros(depth, np.float32)
        for passed in range(frames):
            t = passed if forwards else frames - 1 - passed
            for step in range(depth - 1, -1, -1):
                state = step if forwards else depth - 1 - step
                running[step] = max(running[step], running[max(step - 1, 0)]) + window[t, state, sounds[count - 1]]
            out[t + 1 if forwards else t] = running[depth - 1]
    for place in range(count - 2, -1, -1):
        advance(window, np.int32(sounds[place]), out, out, forwards)  # type: ignore[arg-type]
    for passed in range(frames):
        t = passed if forwards else frames - 1 - passed
        here, there = (t, t + 1) if forwards else (t + 1, t)
        pause = window[t, 0, 0]
        if sounds[0] == _ANY_SOUND:
            pause = max(pause, window[t].max() - _ANY_SOUND_COST)
        out[there] = max(out[there], out[here] + pause)
