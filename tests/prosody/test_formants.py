import numpy as np
import pytest
from scipy.signal import lfilter

from lexituner.prosody.formants import track_formants


def test_the_resonances_of_a_synthetic_vowel_are_found():
    samples = lfilter([1], [1, -0.95], np.arange(8000) % 160 == 0)
    for hertz in (700, 1200, 2600, 3500, 4600):
        samples = lfilter([1], np.poly(0.985 * np.exp(2j * np.pi * np.array([hertz, -hertz]) / 16_000)).real, samples)
    found = track_formants((samples / np.abs(samples).max()).astype(np.float32))
    assert np.median(found, axis=0) == pytest.approx([700, 1200, 2600], rel=0.05)
    assert track_formants(np.zeros(100, np.float32)).shape == (0, 3)
