import pytest

from lexituner.confusion.risk import assess
from tests.confusion.models import (
    WORDS,
    finder_of,
)
from tests.spoken import phones


def test_the_risk_of_a_homophone_on_paper():
    """Four times as common, `moon` has twice the odds: it takes 2/3 of the variant, which takes 1/3 of it."""
    finder = finder_of("cats K AE T S\nmoon M UW N", counts={"cats": 10**7, "moon": 4 * 10**7})
    added = assess(finder, "cats", phones("M UW N"))
    assert added.before == pytest.approx(0, abs=1e-3)
    assert (added.steals[0].share, added.loses[0].share) == pytest.approx((1 / 3, 2 / 3), abs=1e-3)
    assert added.after == pytest.approx((1 / 3 + 4 / 3) / (1 + 4 / 3), abs=1e-3)
    assert added.new_homophones == ["moon"]
    replaced = assess(finder, "cats", phones("M UW N"), phones("K AE T S"))
    assert replaced.after == pytest.approx((2 / 3 + 4 / 3) / (1 + 4 / 3), abs=1e-3)


def test_the_risk_as_it_stands_does_not_depend_on_what_is_tried(monkeypatch):
    monkeypatch.setattr("lexituner.confusion.finder.RIVALS", 2)
    finder = finder_of(WORDS)
    before = [assess(finder, "cat", phones(tried)).before for tried in ("K AE1 T", "N AY1 T", "AH0")]
    assert before == pytest.approx(before[:1] * 3, rel=1e-6) and before[0] > 0


def test_a_word_with_no_neighbours_has_no_risk():
    risk = assess(finder_of("cats K AE T S"), "cats", phones("K AE T"))
    assert (risk.before, risk.after, risk.steals, risk.loses) == (0, 0, [], [])
