"""An interpolated Kneser-Ney n-gram model from which single strings can be taken out and put back.

That gives leave-one-out probabilities without training again. The discounts for counts of 1, 2 and more are fixed.
"""

from typing import NamedTuple

import numpy as np

from lexituner.arrays import IntArray, Strings, Table, kernel, spans

START, END = 0, 1
"""Tokens that open and close each string. A string's own tokens count from 2."""
_DISCOUNTS = np.array([0.0, 0.85, 1.3, 1.7])

NODE = np.dtype(
    [(name, "i4") for name in ("token", "parent", "suffix", "first", "last", "count", "total")] + [("reserved", "f8")]
)
"""An n-gram. Node 0 is the empty one. `parent` lacks its last token and `suffix` its first. The nodes `first : last`
extend it, in order of token; `total` sums their counts, and `reserved` what is discounted from them."""


class NGrams(NamedTuple):
    """The counts of a set of strings, as a trie of NODE rows.

    `visits[bounds[s] : bounds[s + 1]]` holds, for each token of string s, the node of the longest n-gram that ends
    there. Passing those to `recount` takes the string out or puts it back.
    """

    nodes: Table
    visits: IntArray
    bounds: IntArray

    @classmethod
    def of(cls, strings: Strings, order: int) -> "NGrams":
        """Count the n-grams of up to `order` tokens. Tokens count from 2, and START and END are added here."""
        lengths = np.diff(strings.bounds)
        starts = strings.bounds[:-1] + 2 * np.arange(len(lengths))
        tokens = np.full(len(strings.items) + 2 * len(lengths), END, np.int64)
        tokens[starts], tokens[spans(starts + 1, lengths)] = START, strings.items
        depth = np.arange(len(tokens)) - np.repeat(starts, lengths + 2)
        width = tokens.max(initial=0) + 1
        levels, count = [np.zeros(1, NODE)], 1
        at = np.zeros(len(tokens), np.int64)
        for size in range(order):
            places = np.flatnonzero(depth >= size)
            keys, example, found = np.unique(at[places - 1] * width + tokens[places], True, True)
            level = np.zeros(len(keys), NODE)
            level["parent"], level["token"], level["suffix"] = keys // width, keys % width, at[places[example]]
            at[places] = count + found
            levels.append(level)
            count += len(keys)
        nodes = np.concatenate(levels)
        extensions = np.bincount(nodes["parent"][1:], minlength=count)
        nodes["last"] = 1 + np.cumsum(extensions)
        nodes["first"] = nodes["last"] - extensions
        visits = at[depth > 0].astype(np.int32)
        recount(nodes, visits, 1)
        return cls(nodes, visits, strings.bounds + np.arange(len(strings.bounds)))


@kernel
def recount(nodes: Table, visits: IntArray, change: int) -> None:
    """Add these n-grams to the counts (`change` 1) or take them away (−1), in place.

    A shorter n-gram has Kneser-Ney's continuation count: the number of different longer ones that end in it.
    """
    for node in visits:
        while node:
            parent, old = nodes[nodes[node]["parent"]], nodes[node]["count"]
            nodes[node]["count"] = old + change
            parent["total"] += change
            parent["reserved"] += _DISCOUNTS[min(old + change, 3)] - _DISCOUNTS[min(old, 3)]
            node = nodes[node]["suffix"] if old == 0 or old + change == 0 else 0


@kernel
def follow(nodes: Table, node: int, token: int, unseen: float) -> tuple[float, int]:
    """Return the probability of a token after the history `node`, and the node of the history after it.

    `unseen` is the token's probability in the base distribution, to which the unigrams back off.
    """
    probability, share, after = 0.0, 1.0, 0
    while True:
        history = nodes[node]
        if history["total"]:
            low, high = history["first"], history["last"]
            while high - low > 1:
                middle = (low + high) >> 1
                if nodes[middle]["token"] <= token:
                    low = middle
                else:
                    high = middle
            count = nodes[low]["count"]
            if count and nodes[low]["token"] == token:
                probability += share * (count - _DISCOUNTS[min(count, 3)]) / history["total"]
                after = after or low
            share *= history["reserved"] / history["total"]
        if node == 0:
            return probability + share * unseen, after
        node = history["suffix"]
