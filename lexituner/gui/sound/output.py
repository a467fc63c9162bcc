"""The sound device."""

import threading
from collections.abc import Generator
from typing import Any

import numpy as np

from lexituner.arrays import FloatArray

RATE = 32_000
_PERIOD_MS = 40
LATENCY = 2 * _PERIOD_MS / 1000


class Output:
    """Plays mono samples at RATE. It stays open between sounds, since opening a device swallows a short one."""

    def __init__(self) -> None:
        self._device: Any = None
        self._tried = False
        self._opening, self._lock = threading.Lock(), threading.Lock()
        self._left: FloatArray = np.zeros(0, np.float32)

    def open(self) -> bool:
        """Whether there is a device. The first call may be slow."""
        with self._opening:
            if not self._tried:
                self._tried = True
                self._device = self._start()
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
            self._device, self._tried = None, False
