"""Kaldi's archives of matrices or of sparse posteriors, binary or text."""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

from lexituner.arrays import FloatArray
from lexituner.formats.files import replacing, write_atomically
from lexituner.formats.posteriors import archives
from lexituner.formats.posteriors.format import FORMATS, PosteriorFormat
from lexituner.formats.posteriors.matrices import Matrices
from lexituner.formats.source import Source


def _recognises(source: Source) -> bool:
    fields = source.start.split(None, 3)
    is_text = len(fields) > 2 and fields[1] == b"[" and fields[2][:1] in b"-0123456789"
    return is_text or source.start.partition(b" ")[2][:2] == b"\0B"


def _read(path: Path, name: str) -> Matrices:
    offsets = archives.index_archive(path)
    return Matrices({key: partial(archives.read_matrix, path, offset) for key, offset in offsets.items()})


def _write(path: Path, phones: Sequence[str], matrices: Iterable[tuple[str, FloatArray]]) -> None:
    """The phones go in `NAME.phones.txt` beside the archive."""
    with replacing(path) as file:
        for name, matrix in matrices:
            archives.write_matrix(file, name, matrix)
    table = "".join(f"{phone} {column}\n" for column, phone in enumerate(phones))
    write_atomically(path.with_suffix(".phones.txt"), table.encode())


FORMATS.register(
    PosteriorFormat(
        name="kaldi-ark",
        title="Kaldi archive",
        suffixes=(".ark", ".post"),
        recognises=_recognises,
        read=_read,
        write=_write,
        is_archive=True,
    ),
    order=40,
)
