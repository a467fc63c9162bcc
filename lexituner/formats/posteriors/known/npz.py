"""NumPy's `.npz` archives: an array for each recording, and maybe the columns' names and the frame shift."""

import zipfile
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexituner.arrays import FloatArray
from lexituner.formats.files import replacing
from lexituner.formats.posteriors.columns import is_list_name
from lexituner.formats.posteriors.format import FORMATS, PosteriorFormat
from lexituner.formats.posteriors.matrices import STATED_SHIFT, Matrices
from lexituner.formats.posteriors.numpy_arrays import explained, names_in, read_array


def _read(path: Path, name: str) -> Matrices:
    # It stays open, since reading a zip's directory again for each recording would take quadratic time.
    with explained(path):
        archive = zipfile.ZipFile(path)

    def load(member: str) -> NDArray[Any]:
        with explained(path), archive.open(member) as file:
            return read_array(file, path, archive.getinfo(member).file_size)

    matrices = Matrices()
    loaders = matrices.loaders
    for member in archive.namelist():
        key = member.removesuffix(".npy")
        if is_list_name(key):
            matrices.names = names_in(load(member), path)
        elif key == STATED_SHIFT:
            stated = load(member)
            matrices.shift = float(stated.flat[0]) if stated.size == 1 and stated.dtype.kind == "f" else None
        elif member.endswith(".npy"):
            loaders[key] = partial(load, member)
    if len(loaders) == 1 and (key := next(iter(loaders))).lower().startswith(("arr_0", "post", "log", "prob")):
        matrices.loaders = {name: loaders[key]}
    return matrices


def _write(path: Path, phones: Sequence[str], matrices: Iterable[tuple[str, FloatArray]]) -> None:
    """The phones go in the array `phones`."""
    with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
        _add_member(archive, "phones", np.array(phones, str))
        for name, matrix in matrices:
            _add_member(archive, name, matrix.astype(np.float32))


def _add_member(archive: zipfile.ZipFile, name: str, array: NDArray[Any]) -> None:
    # A recording's file may have a name that is not UTF-8, which an archive cannot hold.
    name = name.encode(errors="surrogateescape").decode(errors="backslashreplace")
    with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
        np.lib.format.write_array(member, array, allow_pickle=False)


FORMATS.register(
    PosteriorFormat(
        name="npz",
        title="NumPy archive",
        suffixes=(".npz",),
        recognises=lambda source: source.start.startswith(b"PK") and b".npy" in source.start,
        read=_read,
        write=_write,
        is_archive=True,
    ),
    order=20,
)
