"""Every step taken, and how the lexicon now differs from the one that the project began with."""

from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter

from lexituner.gui.pages.changes import change_columns
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import label, titled
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.marked import Marked
from lexituner.gui.widgets.tables import Table
from lexituner.lexicon.edits import Change
from lexituner.project.records import Edit
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.gui.window import Window


class Step(NamedTuple):
    edit: Edit
    undone: bool

    @property
    def when(self) -> str:
        try:
            return f"{datetime.fromisoformat(self.edit.time).astimezone():%Y-%m-%d %H:%M}"
        except (ValueError, OverflowError):
            return self.edit.time

    @property
    def marked(self) -> Marked:
        label = Marked.of(self.edit.label, "gone" if self.undone else "plain")
        return Marked.of("Undone: ", "muted") + label if self.undone else label


class HistoryPage(QSplitter):
    def __init__(self, window: "Window") -> None:
        super().__init__()
        self._project = project = window.project
        steps: list[Column[Step]] = [
            Column("When", lambda step: step.when, width=15),
            Column("Step", lambda step: f"{'Undone: ' * step.undone}{step.edit.label}", show=lambda step: step.marked),
        ]
        note: Column[Change] = Column("Note", lambda change: project.review(change.word).note, share=1.5)
        self.steps = Table("History", steps, empty="Each decision is listed here as you make it, and can be undone.")
        self.diff = Table(
            "Changes",
            [*change_columns(lambda change: change, "Original", "Now"), note],
            empty="The lexicon is as it came.",
        )
        self.summary = label(role="muted")
        self.addWidget(titled("Steps, latest first", self.steps))
        self.addWidget(titled("Against the original lexicon", self.diff, self.summary))
        self.setSizes([2000, 3000])
        self.setHandleWidth(1)
        self.setFocusProxy(self.steps)
        self.steps.chosen.connect(lambda step: self.diff.select(lambda change: change.word in step.edit.words))
        self.steps.opened.connect(lambda step: window.show_word(min(step.edit.words)))
        self.diff.opened.connect(lambda change: window.show_word(change.word))
        window.session.edited.connect(self.refresh)

    @guarded
    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            history, changes, unsaved = self._project.history, self._project.changes(), len(self._project.unsaved())
            steps = [Step(edit, True) for edit in history.undone] + [Step(edit, False) for edit in history.done[::-1]]
            self.steps.set_rows(steps)
            self.diff.set_rows(sorted(changes, key=lambda change: change.word), keep_place=True)
            saved = (
                f"{unsaved:,} not yet in the lexicon's file (Ctrl+S)" if unsaved else "the lexicon's file is up to date"
            )
            self.summary.setText(f"{counted(len(changes), 'word')} changed; {saved}")
