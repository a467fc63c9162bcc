"""Compiling inner loops with numba, which keeps their code on disk."""

import hashlib
from collections.abc import Callable, Iterator
from types import CodeType
from typing import Any

import numpy as np


def compiled(function: Callable[..., Any]) -> Any:
    import numba

    # numba notices a change only in the kernel's own file, but files its code under this name.
    digest = hashlib.sha1(
        repr(list(_parts(function.__code__, function.__globals__, {function}))).encode(), usedforsecurity=False
    )
    function.__qualname__ = f"{function.__name__}_{digest.hexdigest()[:8]}"
    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # There is no folder in which numba may write, so each run compiles afresh.
        return numba.njit(nogil=True, error_model="numpy")(function)


def _parts(code: CodeType, names: dict[str, Any], seen: set[object]) -> Iterator[object]:
    """All that is compiled into a kernel: its code, the constants that it names, and the kernels that it calls."""
    yield code.co_code, code.co_names
    for value in (*code.co_consts, *map(names.get, code.co_names)):
        if isinstance(value, CodeType):
            yield from _parts(value, names, seen)
        elif (called := getattr(value, "kernel", None)) and called not in seen:
            yield from _parts(called.__code__, called.__globals__, seen | {called})
        elif isinstance(value, int | float | str | tuple):
            yield value
        elif isinstance(value, np.ndarray | np.generic):
            yield value.tobytes()
