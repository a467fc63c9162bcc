"""What the three lists of words have in common."""

from collections.abc import Sequence
from typing import Generic, Protocol, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QWidget

from lexituner.gui.review.focus import Focus
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import field
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.marked import Marked
from lexituner.gui.widgets.tables import Table
from lexituner.lexicon.edits import Review
from lexituner.lexicon.entries import NO_SENSE, Entry, Phones, Sense

_SIGNS = {"accepted": Marked.of("✓", "good"), "kept": Marked.of("=", "plain"), "postponed": Marked.of("?", "bad")}


class Listed(Protocol):
    @property
    def word(self) -> str: ...

    @property
    def phones(self) -> Phones | None: ...


Row = TypeVar("Row", bound=Listed)


def sense_of(row: Listed) -> Sense:
    return row.sense if isinstance(row, Entry) else NO_SENSE


class WordList(QWidget, Generic[Row]):
    """A filter over a table, whose selected row is the word under review."""

    def __init__(self, focus: Focus, name: str, columns: Sequence[Column[Row]]) -> None:
        super().__init__()
        self.focus, self.session = focus, focus.session
        status: Column[Row] = Column(
            "",
            lambda row: self.review_of(row).status,
            width=2,
            show=self._sign,
            about="Status: ✓ accepted, = kept, ? postponed, * has a note",
        )
        self.table: Table[Row] = Table(name, [status, *columns], explain=self.explain)
        self.table.chosen.connect(lambda row: focus.show(row.word, row.phones, sense=sense_of(row)))
        self.filter = field(f"Filter {name.lower()}", "Filter  (Ctrl+F)", self.refilter)
        self.filter.setClearButtonEnabled(True)
        self.filter.installEventFilter(self)

    def refilter(self) -> None:
        raise NotImplementedError

    def hand_back(self, *boxes: QComboBox) -> None:
        """Once something is picked in one of these, the arrow keys belong to the list again."""
        for box in boxes:
            box.activated.connect(lambda _: self.table.setFocus())

    def review_of(self, row: Row) -> Review:
        """A row that is no single entry stands for all that have its phones."""
        senses = [sense] if (sense := sense_of(row)).id else self.session.state.edits.senses(row.word, row.phones)
        return self.session.review_of(row.word, senses)

    def explain(self, row: Row) -> str:
        return self.review_of(row).note

    def _sign(self, row: Row) -> Marked:
        review = self.review_of(row)
        return _SIGNS.get(review.status, Marked(())) + Marked.of("*" if review.note else "", "muted")

    def reveal(self, word: str, phones: Phones | None = None, *, scroll: bool = True, sense: Sense = NO_SENSE) -> bool:
        """Select the word's row, if it has one, and leave the other panels as they are."""

        def is_meant(row: Row) -> bool:
            return (
                row.word == word
                and (row.phones or None) == (phones or None)
                and sense_of(row).id in ("", sense.id or sense_of(row).id)
            )

        exact = self.table.select(is_meant, scroll=scroll)
        return exact or self.table.select(lambda row: row.word == word, scroll=scroll)

    def following(self, word: str) -> Row | None:
        """Where a decision on this word leads: to the next word that is still open, going round at the end."""
        rows, place = self.table.rows, self.table.position()
        order = (rows[(place + step) % len(rows)] for step in range(1, len(rows) + 1))
        return next((row for row in order if row.word != word and self.review_of(row).status == "open"), None)

    @guarded
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Enter or ↓ in the filter goes to the first match."""
        leaving = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down)
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key() in leaving:
            self.enter()
            return True
        return False

    def enter(self) -> None:
        self.table.setFocus()
        self.table.clearSelection()
        self.table.step(1)
