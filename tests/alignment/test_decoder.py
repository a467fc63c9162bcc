from functools import cache

import numpy as np
import pytest

from lexituner.alignment.decoder import best_path
from lexituner.alignment.graph import ANYTHING, JUNCTION, Arcs, Costs, Kind, WordNodes
from lexituner.alignment.mixtures import Mixture, Mixtures
from lexituner.alignment.model import PAUSE, SPEECH
from lexituner.alignment.utterances import Word

WORDS = [Word("one", (("a", "b"), ("b",))), Word("42"), Word("two", (("b", "a"),))]
ARCS = Arcs.of(
    Costs(pause=1, state_left_out=2, extra=2, extra_frame=0.1, aside=3, passage_left_out=9, further_word_left_out=3)
)


def by_recursion(graph, densities):
    """The mixtures along the best of all paths."""

    @cache
    def onward(node, frame):
        kind = graph.kinds[node]
        if node == len(graph.kinds) - 1:
            return (0.0 if frame == len(densities) else -np.inf), ()
        arcs = list(zip(ARCS.steps[kind], ARCS.costs[kind], strict=True))
        arcs += [(graph.jumps[node], ARCS.jump_costs[kind])] if graph.jumps[node] else []
        choices = [(-np.inf, ())]
        for target, cost in [(node + step, cost) for step, cost in arcs if cost < np.inf]:
            cost += graph.tolls[target] * (target != node)
            if (mixture := graph.mixtures[target]) == JUNCTION:
                score, rest = onward(target, frame)
                choices.append((score - cost, rest))
            elif frame < len(densities):
                score, rest = onward(target, frame + 1)
                heard = densities[frame]
                own = max(heard[SPEECH], heard[PAUSE] - 1) if mixture == ANYTHING else heard[mixture]
                choices.append((score + own - cost, (mixture, *rest)))
        return max(choices)

    return list(onward(Kind.OPEN, 0)[1])


def searched(seed, count):
    random, nodes = np.random.default_rng(seed), WordNodes(WORDS, str)
    means, frames = random.normal(size=(8, 4)), random.normal(size=(count, 4)) * 2
    mixtures = Mixtures.of([Mixture(np.ones(1), mean[None], np.ones((1, 4))) for mean in means])
    tying = np.repeat(np.arange(2, 8).reshape(2, 3, 1), 4, axis=2)
    graph, _, _ = nodes.graph(np.array([0, 2, 1, 0]), nodes.mixtures(tying), np.array([1.0, 0.0, 0.5]))
    return graph, mixtures, frames, -0.5 * ((frames[:, None] - means) ** 2).sum(axis=2)


@pytest.mark.parametrize("seed", range(5))
def test_a_wide_beam_finds_the_best_of_all_paths(seed):
    graph, mixtures, frames, densities = searched(seed, 40)
    path, _ = best_path(graph, ARCS, mixtures, frames, beam=1e6)
    assert graph.mixtures[path].tolist() == by_recursion(graph, densities)


def test_there_is_no_path_through_fewer_frames_than_phones():
    graph, mixtures, frames, _ = searched(0, 4)
    assert best_path(graph, Arcs.of(Costs()), mixtures, frames, beam=1e6) is None
