"""Opens a project, uses its pages and closes it, while another thread runs the cycle collector again and again.

Run as `python -m tests.gui.collector_stress PROJECT ROUNDS`. In one more round the collector keeps what it finds, and
the Qt objects among that are listed: those are what it would have destroyed, on whichever thread it ran.
"""

import gc
import json
import sys
import threading
import time
from collections import Counter
from pathlib import Path

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QDialog, QGraphicsItem, QGraphicsLayoutItem
from shiboken6 import isValid, ownedByPython

from lexituner.gui.app import prepare
from lexituner.gui.launcher import Launcher
from lexituner.gui.tasks import tasks
from lexituner.project.project import Project

_KEYS = (
    "N Right H K Ctrl+Z Ctrl+Shift+R Ctrl+W Ctrl+Shift+P Ctrl+W Ctrl+Shift+K Ctrl+Shift+C Ctrl+W Ctrl+R Ctrl+R "
    "Ctrl+4 Ctrl+5 Ctrl+Shift+V F1 Ctrl+E Shift+A"
)


def dies_with_its_wrapper(thing):
    """Whether freeing this Python object destroys something of Qt's that belongs to the GUI thread."""
    return isinstance(thing, QObject | QGraphicsItem | QGraphicsLayoutItem) and isValid(thing) and ownedByPython(thing)


def collect(stop):
    while not stop.wait(0.2):
        gc.collect()


def settle():
    for _ in range(3):
        QApplication.processEvents()
        while not tasks().is_idle():
            time.sleep(0.001)
            QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def use(launcher, folder):
    launcher.open(folder)
    settle()
    for key in _KEYS.split():
        next(each for each in launcher.showing.findChildren(QAction) if each.shortcut() == key).trigger()
        settle()
        for dialog in launcher.showing.findChildren(QDialog):
            dialog.close()
    launcher.open(None)
    settle()


def main(folder, rounds):
    application = QApplication([])
    prepare(application)
    sys.excepthook = sys.__excepthook__
    found = {"collector is on": gc.isenabled()}
    launcher, stop = Launcher(), threading.Event()
    gc.enable()
    gc.set_threshold(100, 5, 1000)
    collector = threading.Thread(target=collect, args=(stop,), daemon=True)
    collector.start()
    for _ in range(rounds):
        use(launcher, folder)
    stop.set()
    collector.join()
    gc.collect()
    found["projects kept"] = sum(type(each) is Project for each in gc.get_objects())
    gc.set_debug(gc.DEBUG_SAVEALL)
    use(launcher, folder)
    gc.collect()
    found["left to the collector"] = Counter(type(each).__name__ for each in gc.garbage if dies_with_its_wrapper(each))
    found["frozen"] = gc.get_freeze_count()
    print(json.dumps(found), flush=True)
    gc.set_debug(0)
    gc.garbage.clear()


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
