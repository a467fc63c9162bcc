"""What an audio file's own bytes say of it, which libsndfile would pass over in silence."""

import re
import struct
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO, NamedTuple

from lexituner.formats.files import reading

BY_FFMPEG = (".m4a", ".m4b", ".aac", ".webm", ".weba", ".wma", ".amr", ".3gp", ".mka", ".mp4", ".mov", ".mkv")
SIGNATURES = (b"RIFF", b"RF64", b"fLaC", b"OggS", b"ID3\2", b"ID3\3", b"ID3\4", b"NIST_1A")
_FFMPEG_SIGNATURE = re.compile(rb"(?s)....ftyp|\x1aE\xdf\xa3|0&\xb2u|#!AMR")
"""Browsers and phones also give these files names that end in .wav or .ogg."""
_PIPED = 0x7FFF0000
"""A WAV file that was written to a pipe claims at least this size."""
_BEGINS, _ENDS = 2, 4


class Header(NamedTuple):
    needs_ffmpeg: bool = False
    is_cut_short: bool = False


def header_of(path: Path) -> Header:
    # It is opened here first, since libsndfile would not say that it is missing or may not be read.
    with reading(path):
        status = path.stat()
    return _header(path, status.st_size, status.st_mtime_ns)


@lru_cache(8192)
def _header(path: Path, size: int, time: int) -> Header:
    with reading(path) as file:
        head, start = file.read(10), 0
        if head.startswith(b"ID3") and len(head) == 10:
            start = file.seek(10 + sum(byte << 7 * (3 - place) for place, byte in enumerate(head[6:])))
            head = file.read(10)
        if head[:1] == b"\xff" and head[1:2] >= b"\xe0":
            return _of_mp3(head + file.read(60), size - start)
        if head.startswith(b"OggS"):
            return _of_ogg(file, size)
        if head.startswith(b"RIFF"):
            return _of_wav(file, size)
    return Header(
        bool(_FFMPEG_SIGNATURE.match(head)) or (path.suffix.lower() in BY_FFMPEG and not head.startswith(SIGNATURES))
    )


def _of_mp3(head: bytes, size: int) -> Header:
    """libsndfile guesses the length if no header gives it, and believes one that counts only the first part."""
    if not (found := re.search(rb"(?s)(?:Xing|Info)...(.).{4}(.{4})", head)):
        return Header(True)
    claimed = int.from_bytes(found[2]) if found[1][0] & 3 == 3 else size
    return Header(abs(size - claimed) > 0.01 * size + 128, size < 0.99 * claimed)


def _of_ogg(file: BinaryIO, size: int) -> Header:
    """libsndfile stops at the end of the first of several streams that follow one another."""
    place, flags, has_ended = 0, 0, False
    while file.seek(place) < size and len(page := file.read(27)) == 27 and page.startswith(b"OggS"):
        if (flags := page[5]) & _BEGINS and has_ended:
            return Header(True)
        has_ended |= bool(flags & _ENDS)
        place += 27 + page[26] + sum(file.read(page[26]))
    # Recorders that stream leave out the mark of the end, but not a part of a page.
    return Header(False, place > size or 0 < size - place < 27)


def _of_wav(file: BinaryIO, size: int) -> Header:
    place = 12
    for _ in range(100):
        if file.seek(place) + 8 > size:
            break
        name, length = struct.unpack("<4sI", file.read(8))
        if name == b"data":
            return Header(False, size + 8 < place + 8 + length and length < _PIPED)
        place += 8 + length + length % 2
    return Header()
