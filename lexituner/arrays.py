"""Names for array types, and the one way in which inner loops are compiled."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from lexituner.compiling import compiled

FloatArray: TypeAlias = NDArray[np.floating[Any]]
IntArray: TypeAlias = NDArray[np.integer[Any]]
BoolArray: TypeAlias = NDArray[np.bool_]
Table: TypeAlias = NDArray[Any]
"""A structured array, whose columns are read by name."""

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile with numba on first use. The code is kept on disk, and runs without the interpreter lock."""
    return cast(Function, _Kernel(function))


class _Kernel:
    """Puts off importing numba, which takes as long as reading a large lexicon, until a kernel is needed."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.kernel = function

    def __call__(self, *arguments: Any) -> Any:
        return self._compiled(*arguments)

    @cached_property
    def _compiled(self) -> Any:
        return compiled(self.kernel)

    @property
    def _numba_type_(self) -> Any:
        """By which numba knows a kernel that another one calls."""
        return self._compiled._numba_type_


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """A view that numba takes for the same type as a mapped array, so that one compiled kernel serves both."""
    view = np.asarray(array).view()
    view.flags.writeable = False
    return view


def private_copy(array: NDArray[Any]) -> NDArray[Any]:
    """One that may be written to. Of a whole mapped file, only the pages that are touched are read and copied."""
    mapped = array.base
    if (
        isinstance(mapped, np.memmap)
        and mapped.filename
        and array.flags.c_contiguous
        and (mapped.shape, mapped.strides) == (array.shape, array.strides)
    ):
        with suppress(OSError, ValueError):  # a later analysis may have removed the file
            return np.asarray(np.memmap(mapped.filename, array.dtype, "c", mapped.offset, array.shape))
    return np.array(array)


def spans(starts: IntArray, lengths: IntArray) -> IntArray:
    """The ranges `starts[i] : starts[i] + lengths[i]`, end to end."""
    ends = np.cumsum(lengths, dtype=np.int64)
    return np.repeat(starts - (ends - lengths), lengths) + np.arange(ends[-1] if len(ends) else 0)


def spread(items: IntArray, most: int) -> IntArray:
    """At most so many, evenly from end to end: of instances, through the corpus and thus through its speakers."""
    return items if len(items) <= most else items[np.arange(most) * len(items) // most]


def scattered(count: int) -> FloatArray:
    """Offsets from −0.5 to 0.5 that keep equal values apart in a plot, and are the same each time."""
    return (np.arange(count) * 0.618034 + 0.5) % 1 - 0.5


class Strings(NamedTuple):
    """Strings of numbers packed end to end for a kernel: string i is `items[bounds[i] : bounds[i + 1]]`."""

    items: IntArray
    bounds: IntArray

    @classmethod
    def of(cls, strings: Sequence[Sequence[int]]) -> "Strings":
        bounds = np.fromiter(accumulate(map(len, strings), initial=0), np.int64, len(strings) + 1)
        return cls(np.fromiter(chain.from_iterable(strings), np.int32, bounds[-1]), bounds)

    def taken(self, places: IntArray) -> "Strings":
        lengths = np.diff(self.bounds)[places]
        return Strings(self.items[spans(self.bounds[places], lengths)], np.append(0, np.cumsum(lengths)))

    def unpacked(self) -> list[tuple[int, ...]]:
        items = self.items.tolist()
        return [tuple(items[start:end]) for start, end in pairwise(self.bounds.tolist())]
