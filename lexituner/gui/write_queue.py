"""The one way in which the window changes a project, and learns how it stands."""

import sys
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from queue import SimpleQueue
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from shiboken6 import isValid

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.errors import LexiTunerError, Problem
from lexituner.gui.jobs import refuse_qt_objects
from lexituner.gui.tasks import tasks
from lexituner.lexicon.edits import Change
from lexituner.lexicon.steps import Forecast
from lexituner.progress import Progress
from lexituner.project.project import Project


@dataclass(frozen=True)
class ProjectState:
    """What the window shows of a project at one moment. `unsaved` counts the words not yet in the lexicon's file."""

    edits: EditedLexicon
    changes: list[Change]
    unsaved: int
    warnings: list[Problem]

    @classmethod
    def of(cls, project: Project) -> "ProjectState":
        """This may take long, so it is for a worker."""
        edits = project.edits
        # Counted on first use, which in a large lexicon must not fall to the GUI thread.
        _ = edits.phone_set
        return cls(edits, edits.changes(), len(edits.unsaved()), project.warnings())


@dataclass(frozen=True)
class Write:
    """`work` runs on a worker, and then `done` or `failed` on the GUI thread, unless `owner` has been deleted.

    `expect` tells a Forecast what the work will do. An error that no `failed` takes is shown in a dialog.
    """

    work: Callable[[Project], Any]
    done: Callable[[Any], object] | None = None
    failed: Callable[[LexiTunerError], object] | None = None
    owner: QObject | None = None
    expect: Callable[[Forecast], object] | None = None
    title: str = ""
    only_reads: bool = False


class _Outcome(NamedTuple):
    result: Any
    error: Exception | None
    state: ProjectState | None
    words: set[str]


class _Writer:
    """The worker's side. It hears of every change to the project, on whichever thread that is made."""

    def __init__(self, project: Project) -> None:
        self._project, self._is_subscribed = project, False
        self._told: EditedLexicon | None = None
        self._heard: SimpleQueue[set[str]] = SimpleQueue()

    def _hear(self, words: set[str]) -> None:
        self._heard.put(words)

    def perform(self, work: Callable[[Project], Any], only_reads: bool, _: Progress) -> _Outcome:
        result, error, state, words = None, None, None, set[str]()
        first_time, self._is_subscribed = not self._is_subscribed, True
        try:
            if first_time:
                self._project.subscribe(self._hear)
            try:
                result = work(self._project)
            finally:
                # The words are taken first, so that the state is at least as new as they are.
                while not self._heard.empty():
                    words |= self._heard.get()
                if words or self._told is not self._project.edits or not only_reads:
                    state = ProjectState.of(self._project)
                    self._told = state.edits
        except Exception as raised:
            error = raised
        return _Outcome(result, error, state, words)


class WriteQueue(QObject):
    """Performs writes one at a time, in the order given, off the GUI thread. None is cancelled or overtaken."""

    arrived = Signal(object, object)
    """After a write the project is in this ProjectState, in which this set of words has changed."""
    forecast_changed = Signal()

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self.forecast = Forecast()
        self._writer, self._queued = _Writer(project), deque[Write]()
        self._state: ProjectState | None = None
        self._followers: list[Callable[[], object]] = []

    def put(self, write: Write) -> None:
        refuse_qt_objects(write.work)
        self._queued.append(write)
        if len(self._queued) == 1:
            self._start()
        if write.expect:
            write.expect(self.forecast)
            self.forecast_changed.emit()

    def is_empty(self) -> bool:
        return not self._queued

    def is_written(self) -> bool:
        """Whether all that was asked for is on disk."""
        return all(write.only_reads for write in self._queued)

    def when_written(self, do: Callable[[], object]) -> None:
        """At once, or else when the last write has ended. If one fails, the user is told and this is not done."""
        if self.is_written():
            do()
        else:
            self._followers.append(do)

    def close(self) -> None:
        """Forget the reads that are left. There must be no write among them."""
        assert self.is_written()
        self._queued.clear()

    def _start(self) -> None:
        write = self._queued[0]
        work = partial(self._writer.perform, write.work, write.only_reads)
        tasks().run(self, "write", work, self._finish, title=write.title, cancellable=False)

    def _finish(self, outcome: _Outcome) -> None:
        if not self._queued:  # It was closed.
            return
        write = self._queued.popleft()
        if self._queued:
            self._start()
        if outcome.error and not write.only_reads:
            self._followers = []
        if outcome.state or write.expect:
            self._state = outcome.state or self._state
            self._foresee()
        if outcome.state:
            self.arrived.emit(outcome.state, outcome.words)
        self._report(write, outcome)
        while self._followers and self.is_written():
            self._followers.pop(0)()

    def _foresee(self) -> None:
        self.forecast = Forecast(self._state.edits.steps if self._state else None)
        for write in self._queued:
            if write.expect:
                write.expect(self.forecast)
        self.forecast_changed.emit()

    def _report(self, write: Write, outcome: _Outcome) -> None:
        error, is_awaited = outcome.error, write.owner is None or isValid(write.owner)
        if isinstance(error, LexiTunerError):
            (write.failed if write.failed and is_awaited else tasks().refused.emit)(error)
        elif error:
            sys.excepthook(type(error), error, error.__traceback__)
        elif write.done and is_awaited:
            write.done(outcome.result)
