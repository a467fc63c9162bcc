import math
from itertools import combinations, product

import numpy as np
import pytest

from lexituner.arrays import Strings
from lexituner.confusion.matching import match
from lexituner.confusion.vocabulary import select, word_confusions
from lexituner.progress import Progress
from tests.confusion.models import (
    coded,
    noisy_model,
)


def test_word_confusions_are_normalised_rows_of_flattened_probabilities():
    model, words = noisy_model("torre"), [[coded("T AA"), coded("T IY")], [coded("D AA")], [coded("S IY S")]]

    def summed(spoken, heard):
        pairs = list(product(spoken, heard))
        costs = match(model, Strings.of([a for a, _ in pairs]), Strings.of([b for _, b in pairs])).costs
        return sum(math.exp(-cost / 2) for cost in costs)

    plain = np.array([[summed(a, b) for b in words] for a in words])
    assert word_confusions(model, words, Progress()) == pytest.approx(plain / plain.sum(axis=1)[:, None], rel=1e-4)


@pytest.mark.parametrize(("worst", "groups"), list(product([False, True], [None, np.arange(9) % 3])))
def test_a_small_selection_is_the_best_of_all(worst, groups):
    matrix = np.random.default_rng(1).random((9, 9)) ** 4
    allowed = [rows for rows in combinations(range(9), 3) if groups is None or len(set(groups[list(rows)])) == 3]
    totals = {rows: sum(matrix[a, b] + matrix[b, a] for a, b in combinations(rows, 2)) for rows in allowed}
    best = (max if worst else min)(totals, key=totals.get)
    assert select(matrix, 3, groups=groups, worst=worst)[0] == (list(best), pytest.approx(totals[best]))
