import numpy as np
import pytest
from lexituner.scoring.adjoining import Doubt, reliefs

PHOEBE = Doubt(tuple("fob"), tuple("fibi"), 6.0, np.array([0, 2, 4]))


@pytest.mark.parametrize(
    ("proposal", "odds", "instances", "is_relieved"),
    [
        ("iran", 3.0, [1, 3], True),
        ("iran", 8.0, [1, 3], False),
        ("rani", 3.0, [3], False),
        ("ron", 3.0, [1, 3], False),
        ("iran", 3.0, [1, 5, 6], False),
    ],
)
def test_a_word_is_not_blamed_for_the_sound_that_the_word_before_it_lacks(proposal, odds, instances, is_relieved):
    recordings = np.array([0, 0, 1, 1, 2, 3, 3])
    found = reliefs([PHOEBE, Doubt(tuple("ran"), tuple(proposal), odds, np.array(instances))], recordings)
    assert found[1] == (4 if is_relieved else 0)
