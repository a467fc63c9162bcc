"""Keeping exceptions out of Qt's own calls."""

import sys
from collections.abc import Callable
from functools import partial, wraps
from typing import Any, TypeVar, cast

from PySide6.QtCore import QTimer

Override = TypeVar("Override", bound=Callable[..., Any])


def guarded(override: Override) -> Override:
    """For a method that Qt calls, such as `paint`. An exception that leaves one can bring PySide down.

    It is reported once control is back in the event loop, since no dialog can open in the middle of painting.
    """

    @wraps(override)
    def call(*arguments: Any) -> Any:
        try:
            return override(*arguments)
        except Exception as error:
            QTimer.singleShot(0, partial(sys.excepthook, type(error), error, error.__traceback__))
            return None

    return cast(Override, call)
