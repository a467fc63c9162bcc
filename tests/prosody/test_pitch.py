import numpy as np
import pytest

from lexituner.prosody.pitch import track_pitch
from tests.sung import RATE, voice


@pytest.mark.parametrize(("start", "end"), [(70, 90), (140, 100), (200, 320), (480, 400)])
def test_a_glide_is_followed_to_within_half_a_semitone(start, end):
    true = np.linspace(start, end, RATE // 2)
    pitch, periodicity = track_pitch(voice(true))
    assert np.abs(12 * np.log2(pitch / true[80::160]))[3:-3].max() < 0.5
    assert periodicity[3:-3].min() > 0.8


def test_a_telephone_that_cuts_off_the_fundamental_does_not_raise_the_pitch():
    times = np.arange(RATE // 2) / RATE
    samples = sum(np.sin(2 * np.pi * 110 * harmonic * times) for harmonic in range(3, 9))
    assert track_pitch(samples)[0][3:-3] == pytest.approx(110, rel=0.02)


def test_noise_and_silence_are_unvoiced_even_with_an_offset():
    noise = np.random.default_rng(0).normal(0, 0.05, RATE // 2)
    pitch, _ = track_pitch(0.1 + np.concatenate([noise, voice(np.full(RATE // 2, 150.0)), np.zeros(RATE // 2)]))
    assert not pitch[:46].any() and pitch[53:97].all() and not pitch[104:].any()


@pytest.mark.parametrize("samples", [0, 159, 160, 1000])
def test_there_is_a_frame_for_every_ten_milliseconds(samples):
    assert track_pitch(np.zeros(samples, np.float32))[0].tolist() == [0] * (samples // 160)
