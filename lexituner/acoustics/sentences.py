"""Aligning a run of words to posteriors, each by the best of its pronunciations, with pauses wherever they fit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexituner.acoustics.windows import IMPOSSIBLE, advance
from lexituner.arrays import FloatArray

_UNKNOWN_WORD, _UNTRANSCRIBED = 1.0, 3.0
"""Nats a frame below the best sound: for a word without phones, and for speech that a pause takes in."""
_UNKNOWN_LENGTH = 3
"""A word without phones lasts at least as long as one of so many."""


class Placed(NamedTuple):
    """A word's `variant`, and the frames at which its sounds begin and the last one ends."""

    variant: int
    edges: list[int]


def align_words(scores: FloatArray, words: Sequence[Sequence[Sequence[int]]]) -> list[Placed] | None:
    """`scores` is (frames, states, sounds), and each word a list of strings of sounds. One with none takes any speech.

    Returns None if the frames are too few.
    """
    best = scores.max(axis=(1, 2))[:, None, None]
    speech = scores[:, :, 1:].max(axis=(1, 2), keepdims=True) - _UNKNOWN_WORD
    scores = np.concatenate([scores, np.broadcast_to(speech, (*scores.shape[:2], 1))], axis=2, dtype=np.float32)
    scores[:, :, :1] = np.maximum(scores[:, :, :1], best - _UNTRANSCRIBED)
    unknown: Sequence[int] = [scores.shape[2] - 1] * _UNKNOWN_LENGTH
    strings = [list(variants) or [unknown] for variants in words]

    def extended(paths: FloatArray, sound: int, *, forwards: bool = True) -> FloatArray:
        longer = np.empty_like(paths)
        advance(scores, np.int32(sound), paths, longer, forwards)  # type: ignore[arg-type]
        return longer

    def only_at(frame: int) -> FloatArray:
        return np.where(np.arange(len(scores) + 1) == frame, 0, IMPOSSIBLE).astype(np.float32)

    def start_of(sound: int, before: FloatArray, end: int) -> int:
        return int((before + extended(only_at(end), sound, forwards=False)).argmax())

    ended, lattices = [only_at(0)], []
    for variants in strings:
        entered = np.maximum(ended[-1], extended(ended[-1], 0))
        lattices.append([[entered] for _ in variants])
        for lattice, sounds in zip(lattices[-1], variants, strict=True):
            for sound in sounds:
                lattice.append(extended(lattice[-1], sound))
        ended.append(np.max([lattice[-1] for lattice in lattices[-1]], axis=0))
    frame, placed = len(scores), []
    for word in reversed(range(len(words))):
        if extended(ended[word + 1], 0)[frame] > ended[word + 1][frame]:
            frame = start_of(0, ended[word + 1], frame)
        if ended[word + 1][frame] < IMPOSSIBLE / 2:
            return None
        variant = int(np.argmax([lattice[-1][frame] for lattice in lattices[word]]))
        edges = [frame]
        for sound, before in reversed(list(zip(strings[word][variant], lattices[word][variant], strict=False))):
            edges.insert(0, frame := start_of(sound, before, frame))
        placed.append(Placed(variant, edges))
    return placed[::-1]
