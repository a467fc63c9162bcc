"""Audio files of any rate, depth and number of channels, read a slice at a time."""

import io
import os
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError
from lexituner.formats.decoded_audio import decoded
from lexituner.formats.files import files_under, reading, write_atomically

_BY_FFMPEG = (".m4a", ".m4b", ".aac", ".webm", ".weba", ".wma", ".amr", ".3gp", ".mka", ".mp4", ".mov", ".mkv")
_LOSSLESS = (".wav", ".flac", ".sph", ".nist", ".aiff", ".aif", ".w64", ".caf", ".au")
SUFFIXES = (*_LOSSLESS, ".ogg", ".oga", ".opus", ".mp3", *_BY_FFMPEG)
"""Best first, for a recording that is there in two forms."""
UNSUPPORTED = (".wv1", ".wv2")
_FFMPEG_SIGNATURE = re.compile(rb"(?s)....ftyp|\x1aE\xdf\xa3|0&\xb2u|#!AMR")
"""Browsers and phones also give these files names that end in .wav or .ogg."""
_OGG_PAGE = 65_307
"""The most bytes that one may have."""
_SIGNATURES = (b"RIFF", b"RF64", b"fLaC", b"OggS", b"ID3\2", b"ID3\3", b"ID3\4", b"NIST_1A")
_BLOCK, _VORBIS_BLOCK = 1 << 20, 8192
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
        format = path.suffix[1:] if sound.format == "W64" else sound.format
        return AudioInfo(sound.frames / sound.samplerate, sound.samplerate, sound.channels, format.lower())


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
        mixed = channel is None and sound.channels > 1
        blocks.append(block.mean(axis=1) if mixed else np.ascontiguousarray(block[:, channel or 0]))
    samples = np.concatenate(blocks)[first - start :]
    return np.nan_to_num(samples, copy=False, posinf=0, neginf=0) if sound.subtype in ("FLOAT", "DOUBLE") else samples


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import soundfile

    # It is opened here first, since libsndfile would not say that it is missing or may not be read.
    with reading(path) as file:
        readable = decoded(path) if _needs_ffmpeg(path, file) else path
        try:
            is_named = isinstance(readable, Path) and os.name != "nt"
            with soundfile.SoundFile(os.fsencode(str(readable)) if is_named else readable) as sound:
                if not 0 < sound.frames < 1 << 33:
                    raise LexiTunerError("The audio is empty or cut short.", "Copy it again from its source.", path)
                yield sound
        except soundfile.SoundFileError as error:
            raise _unreadable(path, getattr(error, "error_string", str(error))) from error


def _needs_ffmpeg(path: Path, file: BinaryIO) -> bool:
    """Of an MP3 without a header that counts its frames, libsndfile only guesses the length."""
    head = file.read(10)
    if head.startswith(b"ID3") and len(head) == 10:
        file.seek(10 + sum(byte << 7 * (3 - place) for place, byte in enumerate(head[6:])))
        head = file.read(10)
    if head[:1] == b"\xff" and head[1:2] >= b"\xe0":
        return not re.search(b"Xing|Info", head + file.read(50))
    return bool(_FFMPEG_SIGNATURE.match(head)) or (
        path.suffix.lower() in _BY_FFMPEG and not head.startswith(_SIGNATURES)
    )


def _unreadable(path: Path, reason: str) -> LexiTunerError:
    with reading(path) as file:
        head = file.read(1024)
    if head.startswith(b"NIST_1A") and b"shorten" in head:
        return LexiTunerError("This SPHERE file is compressed with shorten.", "Unpack it with sph2pipe.", path)
    cause = f"The audio cannot be read: {reason.rstrip('.')}."
    return LexiTunerError(cause, "Copy it again from its source, or convert it to WAV or FLAC.", path)
