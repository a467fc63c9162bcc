"""Playing slices of recordings, one or many, slowed or looped."""

import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import Recording
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.formats.audio import read_audio
from lexituner.gui.sound.output import LATENCY, RATE, Output
from lexituner.gui.sound.stretch import stretch
from lexituner.gui.tasks import tasks

SLOW = 0.5
_PAUSE = 0.35
_FADE, _OVERLAP = 0.008, 0.012
_LONGEST = 120.0


class Clip(NamedTuple):
    """Seconds of a recording. `instance` is the word that they hold, if they hold one.

    A clip with `pieces` is synthetic: it is those, joined. `caption` is shown while it plays.
    """

    recording: Recording
    start: float
    end: float
    instance: int | None = None
    caption: str = ""
    pieces: "tuple[Clip, ...]" = ()

    @classmethod
    def of(cls, corpus: Corpus, instance: int, context: float = 0.0) -> "Clip":
        recording, word = corpus.recording_of(instance), corpus.word(instance)
        return cls(recording, max(word.start - context, 0.0), min(word.end + context, recording.duration), instance)


def prepare(clip: Clip, speed: float) -> FloatArray:
    """The samples to play, faded at both ends so that a cut in mid-vowel does not click."""
    if clip.pieces:
        return _faded(stretch(_spliced(clip.pieces), RATE, speed), _FADE)
    samples, _ = read_audio(clip.recording, clip.start, min(clip.end, clip.start + _LONGEST), rate=RATE)
    return _faded(stretch(samples, RATE, speed), _FADE)


def _spliced(pieces: Sequence[Clip]) -> FloatArray:
    """Each piece fades into the next, over a little of what was beside it in its own recording."""
    joined, overlap = np.zeros(0, np.float32), round(_OVERLAP * RATE)
    for piece in pieces:
        samples = _faded(
            read_audio(piece.recording, piece.start - _OVERLAP / 2, piece.end + _OVERLAP / 2, rate=RATE)[0], _OVERLAP
        )
        if shared := min(overlap, len(joined), len(samples)):
            joined[-shared:] += samples[:shared]
        joined = np.concatenate([joined, samples[shared:]])
    return joined


def _faded(samples: FloatArray, seconds: float) -> FloatArray:
    from_edge = np.minimum(np.arange(len(samples)), np.arange(len(samples))[::-1])
    return (samples * np.minimum(from_edge / (seconds * RATE), 1.0)).astype(np.float32)


class Player(QObject):
    """Without a sound device it says so once, and goes through the motions, so that the cursor still moves."""

    began = Signal(object)
    """This Clip is now playing."""
    moved = Signal(object, float)
    """The Recording and the time that are being heard. The recording is None in a pause and at the end."""
    silent = Signal()
    """There is no sound device. Emitted once."""
    notice = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.slow = self.loop = False
        self.output = Output()
        self._clips: Sequence[Clip] = ()
        self._position = 0
        self._since = self._seconds = 0.0
        self._speed = 1.0
        self._warned = False
        self._timer = QTimer(self, interval=16)
        self._timer.timeout.connect(self._tick)

    def play(self, clips: Sequence[Clip]) -> None:
        """One after another, in place of whatever is playing."""
        self.stop()
        self._clips = [clip for clip in clips if clip.recording.audio]
        if self._clips:
            self._load(0)
        elif clips:
            self.notice.emit("This recording has no audio to play.")

    def is_playing(self) -> bool:
        return bool(self._clips)

    def holds(self, instance: int | None) -> bool:
        """Whether the clip that is playing is of this instance."""
        return bool(self._clips) and self._clips[self._position].instance == instance

    def stop(self) -> None:
        tasks().cancel(self, "load")
        self._clips = ()
        self._timer.stop()
        self.output.stop()
        self.moved.emit(None, 0.0)

    def close(self) -> None:
        self.stop()
        self.output.close()

    def _load(self, position: int) -> None:
        self._position, self._speed = position, SLOW if self.slow else 1.0
        clip, speed, output = self._clips[position], self._speed, self.output
        tasks().run(self, "load", lambda _: (prepare(clip, speed), output.open()), self._begin, failed=self._fail)

    def _fail(self, error: LexiTunerError) -> None:
        self.stop()
        self.notice.emit(str(error))

    def _begin(self, loaded: tuple[FloatArray, bool]) -> None:
        samples, audible = loaded
        if not audible and not self._warned:
            self._warned = True
            self.silent.emit()
        self.output.play(samples)
        self._since, self._seconds = time.monotonic() + LATENCY * audible, len(samples) / RATE
        self._timer.start()
        if caption := self._clips[self._position].caption:
            self.notice.emit(caption)
        self.began.emit(self._clips[self._position])

    def _tick(self) -> None:
        clip, elapsed = self._clips[self._position], max(time.monotonic() - self._since, 0.0)
        if elapsed < self._seconds:
            self.moved.emit(None if clip.pieces else clip.recording, clip.start + elapsed * self._speed)
        elif self._position + 1 == len(self._clips) and not self.loop:
            self._clips = ()
            self._timer.stop()
            self.moved.emit(None, 0.0)
        elif elapsed < self._seconds + _PAUSE:
            self.moved.emit(None, 0.0)
        else:
            self._timer.stop()
            self._load((self._position + 1) % len(self._clips))
