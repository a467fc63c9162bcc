"""Phone confusions laid out for a heat map, with like phones side by side."""

from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray
from lexituner.confusion.model import ConfusionModel
from lexituner.lexicon.features import distances, is_vowel


class ConfusionMatrix(NamedTuple):
    """A square table, with spoken phones as rows and heard phones as columns.

    `phones` has the phoneme number of each row and column; the last is 0, no phone. `shares` are of a row's spoken
    phones, or in the last row, of the points at which a phone could be inserted. `counts` is None for a model's matrix.
    """

    phones: list[int]
    labels: list[str]
    shares: FloatArray
    counts: IntArray | None


def model_matrix(model: ConfusionModel, names: list[str]) -> ConfusionMatrix:
    """A model's context-free probabilities, without its outputs of several phones. `names` is `Phonemes.names`."""
    shares = np.array(model.emit[:, : model.size])
    shares[0] = np.append(0.0, model.insert[1:])
    return _ordered(names, shares, None)


def observed_matrix(counts: IntArray, pairs: int, names: list[str]) -> ConfusionMatrix:
    """The matrix of `ConfusionCounts.counts`, which come from `pairs` observations."""
    totals = counts.sum(axis=1, keepdims=True)
    totals[0] = totals[1:].sum() + pairs
    return _ordered(names, counts / np.maximum(totals, 1), counts)


model_grid, observed_grid = model_matrix, observed_matrix
"""The names by which the window imports them."""


def _ordered(names: list[str], shares: FloatArray, counts: IntArray | None) -> ConfusionMatrix:
    """Put vowels first, and like phones side by side by clustering their feature distances."""
    from scipy.cluster.hierarchy import leaves_list, linkage

    apart, vowels = distances(names[1:]), is_vowel(names[1:])
    pairs = apart[np.triu_indices(len(apart), 1)]
    chain = leaves_list(linkage(pairs, "average", optimal_ordering=True)).tolist() if len(pairs) else range(len(apart))
    phones = [*(place + 1 for place in sorted(chain, key=lambda place: not vowels[place])), 0]
    cells = np.ix_(phones, phones)
    return ConfusionMatrix(
        phones, [names[phone] or "∅" for phone in phones], shares[cells], None if counts is None else counts[cells]
    )
