"""Many suggested edits, to be heard, ticked and applied as one step."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, ClassVar

from PySide6.QtCore import QModelIndex, Qt

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import LexiTunerError
from lexituner.gui.page import Context, Page
from lexituner.gui.sound.player import Clip
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.changes import change_columns
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import action, button, column, label, row
from lexituner.gui.widgets.marked import Marked
from lexituner.gui.widgets.tables import Table
from lexituner.lexicon.edits import Change, review_under
from lexituner.lexicon.entries import pronounced
from lexituner.progress import Progress
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.review.tuning import Suggestion

_MOST_PLAYED = 3
_SETTLED = "You have since edited or settled every word that was offered."


class BatchPage(Page):
    """A subclass says in `work_out` what to offer. `top` takes any controls that choose the batch."""

    origin: ClassVar[str]
    """What the history names as the author of the changes."""

    def __init__(self, context: Context, about: str = "", *, reason_share: float = 4.5) -> None:
        super().__init__(context)
        self._label = ""
        self._offered: Sequence[Suggestion] = []
        self._reviews = self.session.writes.forecast.reviews.copy()
        self.sources: set[str] = set()
        """The words whose fixes the suggestions follow."""
        self.ticked: set[str] = set()
        tick: Column[Suggestion] = Column(
            "", lambda each: "yes" if each.change.word in self.ticked else "no", width=2, show=self._tick, about="Apply"
        )
        reason: Column[Suggestion] = Column("Why", lambda each: each.reason, share=reason_share)
        self.table = Table("Suggestions", [tick, *change_columns(lambda each: each.change), reason], empty=" ")
        self.about, self.count = label(about, "muted", wrap=True), label()
        self.apply_button = button("Apply  Ctrl+Enter", self.apply, "primary")
        self.top = row(self.about, margin=6, spacing=12, grow=self.about)
        keys = label("Space ticks, Tab plays the word, Enter opens it in the review.", "muted")
        everything = button("Tick all", lambda: self._set({each.change.word for each in self.table.rows}))
        bottom = row(
            self.count,
            keys,
            None,
            everything,
            button("Tick none", lambda: self._set(set())),
            self.apply_button,
            margin=6,
            spacing=10,
        )
        self.setLayout(column(self.top, self.table, bottom, spacing=0, grow=self.table))
        self.setFocusProxy(self.table)
        self.session.edited.connect(self._follow_edit)
        self.session.loaded.connect(self.work_out)
        self.table.clicked.connect(self._click)
        self.table.opened.connect(lambda each: context.show_word(each.change.word))
        for command in (action(self, "Tick", self.toggle, "Space"), action(self, "Apply", self.apply, "Ctrl+Return")):
            command.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            self.addAction(command)

    def work_out(self) -> None:
        """Seek the suggestions, with `fill`. It is called again after an analysis, or an edit of one of `sources`."""
        raise NotImplementedError

    def fill(self, step: str, suggest: "Callable[[Snapshot, Progress], list[Suggestion]]", empty: str) -> None:
        """Offer what `suggest` returns on a worker."""

        def failed(error: LexiTunerError) -> None:
            self.offer([], step, str(error))

        self.offer([], step, "Working out the suggestions…")
        self.session.ask(self, "fill", suggest, lambda found: self.offer(found, step, empty), failed=failed, title=step)

    def offer(self, suggestions: "Sequence[Suggestion]", step: str, empty: str) -> None:
        """`step` names the edit in the history, and `empty` says why there is nothing to offer."""
        self._label, self._offered = step, suggestions
        self.table.set_rows(self._still_open(), empty=_SETTLED if suggestions else empty)
        self.table.step(1)
        self._set({each.change.word for each in suggestions if each.advised})

    def _still_open(self) -> "list[Suggestion]":
        """A word that was edited or settled while this page was open is left out, until that is undone."""
        entries, review_of = self.session.lexicon.entries, self.session.review_of
        return [
            each
            for each in self._offered
            if entries(word := each.change.word) == pronounced(each.change.before)
            and review_of(word).status
            in ("open", review_under(self._reviews, self.session.state.edits.review_keys(word)).status)
        ]

    def _follow_edit(self, words: set[str]) -> None:
        if words & self.sources:
            self.work_out()
        elif self._offered:
            current = self.table.current()
            self.table.set_rows(self._still_open(), empty=_SETTLED, keep_place=True)
            self.table.select(lambda each: each is current, scroll=False)
            self._set(self.ticked)

    def _changes(self) -> list[Change]:
        return [each.change for each in self.table.rows if each.change.word in self.ticked]

    def _tick(self, suggestion: "Suggestion") -> Marked:
        return Marked.of("☑", "good") if suggestion.change.word in self.ticked else Marked.of("☐", "muted")

    def _click(self, index: QModelIndex) -> None:
        if index.column() == 0:
            self.toggle()

    def toggle(self) -> None:
        if suggestion := self.table.current():
            self._set(self.ticked ^ {suggestion.change.word})

    def _set(self, ticked: set[str]) -> None:
        self.ticked = ticked
        count = len(self._changes())
        self.count.setText(f"{count:,} of {len(self.table.rows):,} ticked.")
        self.apply_button.setEnabled(bool(count))
        self.table.viewport().update()

    def play(self) -> None:
        evidence, suggestion = self.session.evidence, self.table.current()

        def play(clips: list[Clip]) -> None:
            self.context.player.play(clips)
            if not clips:
                self.session.notify("This word is not in the recordings.")

        if evidence and suggestion:
            word, corpus = suggestion.change.word, evidence.corpus
            tasks().run(
                self,
                "play",
                lambda _: [Clip.of(corpus, each.index) for each in evidence.instances(word)[:_MOST_PLAYED]],
                play,
            )

    def apply(self) -> None:
        """A word whose own edit is still queued is left out, as it would be from the list a moment later."""
        changing, still_open = self.session.writes.forecast.changing, {each.change.word for each in self._still_open()}
        if changes := [each for each in self._changes() if each.word in still_open and each.word not in changing]:
            step = f"{self._label}: {counted(len(changes), 'word')}"
            self.session.apply(changes, step, f"{step}. Ctrl+Z undoes them all.", self.origin)
            self.context.navigation.close(self)
