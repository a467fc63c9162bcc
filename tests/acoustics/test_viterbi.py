from itertools import combinations, product

import numpy as np
import pytest

from lexituner.acoustics import phone_loop
from lexituner.acoustics.viterbi import boundaries, edit_scores, path_scores
from lexituner.acoustics.windows import IMPOSSIBLE, Windows
from lexituner.arrays import Strings

SOUNDS = 4


def random_windows(seed, depth, lengths=(7, 9, 2)):
    random = np.random.default_rng(seed)
    bounds = np.cumsum([0, *lengths])
    scores = random.normal(0, 5, (bounds[-1], depth, SOUNDS)).astype(np.float32)
    entry, leave = random.normal(-3, 3, (2, bounds[-1] + len(lengths))).astype(np.float32)
    return Windows(scores, bounds, entry, leave, 100 * np.arange(len(lengths)))


def every_alignment(windows, instance, sounds):
    """(score, boundaries of the sounds) for each way to give every state at least one frame."""
    first, last = windows.bounds[instance : instance + 2]
    depth = windows.scores.shape[1]
    states = list(product(sounds, range(depth)))
    for cuts in combinations(range(last - first + 1), len(states) + 1):
        spans = zip(states, cuts, cuts[1:], strict=False)
        inside = sum(windows.scores[first + a : first + b, state, sound].sum() for (sound, state), a, b in spans)
        edges = windows.entry[first + instance + cuts[0]] + windows.exit[first + instance + cuts[-1]]
        yield inside + edges, cuts[::depth]


def slow_score(windows, instance, sounds):
    return max(every_alignment(windows, instance, sounds), default=(IMPOSSIBLE,))[0]


@pytest.mark.parametrize("depth", [1, 2, 3])
def test_path_scores_are_the_best_of_all_alignments(depth):
    windows, strings = random_windows(depth, depth), [(1,), (1, 2), (1, 2, 3), (1, 3), (1,), (3, 3, 1)]
    expected = [[slow_score(windows, instance, sounds) for instance in range(3)] for sounds in strings]
    assert path_scores(windows, Strings.of(strings)) == pytest.approx(np.array(expected), abs=1e-3, rel=1e-5)


@pytest.mark.parametrize("depth", [1, 3])
def test_boundaries_are_those_of_the_best_alignment(depth):
    windows = random_windows(5, depth, (8, 10))
    rows, scores = boundaries(windows, (2, 1))
    for instance in range(2):
        score, cuts = max(every_alignment(windows, instance, (2, 1)))
        assert (rows[instance] - 100 * instance).tolist() == list(cuts)
        assert scores[instance] == pytest.approx(score, abs=1e-3)


@pytest.mark.parametrize("depth", [1, 3])
def test_all_edits_at_once_score_as_each_alone(depth):
    windows, sounds = random_windows(1, depth, (14, 20)), (1, 3, 2)
    edited = [
        sounds[: slot // 2] + (sound,) * (sound > 0) + sounds[(slot + 1) // 2 :]
        for slot in range(7)
        for sound in range(SOUNDS)
    ]
    assert (
        pytest.approx(path_scores(windows, Strings.of(edited)), abs=1e-3)
        == edit_scores(windows, sounds).reshape(2, -1).T
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_phone_loop_finds_the_best_of_all_strings(seed):
    windows = random_windows(seed, 2, (9, 8, 1))
    strings = [string for length in range(1, 5) for string in product(range(1, SOUNDS), repeat=length)]
    priced = path_scores(windows, Strings.of(strings)) - phone_loop._PHONE_COST * np.array([[len(s)] for s in strings])
    decoded, scores = phone_loop.decode(windows)
    assert decoded.unpacked() == [strings[priced[:, 0].argmax()], strings[priced[:, 1].argmax()], ()]
    assert scores[:2] == pytest.approx(priced.max(axis=0)[:2], abs=1e-3)


def test_the_lattice_is_dense_only_where_sounds_compete():
    scores = np.full((30, 1, SOUNDS), -20, np.float32)
    scores[:10, 0, 1] = scores[10:20, 0, 2] = scores[10:20, 0, 3] = scores[20:, 0, 1] = 0
    assert phone_loop.lattice_density(scores).tolist() == [1] * 10 + [2] * 10 + [1] * 10
