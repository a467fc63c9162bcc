"""What the reviewer can decide about the word in focus, and what follows from it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from lexituner.gui.review.focus import Focus
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.dialogs import confirm
from lexituner.lexicon.entries import Phones
from lexituner.project.records import Edit, Status

if TYPE_CHECKING:
    from lexituner.confusion.risk import Risk


class Decisions(QObject):
    deciding = Signal(str)
    """A decision on this word is about to change the lists."""
    decided = Signal(str)
    fixed = Signal(object)
    """This Change to a word's phones was accepted."""
    returned = Signal(str)
    """An edit of this word was undone or redone."""

    def __init__(self, focus: Focus, page: QWidget) -> None:
        super().__init__(page)
        self._focus, self._page, self._project = focus, page, focus.session.project
        self._say = focus.session.notice.emit

    def add(self) -> None:
        self._accept(None)

    def replace(self) -> None:
        self._accept(self._focus.phones)

    def _accept(self, old: Phones | None) -> None:
        focus, project, word = self._focus, self._project, self._focus.word
        if focus.candidate is None:
            waiting = focus.candidates is None and not focus.typed
            self._say(
                "The proposals are not ready yet." if waiting else "Choose a proposal or type valid phones first."
            )
            return
        phones = focus.candidate.phones
        if phones == old or (old is None and phones in project.lexicon.pronunciations(word)):
            self._say(f"{word} has this pronunciation already. K keeps it as it is.")
            return

        def accept() -> None:
            self._decide(word, lambda: self.fixed.emit(project.accept(word, phones, replace=old)))

        def warn(risk: "Risk") -> None:
            if risk.new_homophones:
                others = ", ".join(f"“{other}”" for other in list(risk.new_homophones)[:6])
                more = f"With {' '.join(phones)}, a recogniser could tell them apart only by their context."
                confirm(self._page, f"“{word}” would sound the same as {others}.", more, "Accept anyway", accept)
            else:
                accept()

        if phones in focus.risks:
            warn(focus.risks[phones])
        else:
            tasks().run(
                self, "risk", lambda _: project.collisions.risk(word, project.styled(word, phones), replaces=old), warn
            )

    def keep(self) -> None:
        """A word that was mended already stays accepted."""
        self._mark("accepted" if self._project.review(self._focus.word).status == "accepted" else "kept")

    def postpone(self) -> None:
        self._mark("postponed")

    def reopen(self) -> None:
        if self._focus.word:
            self._project.set_status(self._focus.word, "open")

    def _mark(self, status: Status) -> None:
        if word := self._focus.word:
            self._decide(word, lambda: self._project.set_status(word, status))

    def delete(self) -> None:
        word, phones = self._focus.word, self._focus.phones

        def delete() -> None:
            self._decide(word, lambda: self._project.delete(word, phones or ()))

        if len(self._project.lexicon.pronunciations(word)) > 1:
            delete()
        elif phones:
            confirm(self._page, f"Delete the word “{word}”?", "This is its only pronunciation.", "Delete", delete)

    def _decide(self, word: str, edit: Callable[[], object]) -> None:
        done = len(self._project.history.done)
        self.deciding.emit(word)
        edit()
        if len(self._project.history.done) > done:
            self._say(self._project.history.done[-1].label)
        self.decided.emit(word)

    def undo(self) -> None:
        self._return_to(self._project.undo(), "Undone", "undo")

    def redo(self) -> None:
        self._return_to(self._project.redo(), "Redone", "redo")

    def _return_to(self, edit: Edit | None, done: str, verb: str) -> None:
        self._say(f"{done}: {edit.label}" if edit else f"There is nothing to {verb}.")
        if edit and len(edit.words) == 1:
            self.returned.emit(*edit.words)
