"""What every format of posteriors is read into: a way to load each recording's matrix."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import NDArray

from lexituner.arrays import FloatArray, IntArray
from lexituner.errors import LexiTunerError, Problem

MAX_VALUES = 1 << 29
"""In one recording's matrix: ten hours of 150 columns."""
STATED_SHIFT = "frame_shift"
"""The name of a file or an array that gives the seconds between frames."""


class Sparse(NamedTuple):
    """The weights of the columns `ids` in the frames `rows`."""

    frames: int
    rows: IntArray
    ids: IntArray
    weights: FloatArray


@dataclass
class Matrices:
    """`loaders` has a function for each recording's name, which loads its (frames, columns) values.

    `names` are those of the columns and `shift` is the seconds between frames, if the files state them. `files` are
    all that the values come from: a format lists only those beyond the one that it was given.
    """

    loaders: dict[str, Callable[[], NDArray[Any] | Sparse]] = field(default_factory=dict)
    names: list[str] | None = None
    shift: float | None = None
    files: list[Path] = field(default_factory=list)
    format: str = ""
    problems: list[Problem] = field(default_factory=list)


def check_size(values: int, path: Path) -> None:
    if values > MAX_VALUES:
        cause = f"A recording has {values:,} values, and the limit is {MAX_VALUES:,}."
        raise LexiTunerError(cause, "Cut it into shorter ones, or sum states into phones.", path)
