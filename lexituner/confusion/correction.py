"""Levit et al.'s correction transducer: a model from recognised phones to spoken ones, applied by its best path."""

from itertools import pairwise

import numpy as np

from lexituner.arrays import FloatArray, Strings
from lexituner.confusion.model import ConfusionModel, contexts_of, distinct_contexts
from lexituner.confusion.phonemes import Coded


def single_insertions(insert: FloatArray) -> FloatArray:
    """Turn (contexts, phones) probabilities of an insertion loop into those of one insertion or none (column 0).

    The expected number of insertions stays the same, up to one. A best path never takes a loop, since each turn adds
    cost. In this form, an insertion can be likelier than its absence.
    """
    expected = insert / insert[:, :1]
    expected[:, 0] = np.maximum(1 - expected[:, 1:].sum(axis=1), 0.0)
    return expected / expected.sum(axis=1, keepdims=True)


def correct(model: ConfusionModel, recognised: Strings) -> list[Coded]:
    """The likeliest spoken string for each recognised one (Levit et al., 2003, section 4).

    `model` must be trained from recognised phones to spoken ones. The input fixes every context, so the best path takes
    the likeliest choice at each position.
    """
    contexts, rows = distinct_contexts(contexts_of(recognised), model.size)
    emit, insert = model.probabilities(contexts)
    chosen = np.stack([emit.argmax(axis=1), single_insertions(insert).argmax(axis=1)], axis=1)[rows].ravel().tolist()
    bounds = 2 * (recognised.bounds + np.arange(len(recognised.bounds)))
    return [
        tuple(phone for output in chosen[start:end] for phone in model.outputs[output])
        for start, end in pairwise(bounds.tolist())
    ]
