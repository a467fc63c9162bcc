from dataclasses import replace

import pytest

from lexituner.confusion.survey import confusability
from lexituner.lexicon.edits import add_variant
from lexituner.progress import Progress
from tests.confusion.models import (
    finder_of,
)
from tests.spoken import phones


def test_an_edit_shows_in_the_confusability_of_the_lexicon():
    finder = finder_of("cats K AE T S\nmoon M UW N", counts={"cats": 10**7, "moon": 10**7})
    change = add_variant(finder.index.lexicon, "cats", phones("M UW N"))
    edited = replace(finder, index=finder.index.with_edits({"cats": change.after}))
    found = confusability(edited, [change], 0, Progress())
    assert (found.before, found.after) == pytest.approx((0, (1 / 4 + 1 / 2) / 2), abs=1e-3)
    assert [(pair.word, pair.rival, pair.homophone) for pair in found.pairs] == [("moon", "cats", True)]
