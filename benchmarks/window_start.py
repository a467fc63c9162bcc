"""The process whose start `benchmarks.window` times: the program's own, printing each stage as it is reached."""

import sys
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from lexituner.gui.app import prepare
from lexituner.gui.tasks import tasks


def has_answer(collisions) -> bool:
    """All of a long word's collisions may be folded away."""
    return bool(collisions.table.rows) or collisions.folded.text().partition(" ")[0] not in ("", "0")


def main() -> None:
    application = QApplication([])
    prepare(application)
    from lexituner.gui.launcher import Launcher

    launcher, beats = Launcher(), []
    stages = {
        "shown": lambda: hasattr(launcher.showing, "navigator"),
        "listed": lambda: launcher.showing.page.words.table.rows,
        "drawn": lambda: has_answer(launcher.showing.page.collisions) and tasks().is_idle(),
    }

    def beat() -> None:
        if "shown" not in stages:
            beats.append(time.perf_counter())
        if stages[stage := next(iter(stages))]():
            print(stage, flush=True)
            del stages[stage]
        if not stages:
            print("stall", max(later - earlier for earlier, later in pairwise(beats)), flush=True)
            heart.stop()
            application.quit()

    heart = QTimer(interval=10)
    heart.timeout.connect(beat)
    heart.start()
    launcher.open(Path(sys.argv[1]))
    application.exec()


if __name__ == "__main__":
    main()
