import numpy as np
import pytest

from lexituner.arrays import Strings
from lexituner.g2p.ngrams import END, NGrams, follow, recount


def chance(ngrams, string):
    node, total = 1, 1.0
    for token in string:
        probability, node = follow(ngrams.nodes, node, token, 1 / 4)
        total *= probability
    return total


STRINGS = [tuple(np.random.default_rng(n).integers(2, 5, 1 + n % 6)) for n in range(40)]


def test_what_may_follow_a_history_sums_to_one():
    ngrams = NGrams.of(Strings.of(STRINGS), 3)
    for history in [(), (2,), (3, 4), (4, 4, 2, 3)]:
        assert sum(chance(ngrams, (*history, token)) for token in (END, 2, 3, 4)) == pytest.approx(
            chance(ngrams, history)
        )


def test_taking_a_string_out_is_as_if_it_had_never_been_learnt():
    everything, without = NGrams.of(Strings.of(STRINGS), 4), NGrams.of(Strings.of(STRINGS[:5] + STRINGS[6:]), 4)
    recount(everything.nodes, everything.visits[everything.bounds[5] : everything.bounds[6]], -1)
    for string in STRINGS[:10]:
        assert chance(everything, (*string, END)) == pytest.approx(chance(without, (*string, END)))
