"""What a format of posteriors is, and the registry of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from lexituner.arrays import FloatArray
from lexituner.formats.format import Format
from lexituner.formats.posteriors.matrices import Matrices
from lexituner.registry import Registry


@dataclass(frozen=True, kw_only=True)
class PosteriorFormat(Format):
    """`read` takes a file, and the recording's name for a file that does not say it. It should load no values yet.

    Whether they are probabilities, logarithms or logits is told afterwards. `write`, if the format can be exported,
    takes a path, the phones, and each recording's name with its (frames, phones) probabilities. `is_archive` says that
    a file may hold many recordings. `indexes` is the name of another format, if this one only points into its files.
    """

    read: Callable[[Path, str], Matrices]
    write: Callable[[Path, Sequence[str], Iterable[tuple[str, FloatArray]]], None] | None = None
    is_archive: bool = False
    indexes: str | None = None


FORMATS = Registry[PosteriorFormat]("format of posteriors", "lexituner.formats.posteriors.known")
