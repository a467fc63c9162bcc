"""What the reviewer can decide about the word in focus, and what follows from it.

A decision is queued and the review moves on at once, so that the next key finds the next word however slow the disk.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from lexituner.analysis.snapshot import Snapshot
from lexituner.gui.review.focus import Focus
from lexituner.gui.widgets.dialogs import confirm
from lexituner.gui.write_queue import Write
from lexituner.lexicon.edits import Change, Edit, Status
from lexituner.lexicon.entries import Phones, Sense
from lexituner.lexicon.steps import Forecast, foretells
from lexituner.project.project import Project
from lexituner.review.collisions import Collisions

Result = TypeVar("Result")


class _Fix(NamedTuple):
    """New phones for a word: in the place of `old`, or else beside its others."""

    word: str
    phones: Phones
    old: Phones | None
    sense: Sense

    def make(self, project: Project, *, snapshot: Snapshot | None, check: bool) -> Change | list[str]:
        """With `check`, a fix that gives the word new homophones is not made, and they are returned instead."""
        if check:
            now = snapshot.after(project.edits) if snapshot else project.snapshot
            risk = Collisions(now).risk(self.word, now.styled(self.word, self.phones), replaces=self.old)
            if risk.new_homophones:
                return list(risk.new_homophones)
        return project.accept(self.word, self.phones, replace=self.old, sense=self.sense)


def _step(project: Project, *, back: bool, queued: Edit | None) -> Edit | None:
    """Undo or redo. An edit that was still `queued` may not have been made, and then no other takes its place."""
    edits = project.history.done if back else project.history.undone
    if queued and not (edits and foretells(queued, edits[-1])):
        return None
    return project.undo() if back else project.redo()


class Decisions(QObject):
    deciding = Signal(str)
    """A decision on this word is about to change the lists."""
    decided = Signal(str)
    returned = Signal(str)
    """This word must be looked at again: its edit is undone or redone, or raises a question."""

    def __init__(self, focus: Focus, page: QWidget) -> None:
        super().__init__(page)
        self._focus, self._page, self._session = focus, page, focus.session
        self._say = focus.session.notify

    def add(self) -> None:
        self._accept(None)

    def replace(self) -> None:
        self._accept(self._focus.phones)

    def _accept(self, old: Phones | None) -> None:
        focus, word = self._focus, self._focus.word
        if self._is_changing(word):
            return
        if focus.candidate is None:
            waiting = focus.candidates is None and not focus.typed
            self._say(
                "The proposals are not ready yet." if waiting else "Choose a proposal or type valid phones first."
            )
            return
        fix = _Fix(word, focus.candidate.phones, old, focus.sense)
        if fix.phones == old or (old is None and fix.phones in self._pronunciations()):
            self._say(f"{word} has this pronunciation already. K keeps it as it is.")
        elif (risk := focus.risks.get(fix.phones)) and risk.new_homophones:
            self._warn(fix, list(risk.new_homophones))
        else:
            # A risk that was weighed before the queued edits knows nothing of them.
            self._queue_fix(fix, check=risk is None or bool(self._session.writes.forecast.changing))

    def _pronunciations(self) -> list[Phones]:
        """Of the homograph under review."""
        entries = self._session.lexicon.entries(self._focus.word)
        return list(dict.fromkeys(entry.phones for entry in entries if entry.sense.id == self._focus.sense.id))

    def _queue_fix(self, fix: _Fix, *, check: bool) -> None:
        def done(outcome: Change | list[str]) -> None:
            if isinstance(outcome, Change):
                self._session.note_fix(outcome)
            else:
                if self._focus.word != fix.word:
                    self.returned.emit(fix.word)
                self._warn(fix, outcome)

        make = partial(fix.make, snapshot=self._session.snapshot, check=check)
        self._decide(fix.word, fix.sense, make, "accepted", done, changes_entries=True)

    def _warn(self, fix: _Fix, homophones: Sequence[str]) -> None:
        others = ", ".join(f"“{other}”" for other in homophones[:6])
        more = f"With {' '.join(fix.phones)}, a recogniser could tell them apart only by their context."
        accept = partial(self._queue_fix, fix, check=False)
        confirm(self._page, f"“{fix.word}” would sound the same as {others}.", more, "&Accept anyway", accept)

    def keep(self) -> None:
        """A word that was mended already stays accepted."""
        self._mark("accepted" if self._focus.review.status == "accepted" else "kept")

    def postpone(self) -> None:
        self._mark("postponed")

    def reopen(self) -> None:
        if word := self._focus.word:
            sense, keys = self._focus.sense, self._focus.review_keys
            self._session.writes.put(
                Write(
                    lambda project: project.set_status(word, "open", sense=sense),
                    expect=lambda forecast: forecast.expect(keys, status="open"),
                )
            )

    def set_aside(self) -> None:
        """Or take it back, if a reviewer has set it aside."""
        evidence, instance, word = self._session.evidence, self._focus.instance, self._focus.word
        if evidence is None or instance is None:
            self._say("Choose an instance first.")
            return

        def work(project: Project) -> str:
            is_aside = (flag := evidence.flag_for(instance)) in project.edits.flags
            label = f"{'Take back' if is_aside else 'Set aside'} an instance of {word}"
            project.set_flag(flag, not is_aside, label)
            return label

        self._session.writes.put(Write(work, self._say))

    def _mark(self, status: Status) -> None:
        if word := self._focus.word:
            sense = self._focus.sense
            self._decide(word, sense, lambda project: project.set_status(word, status, sense=sense), status)

    def delete(self) -> None:
        word, phones, sense = self._focus.word, self._focus.phones, self._focus.sense

        def delete() -> None:
            self._decide(
                word,
                sense,
                lambda project: project.delete(word, phones or (), sense=sense),
                "accepted",
                changes_entries=True,
            )

        if self._is_changing(word):
            return
        if phones and (len(self._pronunciations()) > 1 or sense.id):
            delete()
        elif phones:
            confirm(self._page, f"Delete the word “{word}”?", "This is its only pronunciation.", "&Delete", delete)

    def _is_changing(self, word: str) -> bool:
        """Whether the entries and proposals in view are about to be outdated, which the user is then told."""
        if is_changing := word in self._session.writes.forecast.changing:
            self._say(f"The last edit of {word} is still being written.")
        return is_changing

    def _decide(
        self,
        word: str,
        sense: Sense,
        edit: Callable[[Project], Result],
        status: Status,
        then: Callable[[Result], object] | None = None,
        *,
        changes_entries: bool = False,
    ) -> None:
        def work(project: Project) -> tuple[Result, str]:
            former = project.history.done[-1:]
            result, latest = edit(project), project.history.done[-1:]
            return result, latest[0].label if latest and latest != former else ""

        def done(outcome: tuple[Result, str]) -> None:
            result, label = outcome
            if label:
                self._say(label)
            if then:
                then(result)

        changed, keys = [word] * changes_entries, self._session.state.edits.review_keys(word, [sense] * bool(sense.id))
        self.deciding.emit(word)
        self._session.writes.put(
            Write(work, done, expect=lambda forecast: forecast.expect(keys, changed, status=status))
        )
        self.decided.emit(word)

    def undo(self) -> None:
        self._go(self._session.writes.forecast.done, back=True)

    def redo(self) -> None:
        self._go(self._session.writes.forecast.undone, back=False)

    def _go(self, edits: Sequence[Edit], *, back: bool) -> None:
        """Return at once to the word of the last of `edits`, which is the one to be undone or redone."""
        verb, past = ("undo", "Undone") if back else ("redo", "Redone")
        expected = edits[-1].words if edits else set()

        def done(edit: Edit | None) -> None:
            self._say(f"{past}: {edit.label}" if edit else f"There is nothing to {verb}.")
            if edit and len(edit.words) == 1 and edit.words != expected:  # Another program got in between.
                self.returned.emit(*edit.words)

        work = partial(_step, back=back, queued=edits[-1] if edits and not edits[-1].id else None)
        self._session.writes.put(Write(work, done, expect=Forecast.undo if back else Forecast.redo))
        if len(expected) == 1:
            self.returned.emit(*expected)
