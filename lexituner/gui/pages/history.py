"""Every step taken, and how the lexicon now differs from the one that the project began with."""

from datetime import datetime
from typing import NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter

from lexituner.gui.page import Context, Page, PageKind, add_page
from lexituner.gui.widgets.changes import change_columns
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import column, label, titled
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.marked import Marked
from lexituner.gui.widgets.tables import Table
from lexituner.lexicon.edits import Change, Edit
from lexituner.wording import counted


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
        return Marked.of(f"Undone: {self.edit.label}", "muted") if self.undone else Marked.of(self.edit.label, "plain")


class HistoryPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        steps: list[Column[Step]] = [
            Column("When", lambda step: step.when, width=15),
            Column("By", lambda step: step.edit.author, width=10),
            Column("Step", lambda step: f"{'Undone: ' * step.undone}{step.edit.label}", show=lambda step: step.marked),
        ]
        note: Column[Change] = Column("Note", lambda change: self.session.review_of(change.word).note, share=1.5)
        self.steps = Table("History", steps, empty="Each decision is listed here as you make it, and can be undone.")
        self.diff = Table(
            "Changes",
            [*change_columns(lambda change: change, "Original", "Now"), note],
            empty="The lexicon is as it came.",
        )
        self.summary = label(role="muted")
        halves = QSplitter()
        halves.addWidget(titled("Steps, latest first", self.steps))
        halves.addWidget(titled("Against the original lexicon", self.diff, self.summary))
        halves.setSizes([2000, 3000])
        halves.setHandleWidth(1)
        self.setLayout(column(halves))
        self.setFocusProxy(self.steps)
        self.steps.chosen.connect(lambda step: self.diff.select(lambda change: change.word in step.edit.words))
        self.steps.opened.connect(lambda step: context.show_word(min(step.edit.words)) if step.edit.words else None)
        self.diff.opened.connect(lambda change: context.show_word(change.word))
        self.session.state_changed.connect(self.refresh)

    @guarded
    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            history = self.session.state
            changes, unsaved = history.changes, self.session.state.unsaved
            steps = [Step(edit, True) for edit in history.edits.undone] + [
                Step(edit, False) for edit in history.edits.done[::-1]
            ]
            self.steps.set_rows(steps)
            self.diff.set_rows(sorted(changes, key=lambda change: change.word), keep_place=True)
            saved = (
                f"{unsaved:,} not yet in the lexicon's file (Ctrl+S)" if unsaved else "the lexicon's file is up to date"
            )
            self.summary.setText(f"{counted(len(changes), 'word')} changed; {saved}")


add_page(
    PageKind(
        "history", "History", HistoryPage, menu="View", text="&History", keys=("Ctrl+4",), order=11, permanent=True
    )
)
