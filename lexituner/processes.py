"""Spreading work that holds the interpreter lock over the cores, in other processes.

Unlike the standard pool, loky's neither forks nor runs the user's script again in each process.
"""

import io
import os
import pickle
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing import Pipe, current_process
from typing import Any, TypeVar

import numpy as np

from lexituner.errors import LexiTunerError
from lexituner.progress import Progress

Item = TypeVar("Item")
Result = TypeVar("Result")

# Each process has one core, so BLAS must not start threads. And loky would take mapped files for a leak of memory.
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1", "LOKY_MAX_MEMORY_LEAK_SIZE": "1e15"}

_work: Callable[[Any], Any]
"""In a worker, what it does with each item."""


def map_in_processes(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    progress: Progress,
    processes: int,
    *,
    also_here: bool = False,
) -> Iterator[Result]:
    """`work` on each item, in order. It is sent to each process once, and its mapped arrays are shared, not copied.

    With `also_here`, this process takes a share of the items too.
    """
    from loky import BrokenProcessPool, ProcessPoolExecutor

    if current_process().daemon:  # A worker of the user's own pool may not start processes.
        yield from map(work, progress.each(items))
        return
    sent = io.BytesIO()
    _SharingPickler(sent).dump(work)
    lifeline, held = Pipe(duplex=False)
    with lifeline, held:
        pool = ProcessPoolExecutor(
            processes, initializer=_begin, initargs=(sent.getvalue(), lifeline), env=_ENVIRONMENT
        )
        free = threading.Semaphore(int(also_here))

        def do(item: Item) -> Result:
            if not free.acquire(blocking=False):
                return pool.submit(_do, item).result()
            try:
                return work(item)
            finally:
                free.release()

        try:
            yield from progress.map(do, items)
        except BrokenProcessPool as error:
            cause = "A process of the analysis was ended from outside, perhaps for lack of memory."
            raise LexiTunerError(cause, "Close other programs, and analyse again.") from error
        finally:
            pool.shutdown()


class _SharingPickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if type(value) is np.ndarray:
            whole = value.base
            while type(whole) is np.ndarray:
                whole = whole.base
            if isinstance(whole, np.memmap) and value.__array_interface__ == whole.__array_interface__:
                return _mapped, (whole.filename,)
        return NotImplemented


def _mapped(path: str) -> np.ndarray:
    return np.asarray(np.load(path, mmap_mode="r"))


def _begin(sent: bytes, lifeline: Any) -> None:
    """Ctrl+C is the parent's to handle. If the parent is killed, its end of the pipe closes and this process ends."""
    global _work

    def follow_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()
    _work = pickle.loads(sent)


def _do(item: Any) -> Any:
    return _work(item)
