"""Torre et al.'s confusion matrix, aligned and counted again until it no longer changes."""

from dataclasses import replace

import numpy as np

from lexituner.arrays import FloatArray, Strings
from lexituner.confusion.matching import Matches, match
from lexituner.confusion.model import ConfusionModel, smoothed
from lexituner.progress import Progress

_FLOOR = 1e-4
_MOST_ROUNDS, _SETTLED = 12, 1e-3


def train_torre(
    spoken: Strings, heard: Strings, prior: ConfusionModel, progress: Progress, *, prior_count: float = 1.0
) -> ConfusionModel:
    """Align the pairs of strings and count, up to 12 times (Torre et al., 1997, section 2).

    The first alignment has the fixed costs of `prior`, and each later one those of the last matrix. The prior counts as
    `prior_count` observations of each phone.
    """
    model = replace(prior, insertion_bonus=0.0)
    for _ in progress.each(range(_MOST_ROUNDS)):
        emitted, inserted = count_matches(match(model, spoken, heard), prior.size)
        emit, insert = smoothed(emitted, prior.emit, prior_count), smoothed(inserted, prior.insert, prior_count)
        emit[1:] = _floored(emit[1:])
        last, model = model, ConfusionModel(emit, _floored(insert))
        if np.abs(model.emit - last.emit).max() < _SETTLED:
            break
    return model


def count_matches(matches: Matches, size: int) -> tuple[FloatArray, FloatArray]:
    """Return (spoken, heard) counts, with deletions in column 0, and (phones,) counts of insertions.

    Every position is an insertion point, at which inserting stops once: that is count 0 of the insertions.
    """
    emitted = np.bincount(matches.contexts[:, 1] * size + matches.outputs, minlength=size * size)
    inserted = np.bincount(matches.insertions()[1], minlength=size)
    inserted[0] = len(matches.outputs)
    return emitted.reshape(size, size).astype(float), inserted.astype(float)


def _floored(probabilities: FloatArray) -> FloatArray:
    raised = np.maximum(probabilities, _FLOOR)
    return raised / raised.sum(axis=-1, keepdims=True)
