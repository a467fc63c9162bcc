"""Writing a table from spelling to sound, with the words that each row reads in view."""

from collections.abc import Mapping
from operator import itemgetter
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from lexituner.errors import LexiTunerError
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import action, button, column, label, row
from lexituner.gui.widgets.dialogs import Dialog, tell_error
from lexituner.gui.widgets.tables import Table
from lexituner.spelling.drafting import Coverage, coverage, first_table, likely_groups
from lexituner.spelling.table import Row, SpellingTable, read_table, write_table
from lexituner.wording import counted

_TITLES = ("Letters", "Sound", "Only after", "Only before", "Words")
_WORDS = len(_TITLES) - 1
_ABOUT = (
    "Type into a cell. Part phones by spaces, and write NULL for no sound. The longest group of letters wins. "
    "A context lists letters, with # for the edge of the word."
)


class SpellingDialog(Dialog):
    """It writes the file when it is accepted."""

    def __init__(self, parent: QWidget, path: Path, words: Mapping[str, int]) -> None:
        table = read_table(path) if path.exists() else first_table(words)
        super().__init__(parent, f"Spelling table: {path.name}", "Save  Ctrl+S")
        self._path, self._words, self._other_titles = path, dict(words), table.other_titles
        self._coverage = Coverage([], {}, 0)
        self.grid = QTableWidget(0, len(_TITLES))
        self.grid.setAccessibleName("Rows of the spelling table")
        self.grid.setHorizontalHeaderLabels(_TITLES)
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.grid.verticalHeader().hide()
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.grid.setTabKeyNavigation(False)
        for each in table.rows:
            self._insert(self.grid.rowCount(), each)
        columns = [
            Column[Any]("Words with this row", itemgetter(0)),
            Column[Any]("Phones", lambda each: " ".join(each[1])),
        ]
        self.examples = Table("Words with this row", columns, empty="No word uses this row.")
        columns = [Column[Any]("To add", itemgetter(0), width=8), Column[Any]("Why", itemgetter(1))]
        self.offers = Table("Rows to add", columns, empty="Every letter has a row, and no group stands out.")
        self.status = label(wrap=True)
        ways = {"Add a row": ("Ins", lambda: self.add("")), "Remove the row": ("Ctrl+Del", self._remove)}
        self.addActions([action(self, text, do, key) for text, (key, do) in ways.items()])
        buttons = row(*(button(f"{text}  {key}", do) for text, (key, do) in ways.items()), None)
        hint = label("Enter or a double click adds the row.", "muted")
        sides = row(spacing=14)
        sides.addLayout(column(self.grid, buttons), 1)
        sides.addLayout(column(self.examples, self.offers, hint), 1)
        self.fill(label(_ABOUT, "muted", wrap=True), sides, self.status)
        self.addAction(action(self, "Save", self.accept, "Ctrl+S"))
        self.resize(1000, 640)
        self.grid.itemChanged.connect(lambda _: self._survey())
        self.grid.currentCellChanged.connect(lambda *_: self._show_examples())
        self.offers.opened.connect(lambda offer: self.add(offer[0]))
        self.grid.setCurrentCell(0, 1)
        self._survey()

    @classmethod
    def opened(cls, parent: QWidget, path: Path, words: Mapping[str, int]) -> "SpellingDialog | None":
        """None, after a message, if the file cannot be read."""
        try:
            dialog = cls(parent, path, words)
        except LexiTunerError as error:
            tell_error(parent, error)
            return None
        dialog.open()
        return dialog

    def table(self) -> SpellingTable:
        cells = [[self.grid.item(at, place) for place in range(_WORDS)] for at in range(self.grid.rowCount())]
        texts = [[cell.text().strip() if cell else "" for cell in own] for own in cells]
        others = [tuple(own[0].data(Qt.ItemDataRole.UserRole) or ()) if own[0] else () for own in cells]
        return SpellingTable(
            [Row(a, b, c, d, rest) for (a, b, c, d), rest in zip(texts, others, strict=True)], self._other_titles
        )

    def add(self, letters: str) -> None:
        self._insert(at := self.grid.currentRow() + 1, Row(letters, letters))
        self.grid.setFocus()
        self.grid.setCurrentCell(at, int(bool(letters)))
        self.grid.editItem(self.grid.currentItem())
        self._survey()

    def _remove(self) -> None:
        self.grid.removeRow(self.grid.currentRow())
        self._survey()

    def _insert(self, at: int, new: Row) -> None:
        items = [QTableWidgetItem(text) for text in (new.letters, new.sound, new.after, new.before, "")]
        items[0].setData(Qt.ItemDataRole.UserRole, list(new.others))
        items[_WORDS].setFlags(Qt.ItemFlag.ItemIsEnabled)
        with QSignalBlocker(self.grid):
            self.grid.insertRow(at)
            for place, item in enumerate(items):
                self.grid.setItem(at, place, item)

    def _survey(self) -> None:
        table, words = self.table(), self._words
        tasks().run(self, "survey", lambda _: (coverage(table, words), likely_groups(table, words)), self._show)

    def _show(self, found: tuple[Coverage, list[str]]) -> None:
        self._coverage, groups = found
        with QSignalBlocker(self.grid):
            for at, words in enumerate(self._coverage.examples):
                if item := self.grid.item(at, _WORDS):
                    item.setText(f"{len(words):,}")
        self.grid.viewport().update()
        uncovered = self._coverage.uncovered.items()
        offers = [
            (letter, f"No row covers it in {counted(len(own), 'word')}: {', '.join(own[:6])}")
            for letter, own in uncovered
        ]
        for group in groups:
            offers.append(
                (group, f"May be one sound: {', '.join([word for word in self._words if group in word][:5])}")
            )
        self.offers.set_rows(offers)
        self.status.setText(f"The table reads {self._coverage.covered:,} of {counted(len(self._words), 'word')}.")
        self._show_examples()

    def _show_examples(self) -> None:
        examples, at = self._coverage.examples, self.grid.currentRow()
        self.examples.set_rows(examples[at] if 0 <= at < len(examples) else [])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter belongs to the tables, and does not close the dialog."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def accept(self) -> None:
        self.agree.setFocus()  # which enters a cell that is being typed in
        try:
            write_table(self._path, self.table())
        except LexiTunerError as error:
            self.status.setText(f"{error.cause} {error.remedy}")
        else:
            super().accept()
