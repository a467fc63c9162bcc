"""Compiling inner loops with numba, and loading them again quickly."""

from collections.abc import Callable
from functools import cache
from typing import Any

_TRIED = (0, 68)
"""The short cuts reach into numba, so they are taken only up to the version that they were tried with."""


def compiled(function: Callable[..., Any]) -> Any:
    import numba

    try:
        dispatcher = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # There is no folder in which numba may write, so each run compiles afresh.
        return numba.njit(nogil=True, error_model="numpy")(function)
    if numba.version_info.short <= _TRIED and hasattr(dispatcher, "_cache"):
        _load_without_compiler(dispatcher._cache)
    return dispatcher


def _load_without_compiler(stored: Any) -> None:
    """numba would first set up its whole compiler, where stored code needs only the runtime."""
    from numba.core.runtime.nrt import rtsys

    def load(signature: Any, context: Any) -> Any:
        _pass_over_blas()
        rtsys.initialize(context)
        with stored._guard_against_spurious_io_errors():
            return stored._load_overload(signature, context)

    stored.load_overload = load


@cache
def _pass_over_blas() -> None:
    """numba imports much of SciPy to learn whether `np.convolve` can use BLAS. It has a plain loop for when not."""
    from numba.np import linalg

    def refuse() -> None:
        raise ImportError

    ensure, linalg.ensure_blas = linalg.ensure_blas, refuse
    try:
        from numba.np import arraymath
    finally:
        linalg.ensure_blas = ensure
    vars(arraymath)["ensure_blas"] = ensure
