"""What just happened, what is on offer, and how long work in the background will take."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton, QWidget

from lexituner.gui.tasks import Task, tasks
from lexituner.gui.widgets.controls import label, row
from lexituner.gui.widgets.marked import MarkedLabel


def describe(task: Task) -> str:
    if not task.wanted:
        return "Stopping…"
    stage = task.job.stage.name
    text = f"{task.title}: {stage[0].lower()}{stage[1:]}" if stage else f"{task.title}…"
    if (seconds := task.seconds_left()) is None:
        return text
    left = f"{round(seconds / 60)} min" if seconds > 90 else f"{5 * (int(seconds) // 5 + 1)} s"
    return f"{text}, about {left} left"


class StatusBar(QStatusBar):
    def __init__(self, offer: QWidget) -> None:
        super().__init__()
        self.message = MarkedLabel("Status")
        self.stage, self.bar, self.cancel = label(role="muted"), QProgressBar(), QToolButton()
        self.bar.setAccessibleName("Progress")
        self.bar.setTextVisible(False)
        self.bar.setFixedWidth(150)
        self.cancel.setText("Cancel")
        self.cancel.clicked.connect(self._cancel)
        self._work, line = QWidget(), QWidget()
        self._work.setLayout(row(self.stage, self.bar, self.cancel))
        line.setLayout(row(self.message, offer, None, self._work, spacing=12))
        line.setContentsMargins(6, 0, 4, 0)
        line.setFixedHeight(self.cancel.sizeHint().height())
        self.addPermanentWidget(line, 1)
        self.setSizeGripEnabled(False)
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._show_work)
        tasks().changed.connect(self._show_work)
        self._show_work()

    def say(self, text: str) -> None:
        self.message.set_text(text)

    def _cancel(self) -> None:
        for task in tasks().titled()[:1]:
            task.cancel()
            self.message.set_text(f"{task.title} was cancelled.")

    def _show_work(self) -> None:
        running = tasks().titled()
        self._work.setVisible(bool(running))
        if not running:
            self._timer.stop()
            return
        self.stage.setText(describe(running[0]))
        self.bar.setMaximum(1000 if running[0].job.stage.fraction else 0)
        self.bar.setValue(int(1000 * running[0].job.stage.fraction))
        self.cancel.setEnabled(running[0].cancellable)
        self._timer.start()
