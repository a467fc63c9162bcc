"""The one shape that every phone confusion model takes, however it was trained.

A spoken word is read as positions: its left edge, then each phone. A position yields one *output* (nothing, a phone
or a few phones), and then any number of inserted phones. Outputs are numbered: 0 is nothing, the phones come next,
and then the longer strings. A position's *context* is its left neighbour, its phone and its right neighbour.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, spans
from lexituner.confusion.phonemes import Coded

LONGEST_OUTPUT = 3
IMPOSSIBLE = 1e4
"""The cost of what has no probability. It is finite, so that costs can be subtracted."""
_LEAST_INSERTION = 0.1

TRIPHONE, LEFT, RIGHT, PHONE = (1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0)
"""Which parts of a context a layer looks at."""


def contexts_of(spoken: Strings) -> IntArray:
    """Return (positions, 3) phoneme numbers: the left neighbour, the phone and the right neighbour. 0 is the edge.

    The positions of string i begin at `bounds[i] + i`.
    """
    strings = np.arange(len(spoken.bounds) - 1)
    phones = np.zeros(len(spoken.items) + len(strings) + 2, np.int64)
    phones[np.arange(len(spoken.items)) + strings.repeat(np.diff(spoken.bounds)) + 2] = spoken.items
    return np.stack([phones[:-2] * (phones[1:-1] > 0), phones[1:-1], phones[2:]], axis=1)


def context_keys(contexts: IntArray, parts: tuple[int, ...], size: int) -> IntArray:
    """Pack (contexts, 3) into one number each, keeping only the `parts`. `size` is `ConfusionModel.size`."""
    return contexts @ (np.array([size * size, size, 1]) * parts)


def distinct_contexts(contexts: IntArray, size: int, parts: tuple[int, ...] = TRIPHONE) -> tuple[IntArray, IntArray]:
    """One context of each kind, and each given context's row among them."""
    _, first, rows = np.unique(context_keys(contexts, parts, size), return_index=True, return_inverse=True)
    return contexts[first], rows


class Layer(NamedTuple):
    """What some contexts add to the context-free probabilities.

    `keys` is sorted, and each is context key × number of outputs + output. `weights` has what is added for each.
    """

    parts: tuple[int, ...]
    keys: IntArray
    weights: FloatArray


class Channel(NamedTuple):
    """The costs (−log probability, in nats) that apply to some spoken strings.

    `emit` is (contexts, outputs) and includes the cost of inserting no more; `insert` is (contexts, phones).
    `positions` holds, for each string, the row of each of its positions.
    """

    emit: FloatArray
    insert: FloatArray
    positions: Strings

    def rows(self, string: int) -> IntArray:
        return self.positions.items[self.positions.bounds[string] : self.positions.bounds[string + 1]]


@dataclass(frozen=True, eq=False)
class ConfusionModel:
    """P(heard phones | spoken phones), as a product over positions.

    `emit[phone, output]` and `insert[phone]` are probabilities, where `insert[0]` is that of inserting no more. Output
    `size + k` is the output `longer[k, 0]` followed by the phone `longer[k, 1]`. Layers are added to the context-free
    probabilities, and the sum is normalised. Insertion layers never look left.

    `insertion_bonus`, in nats, comes off the cost of each insertion. A word recogniser must account for every frame, so
    it takes a word for a longer one far more readily than phones are heard that were not said.
    """

    emit: FloatArray
    insert: FloatArray
    longer: IntArray = field(default_factory=lambda: np.zeros((0, 2), np.int64))
    emit_layers: tuple[Layer, ...] = ()
    insert_layers: tuple[Layer, ...] = ()
    insertion_bonus: float = 0.0

    @property
    def size(self) -> int:
        """The number of phones, counting 0."""
        return len(self.insert)

    @property
    def has_context(self) -> bool:
        return bool(self.emit_layers or self.insert_layers)

    @cached_property
    def outputs(self) -> list[Coded]:
        outputs: list[Coded] = [(), *((phone,) for phone in range(1, self.size))]
        for shorter, phone in self.longer.tolist():
            outputs.append((*outputs[shorter], phone))
        return outputs

    @cached_property
    def extended(self) -> IntArray:
        """(outputs, phones): the output that is one phone longer, or 0. Nothing extends output 0."""
        table = np.zeros((self.emit.shape[1], self.size), np.int32)
        table[self.longer[:, 0], self.longer[:, 1]] = np.arange(self.size, len(table))
        return table

    def probabilities(self, contexts: IntArray) -> tuple[FloatArray, FloatArray]:
        """For (contexts, 3), return (contexts, outputs) probabilities, and (contexts, phones) of insertions
        after them.
        """
        emit = self._layered(self.emit[contexts[:, 1]], self.emit_layers, contexts)
        return emit, self._layered(np.tile(self.insert, (len(contexts), 1)), self.insert_layers, contexts)

    def costs(self, contexts: IntArray) -> tuple[FloatArray, FloatArray]:
        """The `emit` and `insert` of a `Channel` for these (contexts, 3)."""
        emit, insert = self.probabilities(contexts)
        return as_costs(emit * insert[:, :1]), np.maximum(as_costs(insert) - self.insertion_bonus, _LEAST_INSERTION)

    def channel(self, spoken: Strings) -> Channel:
        contexts = contexts_of(spoken)
        if self.has_context:
            distinct, rows = distinct_contexts(contexts, self.size)
            emit, insert = self.costs(distinct)
        else:
            (emit, insert), rows = self._context_free_costs, contexts[:, 1]
        return Channel(emit, insert, Strings(rows.astype(np.int32), spoken.bounds + np.arange(len(spoken.bounds))))

    def to_arrays(self) -> dict[str, np.ndarray]:
        arrays: dict[str, np.ndarray] = {"emit": self.emit, "insert": self.insert, "longer": self.longer}
        arrays["bonus"] = np.array([self.insertion_bonus])
        for kind, layers in (("emit", self.emit_layers), ("insert", self.insert_layers)):
            arrays[f"{kind}-parts"] = np.array([layer.parts for layer in layers], np.int64)
            for place, layer in enumerate(layers):
                arrays |= {f"{kind}-keys-{place}": layer.keys, f"{kind}-weights-{place}": layer.weights}
        return arrays

    @classmethod
    def from_arrays(cls, arrays: dict[str, np.ndarray]) -> "ConfusionModel":
        def layers(kind: str) -> tuple[Layer, ...]:
            return tuple(
                Layer(tuple(parts), arrays[f"{kind}-keys-{place}"], arrays[f"{kind}-weights-{place}"])
                for place, parts in enumerate(arrays[f"{kind}-parts"].tolist())
            )

        tables = arrays["emit"], arrays["insert"], arrays["longer"]
        return cls(*tables, layers("emit"), layers("insert"), float(arrays["bonus"][0]))

    @cached_property
    def _context_free_costs(self) -> tuple[FloatArray, FloatArray]:
        return self.costs(np.outer(np.arange(self.size), PHONE))

    def _layered(self, table: FloatArray, layers: tuple[Layer, ...], contexts: IntArray) -> FloatArray:
        width = table.shape[1]
        for parts, keys, weights in layers:
            lowest = context_keys(contexts, parts, self.size) * width
            starts = keys.searchsorted(lowest)
            lengths = keys.searchsorted(lowest + width) - starts
            found = spans(starts, lengths)
            table[np.arange(len(contexts)).repeat(lengths), keys[found] % width] += weights[found]
        return table / table.sum(axis=1, keepdims=True) if layers else table


def as_costs(probabilities: FloatArray) -> FloatArray:
    """−log of each probability, in nats, and IMPOSSIBLE for 0."""
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log(probabilities), IMPOSSIBLE).astype(np.float32)


def smoothed(counts: FloatArray, prior: FloatArray, strength: float, share: float = 0.0) -> FloatArray:
    """Turn counts into probabilities along the last axis, smoothed by a `prior` of the same shape.

    The prior is worth `strength` observations, and keeps `share` of the mass however many there are.
    """
    total = counts.sum(axis=-1, keepdims=True)
    return (1 - share) * (counts + strength * prior) / (total + strength) + share * prior


def layer_of(
    parts: tuple[int, ...], keys: IntArray, counts: FloatArray, width: int, weight: float, prior_count: float
) -> Layer:
    """Make a layer from `counts` under `keys`, which may repeat. `width` is the number of outputs.

    The weights of a context that was seen n times sum to `weight` × n / (n + `prior_count`).
    """
    distinct, places = np.unique(keys, return_inverse=True)
    sums = np.bincount(places, counts, len(distinct))
    _, contexts = np.unique(distinct // width, return_inverse=True)
    totals = np.bincount(contexts, sums)[contexts]
    return Layer(parts, distinct, (weight * sums / (totals + prior_count)).astype(np.float32))
