"""Make the pictures of the guide and the README from the English sample.

Run as `python docs/screenshots.py`; without a display, under `xvfb-run -s "-screen 0 1920x1080x24"`.
"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QRect, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from lexituner.gui import inspect
from lexituner.gui.app import prepare
from lexituner.gui.launcher import Launcher
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme
from lexituner.project.project import Project
from lexituner.project.samples import open_sample

IMAGES = Path(__file__).parent / "images"


def wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def settle() -> None:
    """Until the work that waits for a pause has been done too."""
    for _ in range(2):
        wait(500)
        while not tasks().is_idle():
            wait(50)


def shoot(widget: QWidget, name: str, area: QRect | None = None) -> None:
    settle()
    widget.grab(area or widget.rect()).save(str(IMAGES / f"{name}.png"), quality=0)


def main() -> None:
    application = QApplication([])
    prepare(application)
    sys.excepthook = sys.__excepthook__
    theme().choose("light")
    launcher = Launcher()
    start = launcher.start_page()
    start.resize(1366, 768)
    shoot(start, "start", QRect(223, 110, 920, 520))

    window = launcher.show_project(Project.open(open_sample()))
    review = window.review
    settle()
    for word in ("machine", "phoebe", "island"):
        window.show_word(word)
        settle()
        review.decisions.replace()
        settle()
    window.show_word("steak")
    shoot(window, "review")

    window.show_word("either")
    review.statistics.swap()
    shoot(
        review.centralWidget(),
        "variant",
        QRect(0, 0, review.centralWidget().width(), review.view.parentWidget().y() + review.view.y()),
    )

    window.batches.tune()
    shoot(window, "tune", QRect(0, 0, window.width(), 310))
    window.close_page()

    theme().choose("dark")
    window.show_word("yacht")
    settle()
    next(each for each in inspect.actions(window) if "instance" in each.text()).trigger()
    shoot(window, "recording")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        # Neither the user's layout nor their recent projects belong in the pictures.
        os.environ |= {"XDG_CONFIG_HOME": scratch, "XDG_STATE_HOME": scratch}
        main()
