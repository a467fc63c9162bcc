"""Starting the program."""

import gc
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from lexituner.gui.crashes import catch_exceptions
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme


def prepare(application: QApplication) -> None:
    """Settings that hold for the whole process."""
    application.setApplicationName("LexiTuner")
    theme()
    catch_exceptions()
    # Each call from Qt into Python waits this long at most for a thread that is busy in the interpreter.
    sys.setswitchinterval(0.0005)
    # The cycle collector runs on whichever thread sets it off, and a widget must only be destroyed on this one.
    gc.disable()
    timer = QTimer(application, interval=1000)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    """Each object is looked at twice. A pass over all, with a large lexicon, would be felt as a stutter."""
    young, passes, _ = gc.get_count()
    if young > 100_000:
        gc.freeze()
    elif young > 2000:
        gc.collect(1 if passes > 10 else 0)


def run(folder: Path | None, *, demo: bool = False) -> int:
    application = QApplication(sys.argv[:1])
    prepare(application)
    # The widgets' many imports go quicker with the collector off.
    from lexituner.gui.launcher import Launcher

    launcher = Launcher()
    launcher.open(folder, demo=demo)
    status = application.exec()
    tasks().stop_all()
    return status
