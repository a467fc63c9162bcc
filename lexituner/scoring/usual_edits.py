"""How often each edit wins across the whole vocabulary, and so says little about one entry.

Speakers drop a final consonant, a lexicon writes one sound in two ways, and the estimator mishears one sound as
another. All of these make the same edit win in word after word.
"""

from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, Table

COUNT = np.dtype([("key", "i8"), ("count", "f4")])
_SOUNDS = 1 << 12
_ANY = _SOUNDS - 1
_SMOOTHING = (20.0, 10.0, 5.0)
"""How many occurrences the broader estimate is worth, for a rate with no neighbour, with one and with both."""


class UsualEdits(NamedTuple):
    """`counts` has rows of COUNT, in order of key: how often each context occurs, and each edit wins in it."""

    counts: Table

    @classmethod
    def of(cls, entries: Strings, edits: Table, wins: FloatArray) -> "UsualEdits":
        """`wins` gives, for each row of `rivals.EDIT`, the probability that its rival is what is said."""
        padded = np.append(np.insert(entries.items, entries.bounds[:-1], 0), 0)
        inner = np.flatnonzero(padded)
        places = [(padded[inner - 1], padded[inner], padded[inner + 1]), (padded[:-1], 0 * padded[1:], padded[1:])]
        occurring = np.concatenate([_keys(*place, _ANY).ravel() for place in places])
        winning = _keys(edits["left"], edits["old"], edits["right"], edits["new"])
        keys, groups = np.unique(np.append(occurring, winning), return_inverse=True)
        counts = np.empty(len(keys), COUNT)
        counts["key"] = keys
        counts["count"] = np.bincount(groups, np.append(np.ones(len(occurring)), np.tile(wins, len(winning))))
        return cls(counts[counts["count"] > 1])

    def rates(self, edits: Table) -> FloatArray:
        """For each row of `rivals.EDIT`, the share of the other entries with its context in which it wins."""
        context = edits["left"], edits["old"], edits["right"]
        wins, chances = self._others(_keys(*context, edits["new"])), self._others(_keys(*context, _ANY))
        anywhere = wins[0] / (chances[0] + _SMOOTHING[0])
        beside = (wins[1:3] + _SMOOTHING[1] * anywhere) / (chances[1:3] + _SMOOTHING[1])
        return np.minimum((wins[3] + _SMOOTHING[2] * beside.mean(axis=0)) / (chances[3] + _SMOOTHING[2]), 1)

    def _others(self, keys: IntArray) -> FloatArray:
        """The counts of these keys, less one for the entry in question."""
        if not len(self.counts):
            return np.zeros(keys.shape)
        found = self.counts[np.minimum(self.counts["key"].searchsorted(keys), len(self.counts) - 1)]
        return np.where(found["key"] == keys, found["count"] - 1.0, 0.0)


def _keys(left: IntArray, old: IntArray, right: IntArray, new: IntArray | int) -> IntArray:
    """Return (4, edits) numbers for the edits: in any context, after `left`, before `right`, and between both."""
    edit = (old.astype(np.int64) * _SOUNDS + new) * _SOUNDS**2
    return np.array([edit + before * _SOUNDS + after for after in (_ANY, right) for before in (_ANY, left)])
