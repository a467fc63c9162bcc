"""The one way in which work leaves the GUI thread."""

import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeAlias, TypeVar

from PySide6.QtCore import QObject, Qt, Signal
from shiboken6 import isValid

from lexituner.errors import Cancelled, LexiTunerError
from lexituner.gui.jobs import Job
from lexituner.progress import Progress

Result = TypeVar("Result")
_Key: TypeAlias = tuple[int, str]


@dataclass(eq=False)
class Task:
    """The GUI thread's side of a piece of work. Its own thread sees only `job`."""

    owner: QObject
    name: str
    job: Job
    done: Callable[[Any], object]
    failed: Callable[[LexiTunerError], object] | None
    title: str
    cancellable: bool
    wanted: bool = True
    began: float = field(default_factory=time.monotonic)

    @property
    def key(self) -> _Key:
        return id(self.owner), self.name

    def seconds_left(self) -> float | None:
        """None until enough is done for a guess."""
        spent, fraction = time.monotonic() - self.began, self.job.stage.fraction
        return spent * (1 - fraction) / fraction if fraction > 0.03 and spent > 2 else None

    def cancel(self) -> None:
        if self.cancellable:
            self.wanted = False
            self.job.progress.cancel()


class Tasks(QObject):
    """Runs one task at a time for each owner and name. A newer request cancels the one that it overtakes."""

    changed = Signal()
    """A task with a title began or ended."""
    refused = Signal(object)
    """A task without `failed` raised this LexiTunerError."""
    _ended = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._running: dict[_Key, tuple[Task, threading.Thread]] = {}
        self._waiting: dict[_Key, Task] = {}
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def run(
        self,
        owner: QObject,
        name: str,
        work: Callable[[Progress], Result],
        done: Callable[[Result], object],
        *,
        failed: Callable[[LexiTunerError], object] | None = None,
        title: str = "",
        cancellable: bool = True,
    ) -> None:
        """Call `work` on a thread, and then `done` with its result on the GUI thread.

        Work that holds a widget, or any other of Qt's objects, is refused with a TypeError. Nothing is delivered once
        the task is overtaken or cancelled, or its owner deleted. A task with a `title` shows its progress in the
        status bar, where it can be cancelled.
        """
        task = Task(owner, name, Job(work), done, failed, title, cancellable)
        self.cancel(owner, name)
        if task.key in self._running:
            self._waiting[task.key] = task
        else:
            self._start(task)

    def cancel(self, owner: QObject, name: str) -> None:
        self._waiting.pop((id(owner), name), None)
        if running := self._running.get((id(owner), name)):
            running[0].cancel()

    def cancel_all(self, owner: QObject) -> None:
        for key in [key for key in self._running if key[0] == id(owner)]:
            self.cancel(owner, key[1])

    def is_running(self, owner: QObject, name: str) -> bool:
        return (id(owner), name) in self._running

    def is_idle(self) -> bool:
        return not self._running

    def titled(self) -> list[Task]:
        return [task for task, _ in self._running.values() if task.title]

    def stop_all(self) -> None:
        """Cancel all that can be cancelled, and wait until no thread is at work."""
        self._waiting.clear()
        for task, _ in self._running.values():
            task.cancel()
        for _, thread in self._running.values():
            thread.join()

    def _start(self, task: Task) -> None:
        thread = threading.Thread(target=self._work, args=(task.job, task.key), name=task.name, daemon=True)
        self._running[task.key] = task, thread
        thread.start()
        if task.title:
            self.changed.emit()

    def _work(self, job: Job, key: _Key) -> None:
        job.run()
        self._ended.emit(key)

    def _deliver(self, key: _Key) -> None:
        task, _ = self._running.pop(key)
        if following := self._waiting.pop(key, None):
            self._start(following)
        if task.title:
            self.changed.emit()
        error = task.job.error
        if error and not isinstance(error, Cancelled | LexiTunerError):
            sys.excepthook(type(error), error, error.__traceback__)
        elif task.wanted and isValid(task.owner):
            if error is None:
                task.done(task.job.result)
            elif isinstance(error, LexiTunerError):
                (task.failed or self.refused.emit)(error)


@cache
def tasks() -> Tasks:
    return Tasks()
