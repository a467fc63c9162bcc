import numpy as np
import pytest

from fitting.network import Examples, Recipe, fitted


def drawn(count=4000):
    """Pairs of cases, whose true log odds are 2x − 3. `z` is noise that leans the same way."""
    random = np.random.default_rng(0)
    x = random.normal(size=(count, 2))
    chosen = (np.column_stack([2 * x - 3, np.zeros(count)]) + random.gumbel(size=(count, 3))).argmax(axis=1)
    evidence = {"x": x.ravel(), "z": random.normal(size=2 * count)}
    return Examples(evidence, 2 * np.arange(count + 1), (chosen[:, None] == [0, 1]).reshape(-1, 1))


def odds(weights, x):
    return weights.odds(weights.standardised({"x": np.array(x), "z": np.zeros(len(x))}))[:, 0]


def test_the_true_odds_are_found_although_errors_are_drawn_more_often():
    weights = fitted([drawn()], Recipe(["wrong"], units=3, members=1, steps=1200, decay=1e-4))
    assert odds(weights, [0.0, 1.0, 2.0]) == pytest.approx([-3, -1, 1], abs=0.3)


def test_evidence_that_may_only_lower_the_odds_never_raises_them():
    weights = fitted([drawn()], Recipe(["wrong"], units=3, members=1, steps=300, signs={"x": -1}))
    assert (np.diff(odds(weights, np.linspace(-2, 2, 9))) <= 1e-6).all()
