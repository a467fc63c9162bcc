"""Viterbi alignment of spoken phone strings with heard ones, under a confusion model."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, kernel, spans
from lexituner.confusion.model import LONGEST_OUTPUT, Channel, ConfusionModel, contexts_of
from lexituner.lexicon.comparison import Pair


@dataclass(frozen=True, eq=False)
class Matches:
    """The best alignments of pairs of strings. See `confusion.model` for positions and outputs.

    `costs` is (pairs,): −log P(heard | spoken) in nats. The other arrays are (positions,), over all pairs. A position
    yields the output numbered `outputs`, which is the `lengths` phones of `heard.items` from `starts`. The `inserted`
    phones after those are insertions.
    """

    spoken: Strings
    heard: Strings
    costs: FloatArray
    outputs: IntArray
    starts: IntArray
    lengths: IntArray
    inserted: IntArray

    @property
    def contexts(self) -> IntArray:
        return contexts_of(self.spoken)

    @property
    def owners(self) -> IntArray:
        """The pair to which each position belongs."""
        return np.arange(len(self.costs)).repeat(np.diff(self.spoken.bounds) + 1)

    def insertions(self) -> tuple[IntArray, IntArray]:
        """The position and the phone of each insertion."""
        phones = self.heard.items[spans(self.starts + self.lengths, self.inserted)]
        return np.arange(len(self.starts)).repeat(self.inserted), phones

    def aligned(self, pair: int, spoken: Sequence[str], heard: Sequence[str]) -> list[Pair]:
        """One pair's alignment, in the symbols that are given for its two strings."""
        first = self.spoken.bounds[pair] + pair
        mine = slice(first, first + len(spoken) + 1)
        rest = iter(heard)
        pairs: list[Pair] = []
        for phone, length, inserted in zip(
            (None, *spoken), self.lengths[mine].tolist(), self.inserted[mine].tolist(), strict=True
        ):
            yielded = [next(rest) for _ in range(length + inserted)]
            kept = yielded.index(phone) if phone in yielded[:length] else 0
            if phone is not None and not length:
                pairs.append((phone, None))
            pairs += [(phone if length and place == kept else None, other) for place, other in enumerate(yielded)]
        return pairs


def match(model: ConfusionModel, spoken: Strings, heard: Strings) -> Matches:
    """Align each spoken string with the heard string of the same number, as for Torre et al. (1997), equation 1."""
    return Matches(spoken, heard, *_aligned(model, model.channel(spoken), heard))


def log_ratios(model: ConfusionModel, spoken: Strings, heard: Strings) -> FloatArray:
    """Return (spoken, heard) values of log P(heard | spoken) − log P(spoken | spoken), in nats and capped at 0."""
    channel, shape = model.channel(spoken), (len(spoken.bounds) - 1, len(heard.bounds) - 1)
    rows, columns = np.indices(shape).reshape(2, -1)
    own = _aligned(model, channel, spoken)[0]
    costs = _aligned(model, channel._replace(positions=channel.positions.taken(rows)), heard.taken(columns))[0]
    return np.minimum(own[:, None] - costs.reshape(shape), 0.0)


def _aligned(model: ConfusionModel, channel: Channel, heard: Strings) -> tuple[Any, ...]:
    """The fields of `Matches` from `costs` on."""
    emit, insert, positions = channel
    costs = np.empty(len(positions.bounds) - 1, np.float32)
    steps = np.zeros((4, len(positions.items)), np.int64)
    # A copy is writable, and a read-only array would have the kernel compiled a second time.
    items, bounds = heard.items.astype(np.int32), heard.bounds.astype(np.int64)
    _match(emit, insert, model.extended, positions.items, positions.bounds, items, bounds, costs, steps)
    return costs, *steps


@kernel
def _match(
    emit: FloatArray,
    insert: FloatArray,
    extended: IntArray,
    rows: IntArray,
    row_bounds: IntArray,
    heard: IntArray,
    bounds: IntArray,
    costs: FloatArray,
    steps: IntArray,
) -> None:
    for pair in range(len(costs)):
        first, origin = row_bounds[pair], bounds[pair]
        n, m = row_bounds[pair + 1] - first, bounds[pair + 1] - origin
        best = np.empty((n + 1, m + 1), np.float32)
        # The output and its length by which a cell is reached. A length of −1 is an insertion.
        came = np.empty((n + 1, m + 1, 2), np.int32)
        for i in range(n + 1):
            for j in range(m + 1):
                best[i, j] = np.inf if i or j else 0.0
        for i in range(n):
            row = rows[first + i]
            for j in range(m + 1):
                output = 0
                for length in range(min(LONGEST_OUTPUT, m - j) + 1):
                    if length:
                        phone = heard[origin + j + length - 1]
                        output = phone if length == 1 else extended[output, phone]
                        if not output:
                            break
                    if best[i, j] + emit[row, output] < best[i + 1, j + length]:
                        best[i + 1, j + length] = best[i, j] + emit[row, output]
                        came[i + 1, j + length, 0], came[i + 1, j + length, 1] = output, length
            for j in range(m):
                if best[i + 1, j] + insert[row, heard[origin + j]] < best[i + 1, j + 1]:
                    best[i + 1, j + 1] = best[i + 1, j] + insert[row, heard[origin + j]]
                    came[i + 1, j + 1, 1] = -1
        costs[pair] = best[n, m]
        while n:
            position, length = first + n - 1, came[n, m, 1]
            if length < 0:
                steps[3, position] += 1
                m -= 1
            else:
                steps[0, position], steps[1, position], steps[2, position] = came[n, m, 0], origin + m - length, length
                n, m = n - 1, m - length
