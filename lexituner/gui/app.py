"""Starting the program."""

import gc
import sys
from pathlib import Path

import numpy as np  # noqa: F401  Its BLAS must be loaded before that can be limited.
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from threadpoolctl import threadpool_limits

from lexituner.compiling import prefer_quick_start
from lexituner.gui.crashes import catch_exceptions
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme

_STARTING_MS = 4000


def prepare(application: QApplication) -> None:
    """Settings that hold for the whole process."""
    application.setApplicationName("LexiTuner")
    theme()
    catch_exceptions()
    prefer_quick_start()
    # Each call from Qt into Python waits this long at most for a thread that is busy in the interpreter.
    sys.setswitchinterval(0.0005)
    # After even a small product of matrices, BLAS's idle threads would spin on the cores that the workers need.
    threadpool_limits(1)
    # Python's own thresholds would have the collector walk a large lexicon many times while it is read. It may run
    # on any thread, so every Qt object needs a parent, or `deleteLater`, and must never be left for it to destroy.
    # Next to nothing that is made while the program starts is garbage.
    gc.set_threshold(2_000_000, 10, 100)
    QTimer.singleShot(_STARTING_MS, lambda: gc.set_threshold(50_000, 10, 100))


def run(folder: Path | None, *, demo: bool = False) -> int:
    application = QApplication(sys.argv[:1])
    prepare(application)
    # The widgets' many imports go quicker once the collector's thresholds are raised.
    from lexituner.gui.launcher import Launcher

    launcher = Launcher()
    launcher.open(folder, demo=demo)
    status = application.exec()
    tasks().stop_all()
    return status
