"""Features from the lower layers of wav2vec2, which need far less of the user's speech than log-mel bands do."""

import threading
from functools import cached_property
from typing import Any

import numpy as np

from lexituner.arrays import FloatArray, IntArray
from lexituner.errors import LexiTunerError

MODEL = "facebook/wav2vec2-base-960h"
WIDTH = 768
_LAYERS = 6
"""The upper layers of this checkpoint are tuned to English spelling; the lower ones describe sounds."""
_STEPS = 48
"""Steps of the byte for a unit of the model's output, which is layer-normalised and seldom beyond ±2."""


class Wav2Vec2:
    """A feature extractor that loads the model, and downloads it if need be, on first use. Threads may share it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()

    def features(self, samples: FloatArray) -> IntArray:
        """Turn (samples,) at 16 kHz into (samples // 160, WIDTH) bytes, in which 128 stands for 0.

        The model gives a frame every 20 ms. Those are interpolated linearly at the middle of each frame of 10 ms.
        """
        with self._lock:
            torch, model = self._loaded
        # With this padding, the model's frame k is centred on the boundary between our frames 2k − 1 and 2k.
        signal = np.pad((samples - samples.mean()) / (samples.std() + 1e-7), (200, 680)).astype(np.float32)
        with torch.inference_mode():
            states = model(torch.from_numpy(signal)[None]).last_hidden_state[0].numpy()
        places = (np.arange(len(samples) // 160) + 0.5) / 2
        before, share = places.astype(int), (places % 1)[:, None].astype(np.float32)
        frames = (1 - share) * states[before] + share * states[before + 1]
        return np.clip(128.5 + _STEPS * frames, 0, 255).astype(np.uint8)

    @cached_property
    def _loaded(self) -> tuple[Any, Any]:
        try:
            import torch
            from transformers import Wav2Vec2Model, logging
        except ImportError:
            cause = "Neural features need PyTorch and Transformers, which are not installed."
            raise ModelUnavailable(cause, 'Run `pip install ".[neural]"` in the LexiTuner folder.') from None
        logging.set_verbosity_error()
        logging.disable_progress_bar()
        torch.set_num_threads(1)  # the analysis gives each core a recording of its own
        try:
            return torch, Wav2Vec2Model.from_pretrained(MODEL, num_hidden_layers=_LAYERS).eval()
        except OSError as error:
            cause = f"The model {MODEL} could not be downloaded: {(str(error) or type(error).__name__).splitlines()[0]}"
            raise ModelUnavailable(cause, "Check the connection, or choose log-mel features.") from None


class ModelUnavailable(LexiTunerError):
    """The model cannot be loaded. This stops the analysis, whereas trouble with one recording only skips it."""
