import numpy as np
import pytest

from lexituner.scoring.triphones import Populations, ZScores, tally, triphones


def z_scores(rows):
    """Of one-phone words, from (word, left neighbour, score) rows."""
    words, left, values = map(np.array, zip(*rows, strict=True))
    cells = tally(words, 0 * words, triphones(left, 0 * words + 1, 0 * words), values.astype(float))
    return ZScores.of(cells, np.arange(words.max() + 1), np.ones(words.max() + 1, int), Populations.of(cells))


def test_classic_z_is_score_less_mean_over_standard_deviation():
    scores = z_scores([(0, 2, -1), (0, 2, -1), (0, 2, -1), (1, 2, -5)])
    assert scores.classic == pytest.approx([1 / 3**0.5, -3 / 3**0.5])


def test_an_error_in_a_rare_triphone_hides_from_classic_z_only():
    usual = [(0, 2, value) for value in np.linspace(-1, 0, 100)]
    scores = z_scores([*usual, (1, 3, -5.1), (1, 3, -4.9)])
    assert scores.classic[1] == pytest.approx(0)
    assert scores.z[1] < -5
