import numpy as np
import pytest
from lexituner.scoring.ranking import judge


@pytest.mark.parametrize(
    ("gains", "verdict"),
    [
        ([20, 15, 25, 18, -1, 30, 12, 9], "replace"),
        ([20, -15, 25, -18, 22, -30, -12, 19], "variant"),
        ([-20, -15, 25, 18, -22, -30, -12, -19], "speaker"),
    ],
)
def test_the_histogram_of_gains_gives_the_verdict(gains, verdict):
    assert judge(np.array(gains, float), np.repeat(np.arange(4), 2))[0] == verdict
