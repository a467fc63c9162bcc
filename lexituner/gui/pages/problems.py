"""What is wrong with the project's files, and what more input would add."""

from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent

from lexituner.errors import Problem
from lexituner.gui.page import Context, Page, PageKind, add_page
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import button, choice, column, label, row, set_options, when_idle
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.tables import Table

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


class ProblemsPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.problems: list[Problem] = []
        self.table = Table("Problems", _COLUMNS, empty="Looking for problems…")
        self.kind = choice("Kind of problem", {"": "All kinds"}, self._filter)
        self.kind.setSizeAdjustPolicy(self.kind.SizeAdjustPolicy.AdjustToContents)
        self.more, self.detail = label(role="muted", wrap=True), label(wrap=True)
        self.detail.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        files = button("Project files…", self._choose_files)
        top = row(self.kind, self.more, files, margin=6, spacing=12, grow=self.more)
        self.setLayout(column(top, self.table, row(self.detail, margin=8), spacing=0, grow=self.table))
        self.setFocusProxy(self.table)
        self.table.chosen.connect(lambda problem: self.detail.setText(str(problem)))
        self.table.opened.connect(self._open)
        self.session.edited.connect(self._follow_edit)
        # The tab counts the problems even if it is never turned to.
        self.session.loaded.connect(when_idle(self, 3000, self.refresh).start)

    def _choose_files(self) -> None:
        from lexituner.gui.forms.project_files import ProjectFiles

        ProjectFiles(self, self.session).open()

    @guarded
    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _follow_edit(self) -> None:
        if self.isVisible():
            self.refresh()

    def refresh(self) -> None:
        project = self.session.project
        evidence = self.session.evidence
        self.more.setText(" ".join([*project.missing(), *(evidence.notes if evidence else [])]))
        self.session.ask(self, "problems", lambda snapshot, _: project.problems(snapshot), self._take)

    def _take(self, problems: list[Problem]) -> None:
        self.problems = problems
        kinds = {kind: f"{kind.capitalize()} ({count:,})" for kind, count in Counter(p.kind for p in problems).items()}
        set_options(self.kind, {"": f"All kinds ({len(problems):,})"} | kinds)
        self.setWindowTitle(f"Problems ({len(problems):,})" if problems else "Problems")
        self._filter()

    def _filter(self) -> None:
        rows = [problem for problem in self.problems if self.kind.currentData() in ("", problem.kind)]
        self.table.set_rows(rows, empty="Nothing is wrong with the project's files.")
        self.detail.setText("Select a problem to read it in full." if rows else "")

    def _open(self, problem: Problem) -> None:
        """A problem about a word names it first, in quotes."""
        history, corpus = self.session.project.history, self.session.corpus
        words = [*history.conflicts, *(corpus.word_labels if corpus else ())]
        if word := next((word for word in words if repr(word) in problem.cause), None):
            self.context.show_word(word)


add_page(
    PageKind(
        "problems", "Problems", ProblemsPage, menu="View", text="&Problems", keys=("Ctrl+5",), order=12, permanent=True
    )
)
