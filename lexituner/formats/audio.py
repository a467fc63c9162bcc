"""Audio files of any rate, depth and number of channels, read a slice at a time."""

import io
import os
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.files import files_under, reading, write_atomically
from lexituner.formats.sound.decoded import decoded
from lexituner.formats.sound.headers import BY_FFMPEG, SIGNATURES, header_of

_LOSSLESS = (".wav", ".flac", ".sph", ".nist", ".aiff", ".aif", ".w64", ".caf", ".au")
SUFFIXES = (*_LOSSLESS, ".ogg", ".oga", ".opus", ".mp3", *BY_FFMPEG)
"""Best first, for a recording that is there in two forms."""
UNSUPPORTED = (".wv1", ".wv2")
_OGG_PAGE = 65_307
"""The most bytes that one may have."""
_BLOCK, _VORBIS_BLOCK = 1 << 20, 8192
_MP3_RUN_UP = 0.5
"""Seconds. An MP3 frame borrows bits from those before it, so the first frames after a seek decode wrongly."""
_CANCELLED = 0.05
"""Of the channels' own energy. A mix that has less is the sign of a channel that was wired the wrong way round."""


class AudioInfo(NamedTuple):
    duration: float
    rate: int
    channels: int
    format: str
    problems: tuple[Problem, ...] = ()


def audio_files(folder: Path) -> list[Path]:
    """Also those in formats that cannot be read, so that the user is told why."""
    return [path for path in files_under(folder) if path.suffix.lower() in SUFFIXES + UNSUPPORTED]


def preference(path: Path) -> int:
    """The least is the form that is used, of a recording that is there in several."""
    return (*SUFFIXES, path.suffix.lower()).index(path.suffix.lower())


def is_audio(path: Path) -> bool:
    with reading(path) as file:
        return file.read(8).startswith(SIGNATURES) or path.suffix.lower() in SUFFIXES + UNSUPPORTED


def audio_info(path: Path) -> AudioInfo:
    with _opened(path) as sound:
        format = path.suffix[1:] if sound.format == "W64" else sound.format
        duration, problems = sound.frames / sound.samplerate, []
        if header_of(path).is_cut_short:
            cause = f"The file is cut short after {duration:,.1f} s."
            problems.append(Problem("damaged audio", cause, "Copy it again from its source.", path))
        if sound.channels == 2:
            sound.seek(sound.frames // 3)
            if _cancel(sound.read(min(sound.samplerate, sound.frames // 2), "float32")):
                cause = "The two channels cancel each other, so only the first is used."
                problems.append(Problem("damaged audio", cause, "Check the microphone's wiring.", path))
        return AudioInfo(duration, sound.samplerate, sound.channels, format.lower(), tuple(problems))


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
        samples = _slice(sound, _safe_start(sound, recording.audio, first), first, last, recording.channel)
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


def _safe_start(sound: Any, path: Path, first: int) -> int:
    """A sample at or before `first`, from which decoding gives that one exactly."""
    if sound.format == "MP3":
        return max(first - round(_MP3_RUN_UP * sound.samplerate), 0)
    if sound.subtype != "VORBIS" or not first:
        return first
    # libsndfile works out a page's first sample from its last, which is wrong for the last page: that one is cut off.
    with reading(path) as file:
        file.seek(max(file.seek(0, os.SEEK_END) - 3 * _OGG_PAGE, 0))
        ends = [struct.unpack("<q", end)[0] for end in re.findall(rb"(?s)OggS\0[\0-\7](.{8})", file.read())]
    before_last = max((end for end in ends[:-1] if end < sound.frames), default=0)
    return min(first, max(before_last - 2 * _VORBIS_BLOCK, 0))


def _slice(sound: Any, start: int, first: int, last: int, channel: int | None) -> FloatArray:
    if last <= first:
        return np.zeros(0, np.float32)
    if start:
        sound.seek(start)
    # soundfile seeks after each block, which leaves a seam in lossy audio.
    size = last - start if sound.format in ("MP3", "OGG") else _BLOCK
    position, blocks = start, [np.zeros(0, np.float32)]
    while position < last and len(block := sound.read(min(size, last - position), "float32", always_2d=True)):
        position += len(block)
        mixed = channel is None and sound.channels > 1 and not _cancel(block)
        blocks.append(block.mean(axis=1) if mixed else np.ascontiguousarray(block[:, channel or 0]))
    samples = np.concatenate(blocks)[first - start :]
    return np.nan_to_num(samples, copy=False, posinf=0, neginf=0) if sound.subtype in ("FLOAT", "DOUBLE") else samples


def _cancel(block: FloatArray) -> bool:
    with np.errstate(all="ignore"):
        return bool(
            len(block)
            and np.square(block[::7].mean(axis=1)).mean() < _CANCELLED * np.square(block[::7]).mean() / block.shape[1]
        )


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import soundfile

    try:
        with _sound(path) as sound:
            yield sound
    except soundfile.SoundFileError as error:
        raise _unreadable(path, getattr(error, "error_string", str(error))) from error


def _sound(path: Path) -> Any:
    """FFmpeg has a try at whatever libsndfile cannot open, count or seek in."""
    import soundfile

    def opened(readable: Path | io.BytesIO) -> Any:
        is_named = isinstance(readable, Path) and os.name != "nt"
        return soundfile.SoundFile(os.fsencode(str(readable)) if is_named else readable)

    if header_of(path).needs_ffmpeg:
        return opened(decoded(path))
    refusal = LexiTunerError("The audio is empty or cut short.", "Copy it again from its source.", path)
    try:
        if 0 < (sound := opened(path)).frames < 1 << 33 and sound.seekable():
            return sound
        sound.close()
    except soundfile.SoundFileError as error:
        refusal = _unreadable(path, getattr(error, "error_string", str(error)))
    try:
        return opened(decoded(path))
    except LexiTunerError:
        raise refusal from None


def _unreadable(path: Path, reason: str) -> LexiTunerError:
    with reading(path) as file:
        head = file.read(1024)
    if head.startswith(b"NIST_1A") and b"shorten" in head:
        return LexiTunerError("This SPHERE file is compressed with shorten.", "Unpack it with sph2pipe.", path)
    cause = f"The audio cannot be read: {reason.rstrip('.')}."
    return LexiTunerError(cause, "Copy it again from its source, or convert it to WAV or FLAC.", path)
