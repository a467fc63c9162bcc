"""Minimum classification error training of a model's mappings (Fosler-Lussier et al., section 5.4)."""

from dataclasses import replace

import numpy as np

from lexituner.arrays import Strings
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.matching import match
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.observations import Observations
from lexituner.confusion.phonemes import Coded
from lexituner.confusion.trie import query
from lexituner.progress import Progress

_ROUNDS, _MOST_ERRORS, _COMPETITORS = 6, 3000, 30
_SHARPNESS, _SLOPE, _STEP = 1.0, 0.3, 0.15
"""The paper's η, the slope of the sigmoid loss, and the first change to a log probability."""


def refine(
    model: ConfusionModel, observations: Observations, index: LexiconIndex, progress: Progress
) -> ConfusionModel:
    """Adjust `model.emit` by gradient descent, so that what was recognised ranks higher among the collisions.

    Competitors are the nearest words, each by its best alignment. What was recognised counts wherever it ranks.
    """
    errors = [(spoken, heard) for spoken, heard, *_ in observations.errors()]
    errors = errors[:: len(errors) // _MOST_ERRORS + 1]
    squares = np.full(model.emit.shape, 0.05)
    for _ in progress.each(range(_ROUNDS)):
        near = {
            spoken: [index.phonemes.encode(each.phones) for each in index.nearest(query(model, spoken), _COMPETITORS)]
            for spoken in dict(errors)
        }
        lists = [(spoken, [heard, *(c for c in near[spoken] if c not in (spoken, heard))]) for spoken, heard in errors]
        gradient = loss_and_gradient(model, [each for each in lists if len(each[1]) > 1])[1]
        # AdaGrad, since a few mappings occur thousands of times and most only once.
        squares += gradient**2
        model = replace(model, emit=np.minimum(model.emit * np.exp(-_STEP * gradient / np.sqrt(squares)), 1.0))
    return model


def loss_and_gradient(model: ConfusionModel, lists: list[tuple[Coded, list[Coded]]]) -> tuple[float, np.ndarray]:
    """Return the summed sigmoid of the paper's equation 5, and its (phones, outputs) gradient by log `model.emit`.

    Each item of `lists` is a spoken string, with what was recognised and then its competitors.
    """
    sizes = np.array([len(heard) for _, heard in lists], np.int64)
    firsts = np.cumsum(sizes) - sizes
    spoken = Strings.of([spoken for spoken, heard in lists for _ in heard])
    matches = match(model, spoken, Strings.of([each for _, heard in lists for each in heard]))
    scores = -matches.costs.astype(float)
    others = _SHARPNESS * scores
    others[firsts] = -np.inf
    totals = np.logaddexp.reduceat(others, firsts)
    misclassification = (totals - np.log(sizes - 1)) / _SHARPNESS - scores[firsts]
    losses = (1 + np.tanh(_SLOPE * misclassification / 2)) / 2
    shares = np.exp(others - totals.repeat(sizes))
    shares[firsts] = -1.0
    weights = (shares * (_SLOPE * losses * (1 - losses)).repeat(sizes))[matches.owners]
    mappings = matches.contexts[:, 1] * model.emit.shape[1] + matches.outputs
    gradient = np.bincount(mappings, weights, model.emit.size).reshape(model.emit.shape)
    gradient[0] = 0.0
    return float(losses.sum()), gradient
