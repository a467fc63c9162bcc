"""Pronunciations as a prefix tree, and the exact search for those into which a model may turn a spoken string.

The search computes what composing with the lexicon transducer does, but leaves a branch as soon as nothing in it can
be cheap enough.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, kernel, read_only
from lexituner.confusion.model import IMPOSSIBLE, Channel, ConfusionModel
from lexituner.confusion.phonemes import Coded

_PHONE, _DEPTH, _HEIGHT, _AFTER, _FIRST = range(5)
_WIDEST, _BEAM_PER_POSITION = IMPOSSIBLE / 2, 2.2


class Trie(NamedTuple):
    """A row of `nodes` per node in depth-first order, and a closing row. Its columns are the node's phone, its depth,
    the length of its longest branch, the row after its subtree, and where in `order` the strings that end there begin.
    """

    nodes: IntArray
    order: IntArray

    @classmethod
    def of(cls, strings: Iterable[Coded]) -> "Trie":
        # As text, a million strings sort quickly and give the garbage collector no work.
        keys = ["".join(map(chr, string)) for string in strings]
        order = sorted(range(len(keys)), key=keys.__getitem__)
        keys = [keys[place] for place in order]
        items = np.frombuffer("".join(keys).encode("utf-32-le", "surrogatepass"), "<i4")
        bounds = np.cumsum([0, *map(len, keys)], dtype=np.int64)
        nodes = np.zeros((len(items) + 2, 5), np.int32)
        count = _grow(items, bounds, nodes, np.zeros(np.diff(bounds).max(initial=0) + 1, np.int64))
        return cls(nodes[: count + 1].copy(), np.array(order, np.int32))

    def branches(self) -> tuple[IntArray, IntArray]:
        """The parent and the phone of each node after the root."""
        depths = self.nodes[:-1, _DEPTH]
        parents = np.zeros(len(depths), np.int64)
        for depth in range(1, depths.max() + 1):
            above, here = np.flatnonzero(depths == depth - 1), np.flatnonzero(depths == depth)
            parents[here] = above[above.searchsorted(here) - 1]
        return parents[1:], self.nodes[1:-1, _PHONE]

    def ends(self) -> IntArray:
        """The node at which each string of `order` ends."""
        return np.arange(len(self.nodes) - 1).repeat(np.diff(self.nodes[:, _FIRST]))


class Query:
    """One spoken string of a channel. Costs are counted from the likeliest output of each position, `least` in all."""

    def __init__(self, model: ConfusionModel, channel: Channel, rows: IntArray) -> None:
        emit = channel.emit[rows]
        lowest = emit.min(axis=1)
        self.least = float(lowest.sum())
        self._model = model
        self._emit = np.ascontiguousarray(emit.T - lowest)
        self._insert = np.ascontiguousarray(channel.insert[rows].T)

    def within(
        self, trie: Trie, beam: float, count: int = 0, extra: FloatArray | None = None
    ) -> tuple[IntArray, FloatArray]:
        """The strings that cost at most `beam`, cheapest first, with their costs.

        With a `count`, only so many and those that tie with the last. `extra` is a further cost, 0 or more, per string.
        """
        found, costs = np.empty(len(trie.order), np.int32), np.empty(len(trie.order), np.float32)
        beam = min(float(beam), _WIDEST)
        extra = np.zeros(0, np.float32) if extra is None else extra
        nodes, strings, longer = map(read_only, (*trie, self._model.longer))
        extended, emit, insert = self._model.extended, self._emit, self._insert
        total = _search(nodes, strings, extra, longer, extended, emit, insert, beam, count, found, costs)
        order = costs[:total].argsort(kind="stable")
        if 0 < count < total:
            order = order[costs[order] <= costs[order[count - 1]]]
        return found[order], costs[order]

    def nearest(self, trie: Trie, count: int) -> tuple[IntArray, FloatArray]:
        """The `count` cheapest strings, or with 0 all. A beam that mostly suffices is tried first, to save time."""
        if 0 < count < len(trie.order):
            found, costs = self.within(trie, _BEAM_PER_POSITION * self._emit.shape[1], count)
            if len(found) >= count:
                return found, costs
        return self.within(trie, _WIDEST, count)


def query(model: ConfusionModel, spoken: Coded) -> Query:
    channel = model.channel(Strings.of([spoken]))
    return Query(model, channel, channel.rows(0))


@kernel
def _grow(items: IntArray, bounds: IntArray, nodes: IntArray, path: IntArray) -> int:
    """Fill `nodes` from strings in order, and return how many there are. `path` holds the open node at each depth."""
    count, depth = 1, 0
    for string in range(len(bounds)):
        length = bounds[string + 1] - bounds[string] if string < len(bounds) - 1 else 0
        shared = 0
        while shared < min(depth, length) and nodes[path[shared + 1], _PHONE] == items[bounds[string] + shared]:
            shared += 1
        for closed in range(shared + 1, depth + 1):
            nodes[path[closed], _AFTER] = count
        for added in range(shared + 1, length + 1):
            nodes[count, _PHONE], nodes[count, _DEPTH] = items[bounds[string] + added - 1], added
            nodes[count, _FIRST], path[added] = string, count
            count += 1
        depth = length
        for above in range(depth):
            nodes[path[above], _HEIGHT] = max(nodes[path[above], _HEIGHT], depth - above)
    nodes[count, _FIRST] = len(bounds) - 1
    return count


@kernel
def _search(
    nodes: IntArray,
    order: IntArray,
    extra: FloatArray,
    longer: IntArray,
    extended: IntArray,
    emit: FloatArray,
    insert: FloatArray,
    beam: float,
    count: int,
    found: IntArray,
    costs: FloatArray,
) -> int:
    outputs, n = emit.shape
    never = np.float32(np.inf)
    # begun[output, i]: the least that position i can cost if what it yields begins with this output.
    begun = emit.copy()
    for k in range(len(longer) - 1, -1, -1):
        for i in range(n):
            begun[longer[k, 0], i] = min(begun[longer[k, 0], i], begun[outputs - len(longer) + k, i])
    # best[depth, i]: the cost of turning the first i positions into the branch down to that depth.
    best = np.empty((nodes[0, _HEIGHT] + 1, n + 1), np.float32)
    phones, twos = np.zeros(len(best), np.int32), np.zeros(len(best), np.int32)
    best[0, 0] = 0.0
    deletion = np.float32(IMPOSSIBLE)
    for i in range(n):
        best[0, i + 1] = best[0, i] + emit[0, i]
        deletion = min(deletion, emit[0, i]) if i else deletion
    top = np.empty(count, np.float32)
    total, node = 0, 1
    while node < len(nodes) - 1:
        phone, depth = nodes[node, _PHONE], nodes[node, _DEPTH]
        two, three = extended[phones[depth - 1], phone], extended[twos[depth - 1], phone]
        phones[depth], twos[depth] = phone, two
        best[depth, 0] = cost = least = never
        for i in range(n):
            cost = min(
                cost + emit[0, i], best[depth - 1, i] + emit[phone, i], best[depth - 1, i + 1] + insert[phone, i]
            )
            open_cost = best[depth - 1, i] + begun[phone, i]
            if two:
                cost = min(cost, best[depth - 2, i] + emit[two, i])
                open_cost = min(open_cost, best[depth - 2, i] + begun[two, i])
            if three:
                cost = min(cost, best[depth - 3, i] + emit[three, i])
            best[depth, i + 1] = cost
            # Positions for which the longest branch has no phone left must be deleted.
            least = min(least, min(cost, open_cost) + np.float32(max(0, n - 1 - i - nodes[node, _HEIGHT])) * deletion)
        for place in range(nodes[node, _FIRST], nodes[node + 1, _FIRST] if cost <= beam else 0):
            whole = cost + extra[order[place]] if len(extra) else cost
            if whole <= beam:
                found[total], costs[total] = order[place], whole
                total += 1
                if count and (total <= count or whole < top[count - 1]):
                    rank = min(total, count) - 1
                    while rank and top[rank - 1] > whole:
                        top[rank] = top[rank - 1]
                        rank -= 1
                    top[rank] = whole
                    beam = top[count - 1] if total >= count else beam
        node = node + 1 if least <= beam + 1e-3 else nodes[node, _AFTER]
    return total
