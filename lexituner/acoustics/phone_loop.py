"""Recognising instances as free strings of sounds, with no lexicon."""

import numpy as np

from lexituner.acoustics.windows import IMPOSSIBLE, Windows
from lexituner.arrays import FloatArray, IntArray, Strings, kernel

_PHONE_COST = 4.0
"""The insertion penalty, in nats per sound. Without it, noise in the posteriors is decoded as many short phones."""
_LATTICE_BEAM = 8.0


def decode(windows: Windows) -> tuple[Strings, FloatArray]:
    """Viterbi decoding of each window with a loop of all speech sounds.

    Returns a string of sound numbers for each instance, and (instances,) path scores in nats, less the insertion
    penalties. A window too short for any sound gets an empty string and IMPOSSIBLE.
    """
    sounds = np.zeros(windows.bounds[-1], np.int32)
    ends = np.zeros(len(windows.bounds), np.int64)
    scores = np.full(len(windows.rows), IMPOSSIBLE, np.float32)
    _decode(windows.scores, windows.bounds, windows.entry, windows.exit, sounds, ends, scores)
    return Strings(sounds[: ends[-1]], ends), scores


def lattice_density(scores: FloatArray) -> IntArray:
    """Return (frames,) counts of the sounds whose best path through the frame is within 8 nats of the best of all.

    `scores` is (frames, states, sounds), as in `Windows`. This is the number of competing hypotheses in Williams and
    Renals (1998), equation 5.
    """
    entry = np.full(len(scores) + 1, IMPOSSIBLE, np.float32)
    entry[0] = 0
    backwards = np.ascontiguousarray(scores[::-1, ::-1])
    through = (_forward(scores, entry, 0) + _forward(backwards, entry, 0)[::-1, ::-1] - scores).max(axis=1)
    return (through >= through.max(axis=1, keepdims=True) - _LATTICE_BEAM).sum(axis=1)


@kernel
def _forward(window: FloatArray, entry: FloatArray, lowest: int) -> FloatArray:
    """Return the (frames, states, sounds) Viterbi scores of a loop of the sounds from number `lowest` up.

    `entry[t]` is the score of entering the loop at frame t.
    """
    frames, depth, count = window.shape
    best = np.empty((frames + 1, depth, count), np.float32)
    best[:] = IMPOSSIBLE
    for t in range(frames):
        finished = entry[t]
        for sound in range(lowest, count):
            finished = max(finished, best[t, depth - 1, sound])
        finished -= np.float32(_PHONE_COST)
        for sound in range(lowest, count):
            best[t + 1, 0, sound] = max(best[t, 0, sound], finished) + window[t, 0, sound]
        for state in range(1, depth):
            for sound in range(lowest, count):
                staying = max(best[t, state, sound], best[t, state - 1, sound])
                best[t + 1, state, sound] = staying + window[t, state, sound]
    return best[1:]


@kernel
def _decode(
    scores: FloatArray,
    bounds: IntArray,
    entry: FloatArray,
    leave: FloatArray,
    sounds: IntArray,
    ends: IntArray,
    out: FloatArray,
) -> None:
    depth, count = scores.shape[1], scores.shape[2]
    for i in range(len(bounds) - 1):
        edge = bounds[i] + i
        best = _forward(scores[bounds[i] : bounds[i + 1]], entry[edge:], min(count, 1))
        t, sound, state = -1, 0, depth - 1
        for frame in range(len(best)):
            for last in range(1, count):
                if best[frame, state, last] + leave[edge + frame + 1] > max(out[i], IMPOSSIBLE / 2):
                    out[i], t, sound = best[frame, state, last] + leave[edge + frame + 1], frame, last
        length = 0
        while sound:
            staying = best[t - 1, state, sound] if t else np.float32(IMPOSSIBLE)
            if state:
                state -= int(best[t - 1, state - 1, sound] > staying)
            else:
                previous, finished = 0, entry[edge + t]
                for other in range(1, count if t else 0):
                    if best[t - 1, depth - 1, other] > finished:
                        previous, finished = other, best[t - 1, depth - 1, other]
                if finished - _PHONE_COST > staying:
                    sounds[ends[i] + length] = sound
                    length += 1
                    sound, state = previous, depth - 1
            t -= 1
        ends[i + 1] = ends[i] + length
        for position in range(length // 2):
            front, back = ends[i] + position, ends[i + 1] - 1 - position
            sounds[front], sounds[back] = sounds[back], sounds[front]
