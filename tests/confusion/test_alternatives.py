from itertools import product

import numpy as np
import pytest

from lexituner.arrays import Strings
from lexituner.confusion.alternatives import alternatives, likely_strings
from lexituner.confusion.matching import match
from tests.confusion.models import (
    SHAPES,
    WORDS,
    coded,
    finder_of,
    noisy_model,
)
from tests.spoken import phones


@pytest.mark.parametrize("recipe", SHAPES)
def test_likely_strings_are_all_that_reach_the_threshold(recipe):
    model, spoken = noisy_model(recipe), coded("S AA")
    every = [string for size in range(6) for string in product(range(1, 6), repeat=size)]
    costs = match(model, Strings.of([spoken] * len(every)), Strings.of(every)).costs
    dearest = float(np.unique(costs.round(2))[5:7].mean())
    wanted = {string: cost for string, cost in zip(every, costs.tolist(), strict=True) if cost <= dearest}
    assert likely_strings(model, spoken, dearest) == pytest.approx(wanted, abs=1e-3)


def test_the_safety_margin_keeps_alternatives_away_from_other_words():
    finder = finder_of(WORDS)
    unsafe, safe = (alternatives(finder, "cat", threshold=0.01, margin=margin) for margin in (0, 10))
    assert phones("K AE1 D") in [each.phones for each in unsafe]
    assert safe == [each for each in unsafe if each.margin > 10] != []
    assert not {phones("K AE1 D"), phones("K AH1 T"), phones("K AE1 T")} & {each.phones for each in safe}
    assert all(each.likelihood >= 0.01 and set(each.phones) <= set(WORDS.split()) for each in unsafe)
    assert phones("K AH1 T") in [each.phones for each in unsafe]
