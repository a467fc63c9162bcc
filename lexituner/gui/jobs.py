"""What a worker thread is given: a function that returns a value, and no way to any of Qt's objects."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from types import BuiltinMethodType, FunctionType, GeneratorType, MethodType
from typing import Any

from PySide6.QtCore import QObject, SignalInstance
from PySide6.QtWidgets import QGraphicsItem

from lexituner.progress import Progress

_SAMPLED = 12
"""So many items of a list or tuple are looked at. The others are taken to be of the same kinds."""


@dataclass
class Stage:
    """The worker writes how far it has come, and whoever shows progress reads it."""

    name: str = ""
    fraction: float = 0.0

    def note(self, name: str, fraction: float) -> None:
        self.name, self.fraction = name, fraction


class Job:
    """A piece of work, and once it has run, its result or its error."""

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        refuse_qt_objects(work)
        self._work, self.stage = work, Stage()
        self.progress = Progress(self.stage.note)
        self.result: Any = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.result = self._work(self.progress)
        except Exception as error:
            self.error = error


def refuse_qt_objects(work: object) -> None:
    """Raise TypeError for work that holds one of Qt's objects, as it does through `self` in a widget's lambda.

    A worker that could reach a widget might change it under the GUI thread, or drop the last reference to it.
    """
    if (held := qt_object_in(work)) is not None:
        raise TypeError(f"Work for another thread holds a {type(held).__name__}. Give it plain values instead.")


def qt_object_in(root: object) -> object | None:
    """One that is held by way of closures, bound methods, partial calls, lists and gui's own classes, if any."""
    waiting, seen = [root], {id(root)}
    while waiting:
        if isinstance(thing := waiting.pop(), QObject | QGraphicsItem | SignalInstance):
            return thing
        for part in _parts(thing):
            if id(part) not in seen:
                seen.add(id(part))
                waiting.append(part)
    return None


def _parts(thing: object) -> Iterator[object]:
    if isinstance(thing, FunctionType):
        yield from (*(thing.__defaults__ or ()), *(thing.__kwdefaults__ or {}).values())
        for cell in thing.__closure__ or ():
            with suppress(ValueError):  # The variable has no value yet.
                yield cell.cell_contents
    elif isinstance(thing, MethodType | BuiltinMethodType):
        yield thing.__self__
    elif isinstance(thing, partial):
        yield from (thing.func, *thing.args, *thing.keywords.values())
    elif isinstance(thing, GeneratorType) and thing.gi_frame:
        yield from thing.gi_frame.f_locals.values()
    elif isinstance(thing, list | tuple):
        yield from thing[:_SAMPLED]
    elif type(thing).__module__.startswith("lexituner.gui"):
        yield from getattr(thing, "__dict__", {}).values()
