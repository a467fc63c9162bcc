"""Audio files of any rate, depth and number of channels, read a slice at a time."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError
from lexituner.formats.files import files_under, reading, write_atomically

SUFFIXES = (".wav", ".flac", ".sph", ".nist", ".aiff", ".aif", ".w64", ".caf", ".au", ".ogg", ".oga", ".opus", ".mp3")
"""Best first, for a recording that is there in two forms."""
UNSUPPORTED = (".m4a", ".aac", ".wma", ".mp4", ".webm", ".wv1", ".wv2")
_SIGNATURES = (b"RIFF", b"RF64", b"fLaC", b"OggS", b"ID3\2", b"ID3\3", b"ID3\4", b"NIST_1A")
_BLOCK = 1 << 20
_MP3_RUN_UP = 0.5
"""Seconds. An MP3 frame borrows bits from those before it, so the first frames after a seek decode wrongly."""


class AudioInfo(NamedTuple):
    duration: float
    rate: int
    channels: int
    format: str


def audio_files(folder: Path) -> list[Path]:
    """Also those in formats that cannot be read, so that the user is told why."""
    return [path for path in files_under(folder) if path.suffix.lower() in SUFFIXES + UNSUPPORTED]


def is_audio(path: Path) -> bool:
    with reading(path) as file:
        return file.read(8).startswith(_SIGNATURES) or path.suffix.lower() in SUFFIXES + UNSUPPORTED


def audio_info(path: Path) -> AudioInfo:
    with _opened(path) as sound:
        return AudioInfo(sound.frames / sound.samplerate, sound.samplerate, sound.channels, sound.format.lower())


def read_audio(
    recording: Recording, start: float = 0.0, end: float | None = None, *, rate: int | None = None
) -> tuple[FloatArray, int]:
    """Mono float32 samples and their rate. Times count from the recording's start, and are kept within it."""
    if recording.audio is None:
        raise LexiTunerError(f"The recording {recording.name} has no audio.", "Add the folder that holds it.")
    end = recording.duration if end is None else min(end, recording.duration)
    with _opened(recording.audio) as sound:
        own_rate = sound.samplerate
        if (recording.channel or 0) >= sound.channels:
            cause = f"The audio has no channel {(recording.channel or 0) + 1}."
            raise LexiTunerError(cause, "Check that it is the file that was aligned.", recording.audio)
        first, last = (
            round(min(max(recording.offset + max(time, 0.0), 0.0) * own_rate, sound.frames)) for time in (start, end)
        )
        samples = _slice(sound, first, last, recording.channel)
    if rate is None or rate == own_rate:
        return samples, own_rate
    import soxr

    return soxr.resample(samples, own_rate, rate), rate


def write_wav(path: Path, samples: FloatArray, rate: int) -> None:
    """16-bit PCM."""
    import soundfile

    content = io.BytesIO()
    soundfile.write(content, np.clip(samples, -1.0, 1.0), rate, format="WAV", subtype="PCM_16")
    write_atomically(path, content.getvalue())


def _slice(sound: Any, first: int, last: int, channel: int | None) -> FloatArray:
    if last <= first:
        return np.zeros(0, np.float32)
    run_up = min(first, round(_MP3_RUN_UP * sound.samplerate)) if sound.format == "MP3" else 0
    position = first - run_up
    if position:
        sound.seek(position)
    blocks = [np.zeros(0, np.float32)]
    while position < last and len(block := sound.read(min(_BLOCK, last - position), "float32", always_2d=True)):
        position += len(block)
        mixed = channel is None and sound.channels > 1
        blocks.append(block.mean(axis=1) if mixed else np.ascontiguousarray(block[:, channel or 0]))
    samples = np.concatenate(blocks)[run_up:]
    return np.nan_to_num(samples, copy=False, posinf=0, neginf=0) if sound.subtype in ("FLOAT", "DOUBLE") else samples


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import soundfile

    # It is opened here first, since libsndfile would not say that it is missing or may not be read.
    with reading(path):
        try:
            with soundfile.SoundFile(path if os.name == "nt" else os.fsencode(path)) as sound:
                if not 0 < sound.frames < 1 << 40:
                    raise LexiTunerError("The audio is empty or cut short.", "Copy it again from its source.", path)
                yield sound
        except soundfile.SoundFileError as error:
            raise _unreadable(path, getattr(error, "error_string", str(error))) from error


def _unreadable(path: Path, reason: str) -> LexiTunerError:
    with reading(path) as file:
        head = file.read(1024)
    if head.startswith(b"NIST_1A") and b"shorten" in head:
        return LexiTunerError("This SPHERE file is compressed with shorten.", "Unpack it with sph2pipe.", path)
    cause = f"The audio cannot be read: {reason.rstrip('.')}."
    return LexiTunerError(cause, "Copy it again from its source, or convert it to WAV or FLAC.", path)
