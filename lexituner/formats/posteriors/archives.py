"""Kaldi's archives of matrices and of sparse posteriors.

Kaldi's own readers run any name that ends in `|` as a command, and allocate whatever a header claims. These do neither.
"""

import mmap
import os
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from lexituner.arrays import FloatArray
from lexituner.errors import LexiTunerError
from lexituner.formats.files import reading
from lexituner.formats.posteriors.matrices import Sparse
from lexituner.formats.text import read_text

_KEY = re.compile(rb"(?:\xef\xbb\xbf)?\s*+([^\s\0]{1,1000})[ \t]")
_TEXT_START = re.compile(rb"\s*\[")
_SPARSE_TEXT = re.compile(rb"[ \t]*(\[[^\]\r\n]*\][ \t]*)*+(?:\r?\n|\r|\Z)")
_DENSE_TYPES = {b"FM ": "<f4", b"DM ": "<f8"}
_PAIR = np.dtype([("", "i1"), ("id", "<i4"), ("", "i1"), ("weight", "<f4")])


def index_archive(path: Path) -> dict[str, int]:
    """Where each utterance's values begin."""
    offsets = {}
    with _mapped(path) as data:
        position = 0
        while key := _KEY.match(data, position):
            offsets[key[1].decode("utf-8", "replace")] = key.end()
            position = _read(data, key.end(), values=False)[1]
        if data[position : position + 1000].strip() or not offsets:
            raise ValueError
    return offsets


_RANGE = r"(?:(\d{1,9}):(\d{1,9})|:)?"
_SCRIPT_LINE = re.compile(rf"(\S+)\s+(.+?)(?::(\d{{1,15}}))?(?:\[{_RANGE}(?:,{_RANGE})?\])?")


class Place(NamedTuple):
    """Where a matrix begins in an archive, and the part of it that is meant."""

    archive: Path
    offset: int
    rows: slice = slice(None)
    columns: slice = slice(None)


def read_matrix(path: Path, offset: int) -> FloatArray | Sparse:
    with _mapped(path) as data:
        matrix = _read(data, offset, values=True)[0]
        assert matrix is not None
        return matrix


def read_part(place: Place) -> FloatArray | Sparse:
    matrix = read_matrix(place.archive, place.offset)
    if place.rows == place.columns == slice(None):
        return matrix
    if isinstance(matrix, Sparse) or matrix.ndim != 2:
        raise LexiTunerError("Only a dense matrix can have a range.", "Remove it from the .scp file.", place.archive)
    return matrix[place.rows, place.columns]


def read_script(path: Path) -> dict[str, Place]:
    """An `.scp` file. A range such as `[0:99]` or `[0:99,3:40]` includes both its ends."""
    places: dict[str, Place] = {}
    archives: dict[str, Path | None] = {}
    for number, line in enumerate(read_text(path).lines(), 1):
        if not line.strip():
            continue
        if line.rstrip().endswith("|"):
            cause = "The line is a command, and commands are never run."
            raise LexiTunerError(cause, "Write its output to an archive, and name that.", path, number)
        if not (found := _SCRIPT_LINE.fullmatch(line.strip())):
            raise LexiTunerError("The line is not `utterance archive:offset`.", "Mend it.", path, number)
        if found[2] not in archives:
            # Paths are relative to where Kaldi ran, or were absolute on another machine.
            written = Path(found[2].replace("\\", "/"))
            tries = [*(folder / written for folder in path.absolute().parents), path.parent / written.name]
            archives[found[2]] = next(filter(os.path.isfile, tries), None)
        if (archive := archives[found[2]]) is None:
            raise LexiTunerError(f"There is no archive {found[2]}.", "Put it beside this file.", path, number)
        ranges = (slice(int(a), int(b) + 1) if a else slice(None) for a, b in (found.group(4, 5), found.group(6, 7)))
        places[found[1]] = Place(archive, int(found[3] or 0), *ranges)
    return places


def write_matrix(file: BinaryIO, name: str, matrix: FloatArray) -> None:
    file.write("_".join(name.split()).encode("utf-8", "replace") + b" \0BFM ")
    file.write(struct.pack("<bibi", 4, matrix.shape[0], 4, matrix.shape[1]) + matrix.astype("<f4").tobytes())


@contextmanager
def _mapped(path: Path) -> Iterator[mmap.mmap]:
    try:
        with reading(path) as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            yield data
    except (ValueError, IndexError, OverflowError, struct.error) as error:
        cause = "This is not a Kaldi archive of matrices or posteriors, or it is cut short."
        raise LexiTunerError(cause, "Write it again with copy-matrix or copy-post.", path) from error


def _read(data: mmap.mmap, position: int, *, values: bool) -> tuple[FloatArray | Sparse | None, int]:
    """One object, unless only its end is wanted, and that end."""
    if data[position : position + 2] != b"\0B":
        return _read_text(data, position, values)
    position += 2
    token = data[position : position + 3]
    if token in _DENSE_TYPES:
        _, rows, _, columns = struct.unpack_from("<bibi", data, position + 3)
        start = position + 13
        end = _end(data, start, rows, columns, np.dtype(_DENSE_TYPES[token]).itemsize)
        return np.frombuffer(data[start:end], _DENSE_TYPES[token]).reshape(rows, columns) if values else None, end
    if token in (b"CM ", b"CM2", b"CM3"):
        return _read_compressed(data, position + len(token.strip()) + 1, token, values)
    size, frames = struct.unpack_from("<bi", data, position)
    if size != 4:
        raise ValueError
    _end(data, position + 5, frames, 1, 5)
    position, counts, pieces = position + 5, [], []
    for _ in range(frames):
        size, count = struct.unpack_from("<bi", data, position)
        if size != 4:
            raise ValueError
        end = _end(data, position + 5, count, 1, _PAIR.itemsize)
        counts.append(count)
        pieces.append(data[position + 5 : end])
        position = end
    pairs = np.frombuffer(b"".join(pieces), _PAIR)
    return Sparse(frames, np.repeat(np.arange(frames), counts), pairs["id"], pairs["weight"]), position


def _end(data: mmap.mmap, start: int, rows: int, columns: int, width: int) -> int:
    end = start + rows * columns * width
    if rows < 0 or columns < 0 or end > len(data):
        raise ValueError
    return end


def _read_compressed(data: mmap.mmap, position: int, token: bytes, values: bool) -> tuple[FloatArray | None, int]:
    least, extent, rows, columns = struct.unpack_from("<ffii", data, position)
    header = position + 16
    start = _end(data, header, 1, columns, 8) if token == b"CM " else header
    end = _end(data, start, rows, columns, 2 if token == b"CM2" else 1)
    if not values:
        return None, end
    codes = np.frombuffer(data[start:end], "<u2" if token == b"CM2" else "u1")
    if token != b"CM ":
        return least + extent * (codes.reshape(rows, columns) / np.iinfo(codes.dtype).max), end
    # Each column has its own quartiles, between which its bytes are spread evenly.
    quartiles = least + extent * (np.frombuffer(data[header:start], "<u2").reshape(columns, 4) / 65535)
    matrix = np.empty((rows, columns), np.float32)
    for column, column_codes in enumerate(codes.reshape(columns, rows)):
        matrix[:, column] = np.interp(column_codes, (0, 64, 192, 255), quartiles[column])
    return matrix, end


def _read_text(data: mmap.mmap, position: int, values: bool) -> tuple[FloatArray | Sparse | None, int]:
    """A matrix has a line to a row. Sparse posteriors stand on one line, with brackets round each frame."""
    if sparse := _SPARSE_TEXT.match(data, position):
        if not values:
            return None, sparse.end()
        frames = [frame.split() for frame in re.findall(rb"\[([^\]]*)\]", sparse[0])]
        numbers = [number for frame in frames for number in frame]
        if any(len(frame) % 2 for frame in frames):
            raise ValueError
        rows = np.repeat(np.arange(len(frames)), [len(frame) // 2 for frame in frames])
        ids, weights = np.array(list(map(int, numbers[::2])), np.int64), np.array(list(map(float, numbers[1::2])))
        return Sparse(len(frames), rows, ids, weights), sparse.end()
    opening, end = _TEXT_START.match(data, position), data.find(b"]", position)
    if not opening or end < 0:
        raise ValueError
    if not values:
        return None, end + 1
    lines = [line.split() for line in data[opening.end() : end].splitlines() if line.strip()]
    return np.array(lines, np.float64).reshape(len(lines), -1 if lines else 0), end + 1
