import numpy as np

from lexituner.scoring.support import InstanceWeights


def test_one_speaker_counts_for_less_than_many():
    gains = np.full((1, 6), 10, np.float32)
    assert (
        0
        < InstanceWeights.of(np.zeros(6, int), gains[0]).support(gains)
        < 0.7 * InstanceWeights.of(np.arange(6), gains[0]).support(gains)
    )
