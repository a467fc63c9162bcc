"""The start page: the samples, recent projects, and a place to drop one's own material."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QWidget

from lexituner.gui.top_level import TopLevel
from lexituner.gui.widgets.controls import action, button, column, label, row
from lexituner.gui.widgets.icons import icon
from lexituner.gui.widgets.marked import MarkedLabel
from lexituner.project.recent import recent_projects
from lexituner.project.samples import samples

_MOST_RECENT = 6


def _card(title: str, detail: QWidget, lines: int, do: Callable[[], object]) -> QPushButton:
    card, heading = button("", do, "card"), label(title, "heading")
    card.setAccessibleName(title)
    card.setAutoDefault(True)
    card.setCursor(Qt.CursorShape.PointingHandCursor)
    card.setLayout(column(heading, detail, None, margin=9, spacing=1))
    card.setFixedHeight((lines + 1) * card.fontMetrics().lineSpacing() + 22)
    for part in (heading, detail):
        part.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    return card


class StartPage(TopLevel):
    sample_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("LexiTuner")
        self.status = label(role="muted")
        self.samples = [
            _card(
                each.title, label(each.description, "muted", wrap=True), 3, partial(self.sample_wanted.emit, each.name)
            )
            for each in samples()
        ]
        self.recent = []
        for folder in recent_projects()[:_MOST_RECENT]:
            place = MarkedLabel("Folder")
            place.set_text(str(folder.parent), "muted")
            self.recent.append(_card(folder.name, place, 1, partial(self.wanted.emit, folder)))
        recent: list[QWidget] = [*self.recent] or [label("The projects that you open will be listed here.", "muted")]
        lists = row(spacing=24)
        lists.addLayout(column(label("Try a sample", "heading"), *self.samples, None), 1)
        lists.addLayout(column(label("Recent projects", "heading"), *recent, None), 1)
        middle, self._body = QWidget(), QWidget()
        middle.setLayout(column(self._heading(), self._drop_area(), lists, self.status, spacing=22))
        middle.setFixedWidth(860)
        self._body.setLayout(column(None, row(None, middle, None), None))
        self.setCentralWidget(self._body)
        keys = {"Ctrl+Shift+N": self.new_project, "Ctrl+Shift+O": self.open_project, "Ctrl+Q": self.close}
        self.addActions([action(self, key, do, key) for key, do in keys.items()])
        for first in [*self.recent, *self.samples][:1]:
            first.setFocus()

    def _heading(self) -> QWidget:
        logo, heading = QLabel(), QWidget()
        logo.setPixmap(icon("lexituner").pixmap(64))
        about = label(
            "Find the pronunciations that your recordings contradict, hear them, and put them right.", "muted"
        )
        heading.setLayout(row(logo, column(label("LexiTuner", "title"), about, spacing=0), None, spacing=16))
        return heading

    def _drop_area(self) -> QFrame:
        area = QFrame()
        area.setProperty("role", "drop")
        self.new = button("New project…", self.new_project, "primary")
        words = column(
            label("Drop a folder here", "heading"),
            label("with recordings and their transcripts, and a lexicon if you have one.", "muted"),
            spacing=1,
        )
        area.setLayout(row(words, None, self.new, button("Open project…", self.open_project), margin=26))
        return area

    def say(self, text: str) -> None:
        """While there is something to say, a project is being opened."""
        self.status.setText(text)
        self._body.setEnabled(not text)
