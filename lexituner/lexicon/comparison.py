"""Setting two pronunciations side by side."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from lexituner.lexicon.features import distances

Pair: TypeAlias = tuple[str | None, str | None]
"""A phone of each pronunciation. None stands opposite a phone that was deleted or inserted."""


def align_phones(first: Sequence[str], second: Sequence[str]) -> list[Pair]:
    """An alignment with the fewest edits. Of several, it is the one that pairs the most similar phones."""
    symbols = tuple(sorted({*first, *second}))
    apart = _distances(symbols)
    # Similarity only breaks ties: all of it together weighs less than one edit.
    slight = 1 / (len(first) + len(second) + 1)
    gap = 1 + slight / 2

    def paired(i: int, j: int) -> float:
        a, b = first[i - 1], second[j - 1]
        return cost[i - 1][j - 1] + (a != b) * (1 + slight * apart[symbols.index(a)][symbols.index(b)])

    cost = [[(i + j) * gap for j in range(len(second) + 1)] for i in range(len(first) + 1)]
    for i in range(1, len(first) + 1):
        for j in range(1, len(second) + 1):
            cost[i][j] = min(paired(i, j), cost[i - 1][j] + gap, cost[i][j - 1] + gap)

    pairs: list[Pair] = []
    i, j = len(first), len(second)
    while i or j:
        if i and j and cost[i][j] == paired(i, j):
            i, j = i - 1, j - 1
            pairs.append((first[i], second[j]))
        elif not j or (i and cost[i - 1][j] <= cost[i][j - 1]):
            i -= 1
            pairs.append((first[i], None))
        else:
            j -= 1
            pairs.append((None, second[j]))
    return pairs[::-1]


def count_edits(pairs: Sequence[Pair]) -> int:
    return sum(a != b for a, b in pairs)


def spell_alignment(pairs: Sequence[Pair]) -> str:
    """One line for a table, such as `P→F AO R CH→JH`."""
    return " ".join(f"{a}" if a == b else f"{a or '∅'}→{b or '∅'}" for a, b in pairs)


@lru_cache(maxsize=1024)
def _distances(symbols: tuple[str, ...]) -> list[list[float]]:
    return distances(symbols).tolist()
