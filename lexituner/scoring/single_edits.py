"""The substitutions, insertions and deletions that turn an entry into a candidate."""

import numpy as np

from lexituner.arrays import IntArray, Strings, Table, kernel

EDIT = np.dtype([(name, "i4") for name in ("candidate", "left", "old", "right", "new")] + [("joined", "?")])
"""The sound `old` of an entry, between `left` and `right`, is `new` in a candidate. 0 stands for no sound, and for the
word's edge. An edit is `joined` if it touches the candidate's edit that is listed before it.
"""


def single_edits(entries: Strings, owners: IntArray, candidates: Strings) -> Table:
    """Rows of EDIT that turn the entry `owners[r]` into candidate r, for each r, from the word's end backwards."""
    room = len(candidates.items) + int(np.diff(entries.bounds)[owners].sum())
    edits = np.empty(room, EDIT)
    return edits[: _align(*entries, owners, *candidates, edits)].copy()


@kernel
def _align(
    entries: IntArray,
    entry_bounds: IntArray,
    owners: IntArray,
    candidates: IntArray,
    bounds: IntArray,
    out: Table,
) -> int:
    """Levenshtein alignment. Returns the number of edits written to `out`."""
    count = 0
    for candidate in range(len(owners)):
        old = entries[entry_bounds[owners[candidate]] : entry_bounds[owners[candidate] + 1]]
        new = candidates[bounds[candidate] : bounds[candidate + 1]]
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
                edit["candidate"], edit["old"], edit["new"], edit["joined"] = candidate, was, now, joined
                edit["left"], edit["right"] = old[i - 1] if i else 0, right
                count += 1
            joined = was != now
    return count
