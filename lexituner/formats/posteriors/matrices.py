"""Where each recording's matrix lies: in `.npy` files, an `.npz`, or Kaldi archives. Nothing is ever unpickled."""

import math
import re
import tokenize
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.files import files_under, reading
from lexituner.formats.posteriors import archives
from lexituner.formats.posteriors.archives import Sparse
from lexituner.formats.posteriors.columns import is_list_name
from lexituner.formats.text import peek

MAX_VALUES = 1 << 29
"""In one recording's matrix: ten hours of 150 columns."""
SUFFIXES = (".npy", ".npz", ".ark", ".scp", ".post")
_OTHER_SCRIPTS = ("wav.scp", "feats.scp", "cmvn.scp", "vad.scp")
_STATED_SHIFT = "frame_shift"


@dataclass
class Matrices:
    """`loaders` are keyed by name, with the folders below the root before it. `names` and `shift` are as stated."""

    format: str = ""
    loaders: dict[str, Callable[[], NDArray[Any] | Sparse]] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)
    names: list[str] | None = None
    shift: float | None = None
    problems: list[Problem] = field(default_factory=list)


def posterior_format(path: Path) -> str | None:
    """`npy`, `npz`, `kaldi-ark` or `kaldi-scp`, by the file's first bytes."""
    with reading(path) as file:
        head = file.read(1200)
    suffix = path.suffix.lower()
    if head.startswith(b"\x93NUMPY") or suffix == ".npy":
        return "npy"
    if suffix == ".npz" or (head.startswith(b"PK") and b".npy" in head):
        return "npz"
    if suffix == ".scp":
        return "kaldi-scp"
    fields = head.split(None, 3)
    is_text = len(fields) > 2 and fields[1] == b"[" and fields[2][:1] in b"-0123456789"
    return "kaldi-ark" if is_text or suffix in (".ark", ".post") or head.partition(b" ")[2][:2] == b"\0B" else None


def posterior_files(path: Path) -> list[Path]:
    """The file itself, or those in a folder that hold matrices."""
    files = files_under(path)
    if path.is_dir():
        files = [file for file in files if file.suffix.lower() in SUFFIXES and file.name not in _OTHER_SCRIPTS]
        files = [file for file in files if not is_list_name(file.stem) or file.suffix != ".npy"]
        if any(file.suffix.lower() == ".ark" for file in files):
            files = [file for file in files if file.suffix.lower() != ".scp"]
    return files


def find_matrices(path: Path) -> Matrices:
    matrices, root = Matrices(), path if path.is_dir() else path.parent
    for file in posterior_files(path):
        try:
            _add(matrices, file, file.relative_to(root).with_suffix("").as_posix())
        except LexiTunerError as error:
            matrices.problems.append(error.as_problem())
    if (stated := root / _STATED_SHIFT).is_file() and re.fullmatch(r"0?\.[0-9]+", seconds := peek(stated).strip()):
        matrices.files.append(stated)
        matrices.shift = matrices.shift or float(seconds)
    if not matrices.loaders:
        for problem in matrices.problems:
            raise LexiTunerError(problem.cause, problem.remedy, problem.path, problem.line)
        remedy = "They may be an .npy file per recording, an .npz, or a Kaldi .ark or .scp."
        raise LexiTunerError("There are no posteriors here.", remedy, path)
    return matrices


def _add(matrices: Matrices, path: Path, name: str) -> None:
    if not (format := posterior_format(path)):
        return
    matrices.format = matrices.format or format
    matrices.files.append(path)
    if format == "npy":
        matrices.loaders[name] = partial(read_npy, path)
    elif format == "npz":
        _add_npz(matrices, path, name)
    else:
        if format == "kaldi-scp":
            places = archives.read_script(path)
            matrices.files += dict.fromkeys(archive for archive, _ in places.values())
        else:
            places = {key: (path, offset) for key, offset in archives.index_archive(path).items()}
        matrices.loaders |= {key: partial(archives.read_matrix, *place) for key, place in places.items()}


def _add_npz(matrices: Matrices, path: Path, name: str) -> None:
    # It stays open, since reading a zip's directory again for each recording would take quadratic time.
    with _explained(path):
        archive = zipfile.ZipFile(path)

    def load(member: str) -> NDArray[Any]:
        with _explained(path), archive.open(member) as file:
            return _read_array(file, path, archive.getinfo(member).file_size)

    loaders = {}
    for member in archive.namelist():
        key = member.removesuffix(".npy")
        if is_list_name(key):
            matrices.names = names_in(load(member), path)
        elif key == _STATED_SHIFT:
            stated = load(member)
            matrices.shift = float(stated.flat[0]) if stated.size == 1 and stated.dtype.kind == "f" else None
        elif member.endswith(".npy"):
            loaders[key] = partial(load, member)
    if len(loaders) == 1 and (key := next(iter(loaders))).lower().startswith(("arr_0", "post", "log", "prob")):
        loaders = {name: loaders[key]}
    matrices.loaders |= loaders


def names_in(array: NDArray[Any], path: Path) -> list[str]:
    if array.dtype.kind not in "US":
        raise LexiTunerError("The list of phones is not an array of strings.", "Save np.array(phones, str).", path)
    return [name.decode("utf-8", "replace") if isinstance(name, bytes) else name for name in array.ravel().tolist()]


def read_npy(path: Path) -> NDArray[Any]:
    with reading(path) as file, _explained(path):
        return _read_array(file, path, path.stat().st_size)


def _read_array(file: IO[bytes], path: Path, size: int) -> NDArray[Any]:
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


def check_size(values: int, path: Path) -> None:
    if values > MAX_VALUES:
        cause = f"A recording has {values:,} values, and the limit is {MAX_VALUES:,}."
        raise LexiTunerError(cause, "Cut it into shorter ones, or sum states into phones.", path)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    damage = (zipfile.BadZipFile, zlib.error, tokenize.TokenError, SyntaxError, RuntimeError, EOFError, OSError)
    try:
        yield
    except (ValueError, TypeError, OverflowError, *damage) as error:
        cause = "The file is not a NumPy array, or it is cut short."
        raise LexiTunerError(cause, "Save it again with np.save or np.savez.", path) from error
