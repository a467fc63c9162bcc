"""Merging another reviewer's copy, and settling the words on which the two disagree."""

from functools import partial

from PySide6.QtWidgets import QInputDialog

from lexituner.gui.command import Command, add_to_menu
from lexituner.gui.page import Context, Page, PageKind, add_page
from lexituner.gui.sound.player import Clip
from lexituner.gui.widgets.changes import change_columns
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import action, button, column, label, row
from lexituner.gui.widgets.dialogs import choose_folder
from lexituner.gui.widgets.tables import Table
from lexituner.gui.write_queue import Write
from lexituner.lexicon.edits import Review
from lexituner.project.merging import MergePlan
from lexituner.project.project import Project
from lexituner.project.reviewer import reviewer, set_reviewer
from lexituner.review.disagreements import Disagreement, disagreements

_NONE = "No disagreement is open. File ▸ Merge another reviewer's copy takes in their decisions."


def _decision(review: Review, author: str) -> str:
    return f"{review.status}{f' by {author}' if author else ''}{f': {review.note}' if review.note else ''}"


class DisagreementsPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        sides: list[Column[Disagreement]] = change_columns(lambda each: each.change, "Ours", "Theirs")
        word, ours, theirs = sides
        columns: list[Column[Disagreement]] = [
            word,
            ours,
            Column("Our decision", lambda each: _decision(*each.ours), share=1.8),
            theirs,
            Column("Their decision", lambda each: _decision(*each.theirs), share=1.8),
            Column("The recordings", lambda each: each.evidence, share=3),
        ]
        self.table = Table("Disagreements", columns, empty=" ")
        ways = {"Keep ours": ("K", False), "Take theirs": ("T", True)}
        buttons = [button(f"{text}  {key}", partial(self.settle, theirs=way)) for text, (key, way) in ways.items()]
        for text, (key, way) in ways.items():
            self.addAction(action(self, text, partial(self.settle, theirs=way), key))
        keys = label("Ours stands until you choose. Tab plays the word, Enter opens it in the review.", "muted")
        self.setLayout(column(self.table, row(keys, None, *buttons, margin=6), spacing=0))
        self.setFocusProxy(self.table)
        self.table.opened.connect(lambda each: None if each.clash else context.show_word(each.change.word))
        self.session.state_changed.connect(self._refresh)
        self.session.loaded.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        def take(found: list[Disagreement]) -> None:
            place = max(self.table.position(), 0)
            self.table.set_rows(found, empty=_NONE, keep_place=True)
            self.table.step(place + 1)

        self.session.ask(self, "list", lambda snapshot, _: disagreements(snapshot), take)

    def settle(self, *, theirs: bool) -> None:
        current = self.table.current()
        word = "" if current is None else current.clash.subject if current.clash else current.change.word

        def work(project: Project) -> None:
            if word in {*project.edits.disputes, *project.edits.clashes}:  # A key may come before the list moves on.
                project.settle(word, theirs=theirs)

        self.session.writes.put(Write(work))

    def play(self) -> None:
        if (current := self.table.current()) and (corpus := self.session.corpus):
            self.context.player.play([Clip.of(corpus, instance) for instance in current.instances[:3]])


def _merge(context: Context) -> None:
    def done(plan: MergePlan) -> None:
        taken = f"Took in {plan.summary}. Ctrl+Z undoes it."
        context.session.notify(taken if plan.merged else "There is nothing new to take in.")
        if context.session.state.edits.disputes or context.session.state.edits.clashes:
            context.navigation.open("disagreements")

    if folder := choose_folder(context.navigation.current, "The other reviewer's copy of the project"):
        context.session.finishing.emit()
        context.session.writes.put(Write(lambda project: project.merge(folder), done, title="Merging"))


def _name_reviewer(context: Context) -> None:
    dialog = QInputDialog(context.navigation.current)
    dialog.setWindowTitle("Reviewer")
    dialog.setLabelText("Record my decisions under this name:")
    dialog.setTextValue(reviewer())
    dialog.textValueSelected.connect(lambda name: context.session.writes.put(Write(lambda _: set_reviewer(name))))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


add_page(PageKind("disagreements", "Disagreements", DisagreementsPage, menu="Tools", text="&Disagreements", order=29))
add_to_menu(
    "File",
    Command("file.merge", "&Merge another reviewer's copy…", _merge),
    Command("file.reviewer", "Reviewer's name…", _name_reviewer),
    order=28,
)
