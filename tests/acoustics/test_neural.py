import sys
from contextlib import nullcontext
from types import SimpleNamespace

import numpy as np
import pytest

from lexituner.acoustics.features import HOP, RATE, front_end
from lexituner.acoustics.neural import MODEL, WIDTH, ModelUnavailable, Wav2Vec2

FIELD, STRIDE = 400, 320
"""The samples that one frame of wav2vec2 covers, and those between two frames."""


class Tensor(np.ndarray):
    def numpy(self):
        return np.asarray(self)


class StandIn:
    """Frames the signal as wav2vec2 does. Each frame's units all hold `output(samples of each frame)`."""

    def __init__(self):
        self.output = lambda frames: frames.mean(axis=1)
        self.loads, self.failure = [], None

    def from_pretrained(self, name, **options):
        self.loads.append((name, options))
        if self.failure:
            raise self.failure
        return self

    def eval(self):
        return self

    def __call__(self, batch):
        assert batch.dtype == np.float32
        (signal,) = batch
        values = self.output(np.lib.stride_tricks.sliding_window_view(signal, FIELD)[::STRIDE])
        return SimpleNamespace(last_hidden_state=np.tile(values[None, :, None], WIDTH).view(Tensor))


@pytest.fixture
def model(monkeypatch):
    stand_in = StandIn()
    torch = SimpleNamespace(inference_mode=nullcontext, from_numpy=np.asarray, set_num_threads=lambda count: None)
    logging = SimpleNamespace(set_verbosity_error=lambda: None, disable_progress_bar=lambda: None)
    monkeypatch.setitem(sys.modules, "torch", torch)
    monkeypatch.setitem(sys.modules, "transformers", SimpleNamespace(Wav2Vec2Model=stand_in, logging=logging))
    return stand_in


def noise(length):
    return np.random.default_rng(0).normal(0, 0.1, length).astype(np.float32)


def test_any_length_gives_a_row_of_bytes_for_each_whole_10_ms(model):
    front = front_end("neural")
    for length in range(3 * HOP, 3 * HOP + 2 * STRIDE + 1):
        features = front.extract(noise(length))
        assert (features.shape, features.dtype) == ((length // HOP, front.width), np.uint8)


def test_a_frame_is_interpolated_at_the_middle_of_its_10_ms(model):
    # A ramp's mean over a stretch is its value at the middle, so each frame tells the time that it stands for.
    # This one is so steep that 10 ms are 8 steps of the byte.
    ramp = np.arange(20 * HOP, dtype=np.float32)
    middles = (np.arange(20) + 0.5) * HOP - 0.5
    expected = 128 + 48 * (middles - ramp.mean()) / ramp.std()
    assert Wav2Vec2().features(ramp)[2:-2, 0] == pytest.approx(expected[2:-2], abs=0.51)


def test_outputs_beyond_a_byte_are_clipped_and_do_not_wrap_around(model):
    model.output = lambda frames: np.where(np.arange(len(frames)) < 5, -9.0, 9.0)
    assert Wav2Vec2().features(noise(20 * HOP))[[0, -1], 0].tolist() == [0, 255]


def test_loudness_and_offset_make_no_difference(model):
    model.output = lambda frames: frames[:, FIELD // 2]
    quiet, loud = (Wav2Vec2().features(samples).astype(int) for samples in (noise(RATE), 8 * noise(RATE) + 0.2))
    assert quiet.std() > 20
    assert np.abs(quiet - loud).max() <= 1


def test_digital_silence_is_the_middle_of_the_byte(model):
    assert (Wav2Vec2().features(np.zeros(RATE, np.float32)) == 128).all()


def test_the_lower_layers_are_loaded_once_and_only_when_needed(model):
    front = front_end("neural")
    assert model.loads == []
    front.extract(noise(RATE))
    front.extract(noise(RATE))
    assert model.loads == [(MODEL, {"num_hidden_layers": 6})]


@pytest.mark.parametrize("package", ["torch", "transformers"])
def test_a_missing_package_is_reported_with_the_extra_to_install(model, monkeypatch, package):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(ModelUnavailable, match="not installed") as raised:
        Wav2Vec2().features(noise(RATE))
    assert "[neural]" in raised.value.remedy


@pytest.mark.parametrize(
    ("failure", "told"), [(OSError("No route.\nA page of advice."), "No route."), (TimeoutError(), "TimeoutError")]
)
def test_a_failed_download_is_told_in_one_line_and_can_be_tried_again(model, failure, told):
    extractor, model.failure = Wav2Vec2(), failure
    with pytest.raises(ModelUnavailable) as raised:
        extractor.features(noise(RATE))
    assert raised.value.cause == f"The model {MODEL} could not be downloaded: {told}"
    model.failure = None
    assert len(extractor.features(noise(RATE))) == 100


def test_the_real_model_changes_its_features_when_the_sound_changes():
    pytest.importorskip("torch")
    pytest.importorskip("transformers")
    # Half a second of a buzzing vowel between hisses, from frame 50 to frame 100.
    time = np.arange(RATE // 2) / RATE
    vowel = sum(np.sin(2 * np.pi * pitch * time) / (1 + abs(pitch - 700) / 200) for pitch in range(120, 3000, 120))
    hiss = np.diff(noise(RATE + 1))
    features = Wav2Vec2().features(np.concatenate([hiss[:8000], 0.1 * vowel, hiss[8000:]]).astype(np.float32))
    assert features.shape == (150, WIDTH)
    assert np.isin(features, [0, 255]).mean() < 0.01
    assert features.std() > 5
    to_hiss, to_vowel = (np.linalg.norm(features - features[n : n + 30].mean(axis=0), axis=1) for n in (10, 60))
    assert np.flatnonzero(np.diff(to_vowel < to_hiss)) + 1 == pytest.approx([50, 100], abs=3)
