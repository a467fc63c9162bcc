"""Torre et al.'s word confusion matrix, and the choice of a vocabulary whose words are least alike."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.phonemes import Coded
from lexituner.confusion.trie import Query, Trie
from lexituner.progress import Progress

_FLATTENING = 0.5
"""Errors in neighbouring phones go together, so a product over phones makes distant words seem far too safe."""


class Choice(NamedTuple):
    """A selection of words, as rows of the word confusion matrix, and the sum of the confusions among them."""

    words: list[int]
    confusion: float


def word_confusions(model: ConfusionModel, words: Sequence[Sequence[Coded]], progress: Progress) -> FloatArray:
    """Return (words, words) values of P(column is recognised | row is said), with each row summing to 1.

    `words` holds each word's pronunciations, which are taken to be equally likely. This is Torre et al. (1997),
    equation 3, with the square root of each probability.
    """
    strings = [string for variants in words for string in variants]
    owners = np.arange(len(words)).repeat([len(variants) for variants in words])
    trie, channel = Trie.of(strings), model.channel(Strings.of(strings))
    matrix = np.zeros((len(words), len(words)))
    for place in progress.each(range(len(strings))):
        search = Query(model, channel, channel.rows(place))
        found, costs = search.nearest(trie, 0)
        likelihoods = np.exp(-_FLATTENING * (costs.astype(float) + search.least))
        matrix[owners[place]] += np.bincount(owners[found], likelihoods, len(words))
    return matrix / matrix.sum(axis=1, keepdims=True)


def select(matrix: FloatArray, size: int, *, groups: IntArray | None = None, worst: bool = False) -> list[Choice]:
    """Choose `size` words of a (words, words) confusion matrix by BestVoc (Torre et al., 1997, section 3).

    From each word as the seed, it keeps adding the word least confused with those chosen, or with `worst` the one most
    confused. The best results come first. With `groups`, a number for each word, at most one word of a group is taken:
    that is BestVocSyn.
    """
    count = len(matrix)
    groups = np.arange(count) if groups is None else groups
    both_ways = (matrix + matrix.T) * (-1 if worst else 1)
    # Taking a word bars its whole group, itself included.
    both_ways[groups[:, None] == groups] = np.inf
    seeds = np.arange(count)
    chosen, load, totals = [seeds], both_ways.copy(), np.zeros(count)
    for _ in range(size - 1):
        chosen.append(added := load.argmin(axis=1))
        totals += load[seeds, added]
        load += both_ways[added]
    rows = np.sort(np.stack(chosen, axis=1), axis=1)
    distinct = {tuple(rows[seed].tolist()): abs(float(totals[seed])) for seed in totals.argsort(kind="stable")}
    return [Choice(list(words), total) for words, total in distinct.items()]
