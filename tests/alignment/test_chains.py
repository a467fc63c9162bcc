import numpy as np
import pytest

from lexituner.alignment.learning.chains import chain_of, occupancies


def by_matrices(chain, densities):
    states = len(chain.units)
    moves = np.zeros((states, states))
    for k, into in np.ndindex(chain.moves.shape):
        if 0 <= into + 1 - k < states:
            moves[into + 1 - k, into] = chain.moves[k, into]
    forward, backward = [chain.entries], [chain.exits]
    for heard in densities:
        forward.append(forward[-1] @ moves * heard[chain.units])
    for heard in densities[:0:-1]:
        backward.append(moves @ (backward[-1] * heard[chain.units]))
    joint = np.array(forward[1:]) * backward[::-1]
    return joint / joint.sum(axis=1, keepdims=True) @ np.eye(densities.shape[1])[chain.units]


@pytest.mark.parametrize("free_edges", [False, True])
def test_occupancies_are_those_of_the_textbook_algorithm(free_edges):
    random = np.random.default_rng(0)
    chain = chain_of([[2, 3], [4, 5, 2, 3], [1, 1]], 0.4)
    if free_edges:
        chain = chain._replace(entries=random.random(len(chain.units)), exits=random.random(len(chain.units)))
    densities = random.uniform(0.01, 1, (30, 6)).astype(np.float32)
    assert occupancies(chain, densities) == pytest.approx(by_matrices(chain, densities), abs=1e-5)


def test_a_text_that_is_too_long_for_its_frames_teaches_nothing():
    assert not occupancies(chain_of([[2, 3] * 10], 0.5), np.ones((5, 4), np.float32)).any()
