"""The one way in which work leaves the GUI thread."""

import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal
from shiboken6 import isValid

from lexituner.errors import Cancelled, LexiTunerError
from lexituner.progress import Progress

Result = TypeVar("Result")


@dataclass(eq=False)
class Task:
    """A piece of work. Its thread writes `stage` and `fraction`, and whoever shows progress reads them."""

    owner: QObject
    name: str
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    failed: Callable[[LexiTunerError], object] | None
    title: str
    stage: str = ""
    fraction: float = 0.0
    wanted: bool = True
    result: Any = None
    error: Exception | None = None
    began: float = field(default_factory=time.monotonic)

    def __post_init__(self) -> None:
        self.progress = Progress(self._note)

    def _note(self, stage: str, fraction: float) -> None:
        self.stage, self.fraction = stage, fraction

    @property
    def key(self) -> tuple[int, str]:
        return id(self.owner), self.name

    def seconds_left(self) -> float | None:
        """None until enough is done for a guess."""
        spent = time.monotonic() - self.began
        return spent * (1 - self.fraction) / self.fraction if self.fraction > 0.03 and spent > 2 else None

    def cancel(self) -> None:
        self.wanted = False
        self.progress.cancel()


class Tasks(QObject):
    """Runs one task at a time for each owner and name. A newer request cancels the one that it overtakes."""

    changed = Signal()
    """A task with a title began or ended."""
    refused = Signal(object)
    """A task without `failed` raised this LexiTunerError."""
    _ended = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._running: dict[tuple[int, str], tuple[Task, threading.Thread]] = {}
        self._waiting: dict[tuple[int, str], Task] = {}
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
    ) -> None:
        """Call `work` on a thread, where it must touch no widget, and then `done` with its result on the GUI thread.

        Nothing is delivered once the task is overtaken or cancelled, or its owner deleted. A task with a `title`
        shows its progress in the status bar, where it can be cancelled.
        """
        task = Task(owner, name, work, done, failed, title)
        self.cancel(owner, name)
        if task.key in self._running:
            self._waiting[task.key] = task
        else:
            self._start(task)

    def cancel(self, owner: QObject, name: str) -> None:
        self._waiting.pop((id(owner), name), None)
        if running := self._running.get((id(owner), name)):
            running[0].cancel()

    def is_running(self, owner: QObject, name: str) -> bool:
        return (id(owner), name) in self._running

    def is_idle(self) -> bool:
        return not self._running

    def titled(self) -> list[Task]:
        return [task for task, _ in self._running.values() if task.title]

    def stop_all(self) -> None:
        """Cancel everything, and wait until no thread is at work."""
        self._waiting.clear()
        for task, _ in self._running.values():
            task.cancel()
        for _, thread in self._running.values():
            thread.join()

    def _start(self, task: Task) -> None:
        thread = threading.Thread(target=self._work, args=(task,), name=task.name, daemon=True)
        self._running[task.key] = task, thread
        thread.start()
        if task.title:
            self.changed.emit()

    def _work(self, task: Task) -> None:
        try:
            task.result = task.work(task.progress)
        except Exception as error:
            task.error = error
        self._ended.emit(task)

    def _deliver(self, task: Task) -> None:
        del self._running[task.key]
        if following := self._waiting.pop(task.key, None):
            self._start(following)
        if task.title:
            self.changed.emit()
        error = task.error
        if error and not isinstance(error, Cancelled | LexiTunerError):
            sys.excepthook(type(error), error, error.__traceback__)
        elif task.wanted and isValid(task.owner):
            if error is None:
                task.done(task.result)
            elif isinstance(error, LexiTunerError):
                (task.failed or self.refused.emit)(error)


@cache
def tasks() -> Tasks:
    return Tasks()
