"""What the estimator learns to name: the sound of each frame, and the *state*, or stretch of it, that it lies in."""

from collections.abc import Callable

import numpy as np

from lexituner.arrays import FloatArray, IntArray, kernel, spans
from lexituner.corpus.segments import Segments

STATES = 3
_SILENCE_FRAMES = 10
"""Only silence this near to a word is learnt: further off, an unlabelled stretch may be another speaker's turn."""
_BATCH = 100


def training_frames(segments: Segments, repeats: FloatArray, random: np.random.Generator) -> tuple[IntArray, IntArray]:
    """Return shuffled rows to train on, and the state number of each. A phone's thirds are its three states.

    `repeats` is (instances,): how often each is taken, on average. Silence next to a word is state 0.
    """
    words = segments.corpus.words
    start, end = (segments.timeline.rows(words["recording"], words[edge]) for edge in ("start", "end"))
    chosen = np.repeat(np.arange(len(words)), (repeats + random.random(len(words))).astype(np.int64))

    phones = spans(words["first"][chosen], words["count"][chosen])
    lengths = np.maximum(segments.ends[phones] - segments.starts[phones], 0)
    rows = spans(segments.starts[phones], lengths)
    owners = np.repeat(phones, lengths)
    thirds = STATES * (rows - segments.starts[owners] + 0.5) // np.repeat(lengths, lengths)
    labels = STATES * segments.sounds[owners] + thirds.astype(np.int32)

    before, after = segments.pauses
    leading = np.clip(start - before, 0, _SILENCE_FRAMES)[chosen]
    trailing = np.clip(after - end, 0, _SILENCE_FRAMES)[chosen]
    rows = np.concatenate([rows, spans(start[chosen] - leading, leading), spans(end[chosen], trailing)])
    labels = np.pad(labels, (0, len(rows) - len(labels)))
    order = random.permutation(len(rows))
    return rows[order], labels[order]


def realigned_states(segments: Segments, instances: IntArray, score: Callable[[IntArray], FloatArray]) -> IntArray:
    """Return a state number for each row of the timeline, by Viterbi alignment within each of these instances.

    `score` turns rows into (rows, states) log scaled likelihoods. A row gets −1 outside the instances, and in one
    that is too short for its states.
    """
    words, states = segments.corpus.words[instances], np.full(segments.timeline.offsets[-1], -1, np.int32)
    words = words[words["count"] > 0]
    starts, ends = segments.starts[words["first"]], segments.ends[words["first"] + words["count"] - 1]
    roomy = np.flatnonzero(ends - starts >= STATES * words["count"])
    for batch in np.split(roomy, range(_BATCH, len(roomy), _BATCH)):
        lengths, counts = ends[batch] - starts[batch], words["count"][batch]
        rows, sounds = spans(starts[batch], lengths), segments.sounds[spans(words["first"][batch], counts)]
        chains = (STATES * sounds[:, None] + np.arange(STATES)).ravel()
        found = np.empty(len(rows), np.int32)
        _align(score(rows), np.cumsum([0, *lengths]), chains, STATES * np.cumsum([0, *counts]), found)
        states[rows] = found
    return states


@kernel
def _align(scores: FloatArray, bounds: IntArray, chains: IntArray, chain_bounds: IntArray, out: IntArray) -> None:
    """Instance i has the frames `bounds[i] : bounds[i + 1]`, which pass through each state of its chain in turn."""
    for i in range(len(bounds) - 1):
        first, frames, chain = bounds[i], bounds[i + 1] - bounds[i], chains[chain_bounds[i] : chain_bounds[i + 1]]
        best = np.full((frames, len(chain) + 1), -np.inf, np.float32)
        best[0, 1] = 0
        for t in range(1, frames):
            for place in range(1, len(chain) + 1):
                best[t, place] = max(best[t - 1, place], best[t - 1, place - 1]) + scores[first + t, chain[place - 1]]
        place = len(chain)
        for t in range(frames - 1, -1, -1):
            out[first + t] = chain[place - 1]
            if t and best[t - 1, place - 1] > best[t - 1, place]:
                place -= 1
