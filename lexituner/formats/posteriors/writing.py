"""Writing posteriors for other tools."""

import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexituner.arrays import FloatArray
from lexituner.errors import LexiTunerError
from lexituner.formats.files import replacing, write_atomically
from lexituner.formats.posteriors import archives


def write_posteriors(path: Path, phones: Sequence[str], matrices: Iterable[tuple[str, FloatArray]]) -> None:
    """An `.npz` holds the phones as the array `phones`. An `.ark` gets them in `NAME.phones.txt` beside it."""
    if path.suffix.lower() == ".ark":
        with replacing(path) as file:
            for name, matrix in matrices:
                archives.write_matrix(file, name, matrix)
        table = "".join(f"{phone} {column}\n" for column, phone in enumerate(phones))
        write_atomically(path.with_suffix(".phones.txt"), table.encode())
    elif path.suffix.lower() == ".npz":
        with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
            _add_member(archive, "phones", np.array(phones, str))
            for name, matrix in matrices:
                _add_member(archive, name, matrix.astype(np.float32))
    else:
        raise LexiTunerError("Posteriors are written as .npz or .ark.", "End the file's name with either.", path)


def _add_member(archive: zipfile.ZipFile, name: str, array: NDArray[Any]) -> None:
    with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
        np.lib.format.write_array(member, array, allow_pickle=False)
