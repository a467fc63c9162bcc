"""Levit et al.'s correction transducer: a model from recognised phones to spoken ones, applied by its best path."""

from itertools import pairwise

import numpy as np

from lexituner.arrays import FloatArray, Strings
from lexituner.confusion.model import ConfusionModel, contexts_of, distinct_contexts
from lexituner.confusion.phonemes import Coded


def single_insertions(insert: FloatArray) -> FloatArray:
    """Probabilities for one insertion or none (column 0), with as many insertions on average as the loop gives.

    A best path never takes a loop, since each turn costs. This way, an insertion can be likelier than its absence.
    """
    expected = insert / insert[:, :1]
    expected[:, 0] = np.maximum(1 - expected[:, 1:].sum(axis=1), 0.0)
    return expected / expected.sum(axis=1, keepdims=True)


def correct(model: ConfusionModel, recognised: Strings) -> list[Coded]:
    """The input fixes every context, so the best path takes the likeliest choice at each position."""
    contexts, rows = distinct_contexts(contexts_of(recognised), model.size)
    emit, insert = model.probabilities(contexts)
    chosen = np.stack([emit.argmax(axis=1), single_insertions(insert).argmax(axis=1)], axis=1)[rows].ravel().tolist()
    bounds = 2 * (recognised.bounds + np.arange(len(recognised.bounds)))
    return [
        tuple(phone for output in chosen[start:end] for phone in model.outputs[output])
        for start, end in pairwise(bounds.tolist())
    ]
