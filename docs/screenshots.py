"""Make the pictures of the guide and the README from the English sample.

Run as `python docs/screenshots.py`; without a display, under `xvfb-run -s "-screen 0 1920x1080x24"`.
"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QRect, QTimer
from PySide6.QtWidgets import QApplication, QWidget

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
    review, commands = window.page, window.menus.actions
    settle()
    for word in ("machine", "phoebe", "island"):
        review.show_word(word)
        settle()
        review.decisions.replace()
        settle()
    review.show_word("steak")
    shoot(window, "review")

    review.show_word("either")
    review.statistics.swap()
    centre = review.heading.parentWidget()
    shoot(centre, "variant", QRect(0, 0, centre.width(), review.view.parentWidget().y() + review.view.y()))

    commands["page.tune"].trigger()
    shoot(window, "tune", QRect(0, 0, window.width(), 310))
    commands["view.close_page"].trigger()

    commands["page.patterns"].trigger()
    shoot(window, "patterns", QRect(0, 0, window.width(), 420))
    commands["view.close_page"].trigger()

    commands["page.sounds"].trigger()
    settle()
    window.page.tabs.setCurrentIndex(1)
    window.page.normalised.toggle()
    shoot(window, "sounds")
    commands["view.close_page"].trigger()

    window.session.project.switch_speech_rule("T -> 0 / N _ S")
    window.session.refresh()
    commands["page.speech-rules"].trigger()
    shoot(window, "speech-rules", QRect(0, 0, window.width(), 260))
    commands["view.close_page"].trigger()

    theme().choose("dark")
    review.show_word("yacht")
    settle()
    commands["inspect.locate"].trigger()
    settle()
    window.page.view.nudge(0.02)
    window.page.view.finish()
    window.page.view.choose_boundary(None)
    shoot(window, "recording")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        # Neither the user's layout nor their recent projects belong in the pictures.
        os.environ |= {"XDG_CONFIG_HOME": scratch, "XDG_STATE_HOME": scratch}
        main()
