"""The sound device."""

import math
import threading
import time
from collections.abc import Generator
from typing import Any

import numpy as np

from lexituner.arrays import FloatArray

RATE = 32_000
_PERIOD_MS = 40
LATENCY = 2 * _PERIOD_MS / 1000
_PATIENCE = 1.0
"""Seconds of silence from a device after which it counts as unplugged."""


class Output:
    """Plays mono samples at RATE. It stays open between sounds, since opening a device swallows a short one."""

    def __init__(self) -> None:
        self._device: Any = None
        self._last_sign = -math.inf
        """When the device last asked for sound, or one was last sought."""
        self._opening, self._lock = threading.Lock(), threading.Lock()
        self._left: FloatArray = np.zeros(0, np.float32)

    def open(self) -> bool:
        """Whether there is a device. It may be slow, at first and when the last one has stopped asking for sound."""
        with self._opening:
            if time.monotonic() - self._last_sign > _PATIENCE:
                if self._device is not None:
                    self._device.close()
                self._device, self._last_sign = self._start(), time.monotonic()
            return self._device is not None

    def _start(self) -> Any:
        import miniaudio

        # Without a device, miniaudio would fall back on a silent one of its own and say nothing.
        real = [backend for backend in miniaudio.get_enabled_backends() if backend != miniaudio.Backend.NULL]
        real.sort(key=lambda backend: backend.value)
        feed = self.feed()
        next(feed)
        try:
            device = miniaudio.PlaybackDevice(
                miniaudio.SampleFormat.FLOAT32, 1, RATE, _PERIOD_MS, backends=real, app_name="LexiTuner"
            )
            device.start(feed)
        except miniaudio.MiniaudioError:
            return None
        return device

    def feed(self) -> Generator[bytes, int, None]:
        """Sent a number of frames by the device's thread, yields as many."""
        wanted = yield b""
        while True:
            self._last_sign = time.monotonic()
            with self._lock:
                block, self._left = self._left[:wanted], self._left[wanted:]
            wanted = yield block.tobytes().ljust(4 * wanted, b"\0")

    def play(self, samples: FloatArray) -> None:
        """In place of whatever is playing."""
        with self._lock:
            self._left = samples.astype(np.float32)

    def stop(self) -> None:
        self.play(np.zeros(0))

    def close(self) -> None:
        with self._opening:
            if self._device is not None:
                self._device.close()
            self._device, self._last_sign = None, -math.inf
