"""Aligning two pronunciations phone by phone."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from rapidfuzz.distance import Levenshtein

from lexituner.lexicon.features import distances

Pair: TypeAlias = tuple[str | None, str | None]
"""A phone of each pronunciation. None stands opposite a phone that was deleted or inserted."""


def align_phones(first: Sequence[str], second: Sequence[str]) -> list[Pair]:
    """A Levenshtein alignment. Of several with the fewest edits, it is the one that pairs the most similar phones."""
    symbols = tuple(sorted({*first, *second}))
    # Most pairs are one edit apart, which leaves no choice of what to pair.
    apart = _distances(symbols) if Levenshtein.distance(first, second) > 1 else [[0.0] * len(symbols)] * len(symbols)
    # Similarity only breaks ties: all of it together weighs less than one edit.
    slight = 1 / (len(first) + len(second) + 1)
    gap = 1 + slight / 2
    ours, theirs = ([symbols.index(phone) for phone in each] for each in (first, second))
    swaps = [[(a != b) * (1 + slight * apart[a][b]) for b in theirs] for a in ours]

    cost = [[j * gap for j in range(len(second) + 1)]]
    for i, row in enumerate(swaps, 1):
        cost.append(line := [i * gap])
        for swap, diagonal, above in zip(row, cost[-2], cost[-2][1:], strict=False):
            line.append(min(diagonal + swap, above + gap, line[-1] + gap))

    pairs: list[Pair] = []
    i, j = len(first), len(second)
    while i or j:
        if i and j and cost[i][j] == cost[i - 1][j - 1] + swaps[i - 1][j - 1]:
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
