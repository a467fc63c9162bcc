"""What is wrong with the project's files, and what more input would add."""

from collections import Counter
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from lexituner.errors import Problem
from lexituner.gui.start.project_files import ProjectFiles
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import button, choice, column, label, row, set_options
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.tables import Table

if TYPE_CHECKING:
    from lexituner.gui.window import Window

_COLUMNS: list[Column[Problem]] = [
    Column("Kind", lambda problem: problem.kind, width=22),
    Column("Cause", lambda problem: problem.cause, share=4),
    Column("Remedy", lambda problem: problem.remedy, share=2.5),
    Column(
        "File",
        lambda problem: problem.path and str(problem.path),
        show=lambda problem: problem.path.name if problem.path else "",
    ),
    Column("Line", lambda problem: problem.line, "d", 6),
]


class ProblemsPage(QWidget):
    counted = Signal(int)

    def __init__(self, window: "Window") -> None:
        super().__init__()
        self._window, self._project = window, window.project
        self.problems: list[Problem] = []
        self.table = Table("Problems", _COLUMNS, empty="Looking for problems…")
        self.kind = choice("Kind of problem", {"": "All kinds"}, self._filter)
        self.kind.setSizeAdjustPolicy(self.kind.SizeAdjustPolicy.AdjustToContents)
        self.more, self.detail = label(role="muted", wrap=True), label(wrap=True)
        self.detail.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        files = button("Project files…", lambda: ProjectFiles(window, window.session).open())
        top = row(self.kind, self.more, files, margin=6, spacing=12, grow=self.more)
        self.setLayout(column(top, self.table, row(self.detail, margin=8), spacing=0, grow=self.table))
        self.setFocusProxy(self.table)
        self.table.chosen.connect(lambda problem: self.detail.setText(str(problem)))
        self.table.opened.connect(self._open)
        window.session.edited.connect(self._follow_edit)

    @guarded
    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _follow_edit(self) -> None:
        if self.isVisible():
            self.refresh()

    def refresh(self) -> None:
        project = self._project
        evidence = self._window.session.evidence
        self.more.setText(" ".join([*project.missing(), *(evidence.notes if evidence else [])]))
        tasks().run(self, "problems", lambda _: project.problems(), self._take)

    def _take(self, problems: list[Problem]) -> None:
        self.problems = problems
        kinds = {kind: f"{kind.capitalize()} ({count:,})" for kind, count in Counter(p.kind for p in problems).items()}
        set_options(self.kind, {"": f"All kinds ({len(problems):,})"} | kinds)
        self.counted.emit(len(problems))
        self._filter()

    def _filter(self) -> None:
        rows = [problem for problem in self.problems if self.kind.currentData() in ("", problem.kind)]
        self.table.set_rows(rows, empty="Nothing is wrong with the project's files.")
        self.detail.setText("Select a problem to read it in full." if rows else "")

    def _open(self, problem: Problem) -> None:
        """A problem about a word names it first, in quotes."""
        history, corpus = self._project.history, self._window.session.corpus
        words = [*history.conflicts, *(corpus.word_labels if corpus else ())]
        if word := next((word for word in words if repr(word) in problem.cause), None):
            self._window.show_word(word)
