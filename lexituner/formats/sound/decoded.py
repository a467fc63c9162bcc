"""Audio in which libsndfile cannot seek exactly, or at all. FFmpeg decodes it once, into a copy."""

import hashlib
import io
import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import chain, groupby
from pathlib import Path
from typing import Any

import numpy as np
import platformdirs

from lexituner.errors import LexiTunerError
from lexituner.formats.files import is_writable

_KEPT_IN_MEMORY = 500_000
"""Bytes of a file, up to which decoding it again is about as quick as reading a copy."""
_MOST_COPIES = 8 << 30
"""Bytes of copies in the user's cache folder. Beyond that, those that were used longest ago are removed."""
_MOST_SAMPLES = 1 << 32
_SLACK, _LONGEST_GAP = 0.03, 1800.0
"""Seconds by which a timestamp may be out unheeded, and beyond which it is taken for a new start."""
_MOST_DAMAGED = 100
_VERSION = 2
"""Of the way in which copies are made."""
_CONTAINERS = "mov,mp4,m4a,3gp,matroska,webm,mp3,aac,asf,amr,ogg,wav,flac,caf"
"""FFmpeg also reads playlists, which would make it open other files or addresses."""
_copying = threading.Lock()


def decoded(path: Path) -> io.BytesIO | Path:
    """The audio as 16-bit samples at its own rate, in a form that libsndfile reads."""
    status = path.stat()
    identity = path.resolve(), status.st_size, status.st_mtime_ns
    if status.st_size <= _KEPT_IN_MEMORY:
        return io.BytesIO(_in_memory(*identity))
    copy = _folder() / f"{hashlib.sha1(repr((*identity, _VERSION)).encode(), usedforsecurity=False).hexdigest()}.w64"
    with _copying:
        try:
            os.utime(copy)
        except FileNotFoundError:
            _make_room(copy.parent)
            unfinished = copy.with_suffix(f".{os.getpid()}")
            try:
                _decode(path, unfinished)
                unfinished.replace(copy)
            finally:
                unfinished.unlink(missing_ok=True)
    return copy


@lru_cache(16)
def _in_memory(path: Path, size: int, time: int) -> bytes:
    _decode(path, content := io.BytesIO())
    return content.getvalue()


def _decode(path: Path, out: io.BytesIO | Path) -> None:
    import av
    import soundfile

    remedy = "Copy it again from its source, or convert it to WAV or FLAC."
    try:
        options = {"format_whitelist": _CONTAINERS}
        with path.open("rb") as file, av.open(file, "r", options=options, metadata_errors="ignore") as container:
            if (first := next(frames := _frames(container), None)) is None:
                raise LexiTunerError("The file has no sound.", "Check that it is the file that you meant.", path)
            rate, channels, count = first.sample_rate, len(first.layout.channels), 0
            with soundfile.SoundFile(out, "w", rate, channels, "PCM_16", format="W64") as copy:
                for block in _in_time(first, frames, (container.start_time or 0) / av.time_base):
                    copy.buffer_write(np.ascontiguousarray(block), "int16")
                    if (count := count + block.size) > _MOST_SAMPLES:
                        cause = f"Decoded, the audio is larger than {_MOST_SAMPLES >> 29} GiB, the limit."
                        raise LexiTunerError(cause, "Cut it into shorter recordings.", path)
    except (av.FFmpegError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise LexiTunerError(f"The audio cannot be read: {str(reason).rstrip('.')}.", remedy, path) from error
    except soundfile.SoundFileError as error:
        cause = f"A decoded copy of the audio cannot be written in {_folder()}."
        raise LexiTunerError(cause, "Free some disk space, or convert the audio to WAV or FLAC.", path) from error


def _frames(container: Any) -> Iterator[Any]:
    """A damaged packet is passed over."""
    import av

    for _ in range(_MOST_DAMAGED if container.streams.audio else 0):
        with suppress(av.error.InvalidDataError):
            for packet in container.demux(container.streams.audio[0]):
                with suppress(av.error.InvalidDataError):
                    yield from packet.decode()
            return


def _in_time(first: Any, rest: Iterator[Any], origin: float) -> Iterator[np.ndarray]:
    """Interleaved samples on a player's clock, by which subtitles are timed. Gaps are silence."""
    import av

    rate, channels, time = first.sample_rate, len(first.layout.channels), 0.0
    for _, run in groupby(chain([first], rest), lambda each: (each.sample_rate, each.layout.name, each.format.name)):
        converter = av.AudioResampler("s16", first.layout, rate)
        for frame in run:
            late = 0.0 if frame.time is None else frame.time - origin - time
            if not -0.5 < late < _LONGEST_GAP:
                origin += late
            elif late > _SLACK:
                for start in range(0, missing := round(late * rate), rate):
                    yield np.zeros(min(rate, missing - start) * channels, np.int16)
                time += late
            elif late < -_SLACK:
                continue
            time += frame.samples / frame.sample_rate
            frame.pts = None
            yield from (block.to_ndarray() for block in converter.resample(frame))
        yield from (block.to_ndarray() for block in converter.resample(None))


def _folder() -> Path:
    folder = platformdirs.user_cache_path("lexituner") / "audio"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder if is_writable(folder) else Path(_temporary().name)


@lru_cache
def _temporary() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="lexituner-")


def _make_room(folder: Path) -> None:
    with suppress(OSError):  # Another program may be doing the same.
        copies = sorted(((each.stat(), each) for each in folder.iterdir()), key=lambda pair: -pair[0].st_mtime)
        total = 0
        for status, copy in copies:
            if (total := total + status.st_size) > _MOST_COPIES:
                copy.unlink()
