"""What the search measures of the *rivals* of an entry: the other strings of sounds that its word may have."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, Table, kernel

RIVAL = np.dtype([(name, "f4") for name in ("gain", "spelling", "phonotactics")])
"""By how many nats a rival beats the entry: in path score per instance, in the G2P model, and as a string of sounds."""
ENTRY = np.dtype([(name, "f4") for name in ("independent", "disagreement", "strangeness", "tested")])
"""How many independent instances were tested, −log P(entry | spelling) in nats, by how many nats a letter the spelling
itself surprises the G2P model, and how many instances were tested in all.
"""
EDIT = np.dtype([(name, "i4") for name in ("rival", "left", "old", "right", "new")] + [("joined", "?")])
"""The sound `old` of an entry, between `left` and `right`, is `new` in a rival. 0 stands for no sound, and for the
word's edge. An edit is `joined` if it touches the rival's edit that is listed before it.
"""


class Rivals(NamedTuple):
    """Of one entry. `scores` has a row of RIVAL for each of `strings`, and `figures` is a row of ENTRY."""

    entry: tuple[int, ...]
    figures: tuple[float, float, float, int]
    strings: Strings
    scores: Table


@dataclass(frozen=True, eq=False)
class RivalTable:
    """The rivals of many entries, end to end. Entry e has the rivals `first[e] : first[e + 1]`, and at least one.

    `figures` has a row of ENTRY for each of `entries`. `owners` and `scores` have an item for each rival: its entry,
    and its row of RIVAL. `edits` has rows of EDIT.
    """

    entries: Strings
    figures: Table
    first: IntArray
    owners: IntArray
    scores: Table
    edits: Table

    @classmethod
    def of(cls, found: Sequence[Rivals]) -> "RivalTable":
        entries = Strings.of([each.entry for each in found])
        counts = np.array([len(each.scores) for each in found], np.int64)
        owners = np.repeat(np.arange(len(found)), counts)
        lengths = np.concatenate([np.diff(each.strings.bounds) for each in found])
        strings = Strings(np.concatenate([each.strings.items for each in found]), np.append(0, np.cumsum(lengths)))
        figures = np.array([each.figures for each in found], ENTRY)
        scores = np.concatenate([each.scores for each in found], dtype=RIVAL)
        return cls(
            entries, figures, np.append(0, np.cumsum(counts)), owners, scores, single_edits(entries, owners, strings)
        )

    def over_edits(self, values: FloatArray) -> FloatArray:
        """Sum a value for each edit into (rivals,)."""
        return np.bincount(self.edits["rival"], values, len(self.owners)).astype(float)

    def most_of_edits(self, values: FloatArray) -> FloatArray:
        """The largest of a value for each edit, as (rivals,). It is −∞ for a rival with no edit."""
        most = np.full(len(self.owners), -np.inf)
        np.maximum.at(most, self.edits["rival"], values)
        return most

    def log_sums(self, values: FloatArray) -> FloatArray:
        """Turn (rivals,) logarithms into (entries,) logarithms of their sums."""
        return np.logaddexp.reduceat(values, self.first[:-1])


def single_edits(entries: Strings, owners: IntArray, rivals: Strings) -> Table:
    """Rows of EDIT that turn the entry `owners[r]` into rival r, for each r in turn, from the word's end backwards."""
    room = len(rivals.items) + int(np.diff(entries.bounds)[owners].sum())
    edits = np.empty(room, EDIT)
    return edits[: _align(*entries, owners, *rivals, edits)].copy()


@kernel
def _align(
    entries: IntArray,
    entry_bounds: IntArray,
    owners: IntArray,
    rivals: IntArray,
    bounds: IntArray,
    out: Table,
) -> int:
    """Levenshtein alignment. Returns the number of edits written to `out`."""
    count = 0
    for rival in range(len(owners)):
        old = entries[entry_bounds[owners[rival]] : entry_bounds[owners[rival] + 1]]
        new = rivals[bounds[rival] : bounds[rival + 1]]
        least = np.empty((len(old) + 1, len(new) + 1), np.int64)
        for i in range(len(old) + 1):
            for j in range(len(new) + 1):
                if i and j:
                    paired = least[i - 1, j - 1] + (old[i - 1] != new[j - 1])
                    least[i, j] = min(paired, least[i - 1, j] + 1, least[i, j - 1] + 1)
                else:
                    least[i, j] = i + j
        i, j, joined = len(old), len(new), False
        while i or j:
            was, now, right = old[i - 1] if i else 0, new[j - 1] if j else 0, old[i] if i < len(old) else 0
            if i and j and least[i, j] >= least[i - 1, j - 1] + (was != now):
                i, j = i - 1, j - 1
            elif i and least[i, j] >= least[i - 1, j] + 1:
                i, now = i - 1, 0
            else:
                j, was = j - 1, 0
            if was != now:
                edit = out[count]
                edit["rival"], edit["old"], edit["new"], edit["joined"] = rival, was, now, joined
                edit["left"], edit["right"] = old[i - 1] if i else 0, right
                count += 1
            joined = was != now
    return count
