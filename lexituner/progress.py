"""Reporting on long work, stopping it, and spreading it over the cores."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from copy import copy
from typing import TypeVar

from lexituner.errors import Cancelled

Item = TypeVar("Item")
Result = TypeVar("Result")


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Progress:
    """Passed down to long work, which calls `update` often. `cancel` may be called from any thread.

    `report` receives the name of the stage and the fraction of the whole work that is done.
    """

    def __init__(self, report: Callable[[str, float], None] | None = None) -> None:
        self._report = report
        self._cancelled = threading.Event()
        self._stage = ""
        self._start, self._length = 0.0, 1.0

    def part(self, stage: str, start: float = 0.0, end: float = 1.0) -> "Progress":
        """Begin the stage that takes this work from the fraction `start` to the fraction `end`."""
        part = copy(self)
        part._stage = stage or self._stage
        part._start, part._length = self._start + start * self._length, (end - start) * self._length
        part.update(0.0)
        return part

    def update(self, fraction: float) -> None:
        """Report how much of this stage is done, or raise Cancelled."""
        if self._cancelled.is_set():
            raise Cancelled
        if self._report:
            self._report(self._stage, self._start + fraction * self._length)

    def cancel(self) -> None:
        self._cancelled.set()

    def each(self, items: Sequence[Item]) -> Iterator[Item]:
        for done, item in enumerate(items, 1):
            yield item
            self.update(done / len(items))

    def map(self, work: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        """`work` on each item, in order, on a thread per core. It pays where `work` releases the interpreter lock."""
        with ThreadPoolExecutor(cores()) as pool:
            # Only a few items run ahead, so that memory stays flat and cancelling is prompt.
            ahead = 4 * cores()
            pending: deque[Future[Result]] = deque(pool.submit(work, item) for item in items[:ahead])
            try:
                for position in self.each(range(len(items))):
                    if position + ahead < len(items):
                        pending.append(pool.submit(work, items[position + ahead]))
                    yield pending.popleft().result()
            finally:
                pool.shutdown(cancel_futures=True)
