"""Compressed files, which are unpacked only up to a limit."""

import bz2
import gzip
import io
import lzma
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from lexituner.errors import LexiTunerError

MAX_UNPACKED = 256 << 20
"""Bytes. A lexicon of a million entries has about 40 MB."""


class Packing(NamedTuple):
    suffix: str
    signatures: tuple[bytes, ...]
    open: Callable[[Any], Any]
    pack: Callable[[bytes], bytes]

    def unpack(self, data: bytes, path: Path, limit: int = MAX_UNPACKED) -> bytes:
        unpacked = self.beginning(io.BytesIO(data), path, limit + 1)
        if len(unpacked) > limit:
            cause = f"Unpacked, the file is larger than {limit >> 20:,} MiB, the limit."
            raise LexiTunerError(cause, "Check that it is the file that you meant, or split it.", path)
        return unpacked

    def beginning(self, file: Any, path: Path, size: int) -> bytes:
        try:
            with self.open(file) as stream:
                return stream.read(size)
        except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
            cause = "The compressed file is damaged or cut short."
            raise LexiTunerError(cause, "Copy it again from its source.", path) from error


PACKINGS = (
    Packing(".gz", (b"\x1f\x8b",), gzip.open, partial(gzip.compress, compresslevel=6, mtime=0)),
    Packing(".bz2", tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)), bz2.open, bz2.compress),
    Packing(".xz", (b"\xfd7zXZ\0",), lzma.open, partial(lzma.compress, preset=2)),
)


def packing_of(start: bytes) -> Packing | None:
    return next((packing for packing in PACKINGS if start.startswith(packing.signatures)), None)


def packing_named(path: Path) -> Packing | None:
    return next((packing for packing in PACKINGS if path.suffix.lower() == packing.suffix), None)


def plain_name(path: Path) -> Path:
    """`words.dict` for `words.dict.gz`."""
    return path.with_suffix("") if packing_named(path) else path
