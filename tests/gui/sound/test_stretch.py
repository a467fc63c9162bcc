import numpy as np
import pytest

from lexituner.gui.sound.stretch import stretch

RATE = 16_000


@pytest.mark.parametrize("pitch", [90, 137, 260])
def test_half_speed_keeps_pitch_and_loudness(pitch):
    tone = np.sin(2 * np.pi * pitch * np.arange(RATE) / RATE).astype(np.float32)
    slow = stretch(tone, RATE, 0.5)
    assert len(slow) == 2 * RATE
    assert np.abs(np.fft.rfft(slow)).argmax() / 2 == pytest.approx(pitch, abs=1)
    assert slow.std() == pytest.approx(tone.std(), rel=0.03)


@pytest.mark.parametrize("length", [0, 1, 100, 700])
def test_very_short_sounds(length):
    assert len(stretch(np.ones(length, np.float32), RATE, 0.5)) == 2 * length
