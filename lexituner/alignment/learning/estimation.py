"""A model from aligned frames."""

from typing import NamedTuple

import numpy as np

from lexituner.alignment.cepstra import discriminants, spliced, with_deltas
from lexituner.alignment.graph import Kind, WordNodes
from lexituner.alignment.mixtures import Mixture, fit_mixture
from lexituner.alignment.model import PAUSE, SPEECH, STATES, AlignerModel
from lexituner.arrays import FloatArray, IntArray, spread
from lexituner.progress import Progress

_FRAMES_PER_GAUSSIAN = (80, 250)
"""The fewest frames that earn a Gaussian, and the most that are spent on one."""
_CONTEXT_WORDS = 8
_CONTEXT_FRAMES = 150
"""A context gets a mixture of its own if it has so many frames, from so many different words."""
_DISCRIMINANT_FRAMES = (20_000, 120_000)
_FEWEST = 10


class Detail(NamedTuple):
    """The most Gaussians of a state; whether to learn the projection; whether states depend on their context."""

    gaussians: int
    discriminants: bool = False
    contexts: bool = False


def estimate(
    nodes: WordNodes, cepstra: FloatArray, labels: IntArray, detail: Detail, rounds_left: int, progress: Progress
) -> AlignerModel:
    """`cepstra` is (frames, CEPSTRA). `labels` gives each frame's index in `nodes`, or -1 if it is not to be learnt."""
    kinds = np.where(labels >= 0, nodes.kinds[labels], Kind.OPEN)
    pauses = np.flatnonzero((kinds >= Kind.PAUSE_1) & (kinds <= Kind.PAUSE_3))
    rows = np.flatnonzero((kinds >= Kind.FIRST) & (kinds <= Kind.LAST))
    phones, states = nodes.phones[labels[rows]], kinds[rows] - Kind.FIRST
    units = nodes.sound_of[phones] * STATES + states
    projection = with_deltas()
    if detail.discriminants and len(rows) >= _DISCRIMINANT_FRAMES[0]:
        some = spread(np.arange(len(rows)), _DISCRIMINANT_FRAMES[1])
        quiet = spread(pauses, len(some) // 10)
        classes = np.append(units[some], np.full(len(quiet), -1))
        projection = discriminants(spliced(cepstra, np.append(rows[some], quiet)), classes)

    columns = len(nodes.sounds) + 2
    tying = np.full((len(nodes.sounds) * STATES, columns), SPEECH, np.int32)
    everything = np.arange(len(cepstra))
    groups = [pauses if len(pauses) else np.argsort(cepstra[:, 0])[:_FEWEST], rows if len(rows) else everything]
    for unit, members in _grouped(units):
        if len(members) >= _FEWEST:
            tying[unit] = len(groups)
            groups.append(rows[members])
    if detail.contexts:
        words = np.searchsorted(nodes.bounds, labels[rows], side="right")
        for key, members in _grouped(units * columns + nodes.contexts[phones, states]):
            common = len(members) >= _CONTEXT_FRAMES and len(np.unique(words[members])) >= _CONTEXT_WORDS
            if common and key % columns < columns - 1:
                tying.flat[key] = len(groups)
                groups.append(rows[members])
    broad = (spliced(cepstra, spread(groups[SPEECH], 5000)) @ projection).var(axis=0)

    def fitted(number: int) -> Mixture:
        most = detail.gaussians * (4 if number in (PAUSE, SPEECH) else 1)
        size = int(np.clip(len(groups[number]) // _FRAMES_PER_GAUSSIAN[0], 1, most))
        if number == SPEECH:
            size = min(size, 1 + len(rows) // 3000)
        some = spread(groups[number], max(size, 4) * _FRAMES_PER_GAUSSIAN[1])
        return fit_mixture(spliced(cepstra, some) @ projection, size, broad)

    mixtures = list(progress.map(fitted, range(len(groups))))
    counts = np.bincount(tying[units, nodes.contexts[phones, states]], minlength=len(groups)).astype(float)
    return AlignerModel.of(nodes.sounds, tying.reshape(-1, STATES, columns), projection, mixtures, counts, rounds_left)


def _grouped(keys: IntArray) -> list[tuple[int, IntArray]]:
    """Each different key, with the indices at which it stands."""
    order = np.argsort(keys, kind="stable")
    different, firsts = np.unique(keys[order], return_index=True)
    return list(zip(different.tolist(), np.split(order, firsts[1:]), strict=False))
