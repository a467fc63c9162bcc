"""How each phone of a pronunciation scores against its triphone's population (Markey and Ward, 1997, section 2).

The score is CM_npost. Statistics are kept as *moments*, which can be added and subtracted: a count, a sum of scores and
a sum of squared scores.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Table

OUTLYING = -2.0
_SHRINKAGE = 10.0
"""A phone's overall statistics weigh as much as this many instances of the triphone."""
LEAST_SD = 0.05
"""A floor on standard deviations, in nats per frame. Without it, trifles would stand out among near-equal scores."""
_SOUNDS = 1 << 12

CELL = np.dtype([("pronunciation", "i4"), ("position", "i4"), ("triphone", "i8"), ("moments", "f8", 3)])
"""The moments of the instances of one position of one pronunciation in one triphone. Only a word's first and last phone
have several triphones.
"""


def triphones(left: IntArray, sounds: IntArray, right: IntArray) -> IntArray:
    """Pack three arrays of sound numbers, all of one shape, into one number for each triphone."""
    return (sounds.astype(np.int64) * _SOUNDS + left) * _SOUNDS + right


def parts(triphone: int) -> tuple[int, int, int]:
    """Unpack a triphone's number into the sound before, the sound itself, and the sound after."""
    return triphone // _SOUNDS % _SOUNDS, triphone // _SOUNDS**2, triphone % _SOUNDS


def tally(pronunciations: IntArray, positions: IntArray, contexts: IntArray, values: FloatArray) -> Table:
    """Sum scores into rows of CELL, in order of pronunciation and position.

    The arguments have one item for each phone instance. `contexts` comes from `triphones`.
    """
    order = np.lexsort((contexts, positions, pronunciations))
    keys = np.array([pronunciations, positions, contexts])[:, order]
    firsts = np.flatnonzero(np.diff(keys, prepend=-1).any(axis=0))
    cells = np.zeros(len(firsts), CELL)
    cells["pronunciation"], cells["position"], cells["triphone"] = keys[:, firsts]
    if len(firsts):
        cells["moments"] = np.add.reduceat(values[order, None].astype(float) ** np.arange(3), firsts)
    return cells


class Populations(NamedTuple):
    """The corpus's moments: (3, triphones) for the sorted `triphones`, and (3, sounds) by sound number."""

    triphones: IntArray
    by_triphone: FloatArray
    by_sound: FloatArray

    @classmethod
    def of(cls, cells: Table) -> "Populations":
        codes, groups = np.unique(cells["triphone"], return_inverse=True)
        by_triphone = _summed(cells["moments"].T, groups)
        return cls(codes, by_triphone, _summed(by_triphone, codes // _SOUNDS**2))


@dataclass(frozen=True, eq=False)
class ZScores:
    """The z-score of each phone of each pronunciation, in standard deviations. Below 0 is worse than usual.

    Pronunciation p has the positions `first[p] : first[p + 1]` of `z` and `classic`. NaN stands for no instances.

    `classic` is the paper's (score − mean) / SD. There a rare triphone's population is mostly the word under test, so
    `z` leaves the word's own instances out, and shrinks the rest towards the phone's overall statistics.
    """

    first: IntArray
    z: FloatArray
    classic: FloatArray

    @classmethod
    def of(cls, cells: Table, words: IntArray, lengths: IntArray, populations: Populations) -> "ZScores":
        """`words` and `lengths` give each pronunciation's word, as any number, and its number of phones.

        The cells need not be all that `populations` were counted from, but must be all of their own words.
        """
        moments = np.ascontiguousarray(cells["moments"].T)
        owners = words[cells["pronunciation"]].astype(np.int64)
        sounds, contexts = cells["triphone"] // _SOUNDS**2, populations.triphones.searchsorted(cells["triphone"])
        population = populations.by_triphone[:, contexts]
        others = population - _pooled(moments, owners * _SOUNDS**3 + cells["triphone"])
        # A phone that only this word has leans in turn on all phones.
        everything = populations.by_sound.sum(axis=1, keepdims=True)
        overall = populations.by_sound[:, sounds] + everything / max(everything[0, 0], 1)
        overall -= _pooled(moments, owners * _SOUNDS + sounds)
        first = np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])
        slots = first[cells["pronunciation"]] + cells["position"]

        def standardised(against: FloatArray) -> FloatArray:
            mean = against[1] / against[0]
            sd = np.sqrt(np.maximum(against[2] / against[0] - mean**2, LEAST_SD**2))
            counts = np.bincount(slots, moments[0], first[-1])
            return np.bincount(slots, (moments[1] - moments[0] * mean) / sd, first[-1]) / np.where(
                counts, counts, np.nan
            )

        return cls(first, standardised(others + _SHRINKAGE * overall / overall[0]), standardised(population))

    def lowest(self) -> tuple[FloatArray, FloatArray]:
        """Return two (pronunciations,) arrays: the lowest `z` and the lowest `classic` of each one's phones."""
        if len(self.first) == 1:
            return self.z, self.classic
        return np.fmin.reduceat(self.z, self.first[:-1]), np.fmin.reduceat(self.classic, self.first[:-1])


def _summed(moments: FloatArray, groups: IntArray) -> FloatArray:
    return np.array([np.bincount(groups, moment) for moment in moments])


def _pooled(moments: FloatArray, keys: IntArray) -> FloatArray:
    """Return (3, cells): for each cell, the summed moments of all cells that have its key."""
    groups = np.unique(keys, return_inverse=True)[1]
    return _summed(moments, groups)[:, groups]
