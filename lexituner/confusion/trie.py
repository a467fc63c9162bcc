"""Pronunciations as a prefix tree, and the exact search for those into which a model may turn a spoken string.

The search computes what composing with the lexicon transducer does, but leaves a branch as soon as nothing in it can
be cheap enough.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, kernel, read_only
from lexituner.confusion.model import IMPOSSIBLE, Channel, ConfusionModel
from lexituner.confusion.phonemes import Coded

_PHONE, _HEIGHT, _CHILDREN, _FIRST = range(4)
_WIDEST, _BEAM_PER_POSITION = IMPOSSIBLE / 2, 2.2
_SLACK = 1e-3
"""Rounding must not cut off a branch that lies just on the beam."""


class Trie(NamedTuple):
    """A prefix tree of strings of phoneme numbers. `order` lists the strings' numbers by the node at which they end.

    `nodes` is (nodes + 1, 4), with a closing row. Its columns are the node's phone, the length of its longest branch,
    the row of its first child, and where in `order` the strings that end there begin. The rows go level by level, so
    that siblings lie side by side in memory.
    """

    nodes: IntArray
    order: IntArray

    @classmethod
    def of(cls, strings: Sequence[Coded]) -> "Trie":
        items, bounds = Strings.of(strings)
        lengths, size = np.diff(bounds), int(items.max(initial=0)) + 1
        reached, count = np.zeros(len(strings), np.int64), 1
        longer, branches = np.arange(len(strings)), [np.array([-1])]
        heights = np.zeros(len(items) + 1, np.int64)
        for depth in range(lengths.max(initial=0)):
            longer = longer[lengths[longer] > depth]
            np.maximum.at(heights, reached[longer], lengths[longer] - depth)
            level, places = np.unique(reached[longer] * size + items[bounds[longer] + depth], return_inverse=True)
            reached[longer] = count + places
            count += len(level)
            branches.append(level)
        parents, phones = np.divmod(np.concatenate(branches), size)
        order, rows = reached.argsort(kind="stable"), np.arange(count + 1)
        nodes = np.zeros((count + 1, 4), np.int32)
        nodes[1:-1, _PHONE], nodes[:-1, _HEIGHT] = phones[1:], heights[:count]
        nodes[:, _CHILDREN], nodes[:, _FIRST] = parents.searchsorted(rows), reached[order].searchsorted(rows)
        return cls(nodes, order.astype(np.int32))

    def branches(self) -> tuple[IntArray, IntArray]:
        """The parent and the phone of each node after the root."""
        return self._owners(_CHILDREN), self.nodes[1:-1, _PHONE]

    def ends(self) -> IntArray:
        """The node at which each string of `order` ends."""
        return self._owners(_FIRST)

    def _owners(self, column: int) -> IntArray:
        return np.arange(len(self.nodes) - 1).repeat(np.diff(self.nodes[:, column]))


class Query:
    """A search for what may be heard for one spoken string, whose positions are these `rows` of the channel.

    Costs are in nats, and count from the likeliest output of each position. Adding `least` gives −log P(heard |
    spoken).
    """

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
        """Return the numbers of the strings that cost at most `beam`, cheapest first, and their costs.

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
def _least_costs(emit: FloatArray, insert: FloatArray, longer: IntArray) -> tuple[FloatArray, FloatArray]:
    """Lower bounds for pruning, from (outputs, positions) `emit` and (phones, positions) `insert`.

    The first, (outputs, positions), is the least cost of a position if what it yields begins with that output. The
    second, (positions + 1, phones), is the least cost of a phone that comes after so many positions.
    """
    outputs, n = emit.shape
    begun, entering = emit.copy(), np.full((n + 1, len(insert)), np.inf, np.float32)
    for k in range(len(longer) - 1, -1, -1):
        for i in range(n):
            begun[longer[k, 0], i] = min(begun[longer[k, 0], i], begun[outputs - len(longer) + k, i])
    for phone in range(len(insert)):
        for i in range(n):
            entering[i, phone], entering[i + 1, phone] = min(entering[i, phone], begun[phone, i]), insert[phone, i]
    return begun, entering


@kernel
def _look_onward(best: FloatArray, entering: FloatArray, beam: float, onward: FloatArray) -> None:
    """Write to (phones,) `onward` the least cost of going on with each phone.

    Doing all at once is far cheaper than trying each child, since most of those lie beyond the beam.
    """
    for phone in range(len(onward)):
        onward[phone] = np.inf
    for i in range(len(best)):
        so_far = best[i]
        for phone in range(len(onward) if so_far <= beam else 0):
            onward[phone] = min(onward[phone], so_far + entering[i, phone])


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
    """Depth-first branch and bound, with a column of the alignment's dynamic programme for each node.

    Writes strings and their costs to `found` and `costs`, in no order, and returns how many. With a `count`, the beam
    narrows to the cost of the `count` best so far.
    """
    n, never = emit.shape[1], np.float32(np.inf)
    begun, entering = _least_costs(emit, insert, longer)
    # best[depth, i]: the cost of turning the first i positions into the branch down to that depth.
    best = np.empty((nodes[0, _HEIGHT] + 1, n + 1), np.float32)
    phones, twos = np.zeros(len(best), np.int32), np.zeros(len(best), np.int32)
    best[0, 0] = 0.0
    deletion = np.float32(IMPOSSIBLE)
    for i in range(n):
        best[0, i + 1] = best[0, i] + emit[0, i]
        deletion = min(deletion, emit[0, i]) if i else deletion
    # onward[depth, phone]: the least that the branch can cost if it goes on with this phone.
    onward = np.zeros((len(best), len(insert)), np.float32)
    top = np.empty(count, np.float32)
    # The branch's node at each depth.
    path = np.zeros(len(best) + 1, np.int32)
    total, depth, path[1] = 0, 1, nodes[0, _CHILDREN] - 1
    while depth:
        node = path[depth] = path[depth] + 1
        if node == nodes[path[depth - 1] + 1, _CHILDREN]:
            depth -= 1
            continue
        phone = nodes[node, _PHONE]
        two, three = extended[phones[depth - 1], phone], extended[twos[depth - 1], phone]
        if onward[depth - 1, phone] > beam + _SLACK and not (two or three):
            continue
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
        if least <= beam + _SLACK and nodes[node, _HEIGHT]:
            _look_onward(best[depth], entering, beam + _SLACK, onward[depth])
            depth += 1
            path[depth] = nodes[node, _CHILDREN] - 1
    return total
