"""Compiling inner loops with numba, which keeps their code on disk."""

import hashlib
import sys
import threading
from collections.abc import Callable, Iterator
from functools import cache
from types import CodeType
from typing import Any

import numpy as np


class _Withheld(threading.local):
    """A finder of modules, by which one thread can be told that some are not installed."""

    names: tuple[str, ...] = ()

    def find_spec(self, name: str, *_: object, **__: object) -> None:
        if name in self.names:
            raise ModuleNotFoundError(f"{name} is withheld while numba starts.", name=name)


_withheld = _Withheld()


def prefer_quick_start() -> None:
    """For a process of our own, before it has other threads.

    numba spends a third of its start on importing two optional libraries, which no kernel uses.
    """
    if _withheld not in sys.meta_path:
        sys.meta_path.insert(0, _withheld)


def compiled(function: Callable[..., Any]) -> Any:
    if _withheld in sys.meta_path:
        _start_quickly()
    return _jitted(function)


@cache
def _start_quickly() -> None:
    _withheld.names = ("scipy.linalg", "cffi")
    try:
        _jitted(_nothing)()
    finally:
        _withheld.names = ()


def _nothing() -> None:
    """numba starts on the first call of any kernel."""


def _jitted(function: Callable[..., Any]) -> Any:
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
