"""Names for array types, and the one way in which inner loops are compiled."""

from collections.abc import Callable, Sequence
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

FloatArray: TypeAlias = NDArray[np.floating[Any]]
IntArray: TypeAlias = NDArray[np.integer[Any]]
BoolArray: TypeAlias = NDArray[np.bool_]
Table: TypeAlias = NDArray[Any]
"""A structured array, whose columns are read by name."""

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile with numba on first use. The code is kept on disk, and runs without the interpreter lock."""
    import numba

    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """A view that numba takes for the same type as a mapped array, so that one compiled kernel serves both."""
    view = np.asarray(array).view()
    view.flags.writeable = False
    return view


def spans(starts: IntArray, lengths: IntArray) -> IntArray:
    """The ranges `starts[i] : starts[i] + lengths[i]`, end to end."""
    ends = np.cumsum(lengths, dtype=np.int64)
    return np.repeat(starts - (ends - lengths), lengths) + np.arange(ends[-1] if len(ends) else 0)


class Strings(NamedTuple):
    """Strings of numbers packed end to end for a kernel: string i is `items[bounds[i] : bounds[i + 1]]`."""

    items: IntArray
    bounds: IntArray

    @classmethod
    def of(cls, strings: Sequence[Sequence[int]]) -> "Strings":
        bounds = np.fromiter(accumulate(map(len, strings), initial=0), np.int64, len(strings) + 1)
        return cls(np.fromiter(chain.from_iterable(strings), np.int32, bounds[-1]), bounds)

    def unpacked(self) -> list[tuple[int, ...]]:
        items = self.items.tolist()
        return [tuple(items[start:end]) for start, end in pairwise(self.bounds.tolist())]
