"""NumPy's saved arrays. Nothing is ever unpickled."""

import math
import tokenize
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from lexituner.errors import LexiTunerError
from lexituner.formats.files import reading
from lexituner.formats.posteriors.matrices import check_size


def names_in(array: NDArray[Any], path: Path) -> list[str]:
    if array.dtype.kind not in "US":
        raise LexiTunerError("The list of phones is not an array of strings.", "Save np.array(phones, str).", path)
    return [name.decode("utf-8", "replace") if isinstance(name, bytes) else name for name in array.ravel().tolist()]


def read_npy(path: Path) -> NDArray[Any]:
    with reading(path) as file, explained(path):
        return read_array(file, path, path.stat().st_size)


def read_array(file: IO[bytes], path: Path, size: int) -> NDArray[Any]:
    """The header is checked before anything is allocated."""
    npy = np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, fortran_order, dtype = read_header(file)
    if dtype.hasobject:
        cause = "The file holds pickled Python objects, which are never loaded."
        raise LexiTunerError(cause, "Save plain arrays of numbers, and names as np.array(phones, str).", path)
    count = math.prod(shape)
    check_size(count * max(1, dtype.itemsize // 8), path)
    if count * dtype.itemsize > size:
        raise ValueError
    return np.frombuffer(file.read(count * dtype.itemsize), dtype).reshape(shape, order="F" if fortran_order else "C")


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turns the many errors that a damaged array or archive raises into one for the user."""
    damage = (zipfile.BadZipFile, zlib.error, tokenize.TokenError, SyntaxError, RuntimeError, EOFError, OSError)
    try:
        yield
    except (ValueError, TypeError, OverflowError, *damage) as error:
        cause = "The file is not a NumPy array, or it is cut short."
        raise LexiTunerError(cause, "Save it again with np.save or np.savez.", path) from error
