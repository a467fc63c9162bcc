"""The best path through a graph: Viterbi search with a beam."""

import numpy as np

from lexituner.alignment.graph import ANYTHING, JUNCTION, Arcs, Graph, Kind
from lexituner.alignment.mixtures import BLOCK, Mixtures, in_blocks, score_block
from lexituner.alignment.model import PAUSE, SPEECH
from lexituner.arrays import BoolArray, FloatArray, IntArray, kernel

_MOST_ACTIVE = 2500
"""Above so many living paths the beam narrows, which bounds the time and memory that a frame takes."""
_PAUSE_WITHIN = 1.0
"""Nats per frame. It leaves the silence around an unreadable token to the pauses at its sides."""
_STILL = 8.0
"""Nats that a pause gains in a still frame."""


def best_path(
    graph: Graph,
    arcs: Arcs,
    mixtures: Mixtures,
    frames: FloatArray,
    *,
    beam: float,
    starts: int = 1,
    open_end: bool = False,
    still: BoolArray | None = None,
) -> tuple[IntArray, FloatArray] | None:
    """For each of the (frames, dimensions), its node, and the log of how much better that fits than speech at large.

    The path runs from any of the first `starts` words to the last node, or with `open_end` to whichever is best. Paths
    that fall `beam` nats behind the best are given up. The result is None if none reaches the end. A pause is favoured
    in the frames that are `still`.
    """
    path, fits = np.empty(len(frames), np.int64), np.empty(len(frames), np.float32)
    entries = np.flatnonzero(graph.kinds == Kind.OPEN)[:starts]
    blocks = in_blocks(frames)
    favour = np.zeros((len(blocks), BLOCK), np.float32)
    favour.ravel()[: len(frames)] = 0 if still is None else _STILL * still
    found = _search(graph, arcs, mixtures, blocks, favour, float(beam), entries, open_end, path, fits)
    return (path, fits) if found else None


@kernel
def _search(
    graph: Graph,
    arcs: Arcs,
    mixtures: Mixtures,
    blocks: FloatArray,
    favour: FloatArray,
    widest: float,
    entries: IntArray,
    open_end: bool,
    path: IntArray,
    fits: FloatArray,
) -> bool:
    kinds, emits, jumps, tolls = graph
    steps, costs, jump_costs = arcs
    nodes, count = len(kinds), len(mixtures.bounds) - 1
    # Mixtures are scored only when a path needs them. The extra row is for ANYTHING.
    densities, scored = np.empty((count + 1, BLOCK), np.float32), np.full(count + 1, -1)
    sums = np.empty(BLOCK, np.float32)
    # Row 0 or 1, by turns, holds the paths up to this frame, and the other their continuations.
    scores, tokens = np.full((2, nodes), -np.inf), np.full((2, nodes), -1, np.int32)
    # A token is one frame of one path: its node, the token before it, and its fit.
    trail, used = np.empty((64 * len(path) + nodes, 2), np.int32), 0
    trail_fits = np.empty(len(trail), np.float32)
    for node in entries:
        scores[0, node] = 0.0
    low, high, floor, beam = 0, entries[-1], -widest, widest
    for frame in range(len(path) + 1):
        now, then = frame % 2, 1 - frame % 2
        if frame == len(path) and open_end:
            tokens[now, nodes - 1] = tokens[now, np.argmax(scores[now])]
            break
        if frame == len(path):
            floor = -np.inf
        node, next_low, next_high = low, nodes, -1
        # A junction lies after every node that leads to it, so one sweep passes through any chain of them.
        while node <= high and node < nodes - 1:
            score = scores[now, node]
            scores[now, node] = -np.inf
            if score > floor:
                kind = kinds[node]
                for arc in range(4 if jumps[node] else 3):
                    target = node + (steps[kind, arc] if arc < 3 else jumps[node])
                    reached = score - (costs[kind, arc] if arc < 3 else jump_costs[kind])
                    if target != node:
                        reached -= tolls[target]
                    row = now if emits[target] == JUNCTION else then
                    if reached > floor and reached > scores[row, target]:
                        scores[row, target], tokens[row, target] = reached, tokens[now, node]
                        if row == now:
                            high = max(high, target)
                        else:
                            next_low, next_high = min(next_low, target), max(next_high, target)
            node += 1
        if frame == len(path):
            if scores[now, nodes - 1] == -np.inf:
                return False
            break
        scores[now, nodes - 1] = -np.inf
        low, high = next_low, next_high
        if high < 0:
            return False
        while used + high - low >= len(trail):
            trail, trail_fits = np.concatenate((trail, trail)), np.concatenate((trail_fits, trail_fits))
        block, t = divmod(frame, BLOCK)
        if t == 0:
            for mixture in (PAUSE, SPEECH):
                score_block(mixtures, mixture, blocks[block], sums, densities[mixture])
                scored[mixture] = block
            for ahead in range(BLOCK):
                densities[PAUSE, ahead] += favour[block, ahead]
            densities[count], scored[count] = np.maximum(densities[SPEECH], densities[PAUSE] - _PAUSE_WITHIN), block
        best, before = -np.inf, used
        for node in range(low, high + 1):
            if scores[then, node] > -np.inf:
                mixture = count if emits[node] == ANYTHING else emits[node]
                if scored[mixture] != block:
                    score_block(mixtures, mixture, blocks[block], sums, densities[mixture])
                    scored[mixture] = block
                fit = densities[mixture, t] - densities[SPEECH, t]
                scores[then, node] += fit
                best = max(best, scores[then, node])
                trail[used, 0], trail[used, 1], trail_fits[used] = node, tokens[then, node], fit
                tokens[then, node] = used
                used += 1
        beam = max(0.9 * beam, widest / 4) if used - before > _MOST_ACTIVE else min(widest, 1.02 * beam)
        floor = best - beam
    token = tokens[len(path) % 2, nodes - 1]
    for frame in range(len(path) - 1, -1, -1):
        path[frame], fits[frame], token = trail[token, 0], trail_fits[token], trail[token, 1]
    return True
