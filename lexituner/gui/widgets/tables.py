"""A table of any Python rows. Only the cells in view are ever worked out, so its length does not matter."""

from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from typing import Any, Generic, TypeAlias, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QHeaderView, QTableView

from lexituner.formats.tables import write_csv
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme
from lexituner.gui.widgets.columns import Column, in_order
from lexituner.gui.widgets.controls import EmptyState, action, tip
from lexituner.gui.widgets.dialogs import choose_destination
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.marked import spaced

Row = TypeVar("Row")
Index: TypeAlias = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole
_PADDING = 5


class _Model(QAbstractTableModel):
    def __init__(self, table: "Table[Any]") -> None:
        super().__init__(table)
        self._table = table

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._table.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._table.columns)

    @guarded
    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> str | None:
        if role not in (_ROLE.DisplayRole, _ROLE.AccessibleTextRole, _ROLE.ToolTipRole):
            return None
        row = self._table.rows[index.row()]
        text = str(self._table.columns[index.column()].cell(row))
        if role == _ROLE.ToolTipRole:
            return tip(f"{text}\n{self._table.explain(row)}".strip())
        return text

    @guarded
    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        """For screen readers."""
        return self._table.headings.headerData(section, orientation, role)


class Table(QTableView, Generic[Row]):
    """A click on a heading sorts up, then down, then not at all. The context menu exports CSV."""

    chosen = Signal(object)
    """The user moved to this row, or `step` did."""
    opened = Signal(object)
    """This row was double-clicked, or Enter was pressed on it."""

    def __init__(
        self,
        name: str,
        columns: Sequence[Column[Row]],
        *,
        empty: str = "Nothing to show.",
        explain: Callable[[Row], str] = lambda row: "",
    ) -> None:
        """`empty` is shown when there are no rows. `explain` adds to the tooltips of a row."""
        super().__init__()
        self.columns, self.explain = list(columns), explain
        self.rows: Sequence[Row] = []
        self._given: Sequence[Row] = []
        self.sorting: tuple[int, bool] | None = None
        self._quiet, self._position = False, -1
        self._empty, self.empty = empty, EmptyState(self.viewport())
        self._model = _Model(self)
        self.headings = QStandardItemModel(self)
        """A model of their own, so that new rows neither lay them out again nor have them call into Python."""
        self.setModel(self._model)
        self.horizontalHeader().setModel(self.headings)
        self.setAccessibleName(name)
        self.setFont(spaced(self.font()))
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(12)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.horizontalHeader().sectionClicked.connect(self.sort_by)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction(action(self, "Export table as CSV…", self.ask_export))
        self.activated.connect(lambda index: self.opened.emit(self.rows[index.row()]))
        self.empty.say(empty)
        self._show_headings()

    def set_rows(
        self, rows: Sequence[Row], *, empty: str = "", keep_place: bool = False, ordered: Sequence[Row] | None = None
    ) -> None:
        """Show these rows, with none selected. `empty` says, for this once, why there are none.

        Very many rows are better put `in_order` by the task that finds them, and passed also as `ordered`.
        """
        scrolled = self.verticalScrollBar().value() if keep_place else 0
        self._model.beginResetModel()
        self._position = -1
        self._given, self.rows = rows, in_order(rows, self.columns, self.sorting) if ordered is None else ordered
        self._model.endResetModel()
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)
        self.empty.say("" if len(rows) else empty or self._empty)

    def set_columns(self, columns: Sequence[Column[Row]]) -> None:
        self._model.beginResetModel()
        self._position = -1
        if len(columns) != len(self.columns):
            self.sorting = None
        self.columns = list(columns)
        self._model.endResetModel()
        self._show_headings()

    def _title(self, place: int) -> str:
        signs = {(place, False): " ▴", (place, True): " ▾"}
        return self.columns[place].title + signs.get(self.sorting or (-1, False), "")

    def _show_headings(self) -> None:
        self.headings.setColumnCount(len(self.columns))
        for place, column in enumerate(self.columns):
            heading = QStandardItem(self._title(place))
            heading.setTextAlignment(column.alignment)
            heading.setToolTip(tip(column.about or column.title))
            self.headings.setHorizontalHeaderItem(place, heading)
        self._fit_columns()

    def update_last_column(self) -> None:
        viewport = self.viewport()
        viewport.update(viewport.rect().adjusted(self.columnViewportPosition(len(self.columns) - 1), 0, 0, 0))

    def height_for(self, rows: int) -> int:
        return self.horizontalHeader().sizeHint().height() + rows * self.verticalHeader().defaultSectionSize()

    def position(self) -> int:
        """The selected row's place, or -1."""
        return self._position

    def current(self) -> Row | None:
        return self.rows[self.position()] if self.position() >= 0 else None

    def select(self, wanted: Callable[[Row], bool], *, scroll: bool = True) -> bool:
        """Select the first row that is wanted, or else none, without emitting `chosen`."""
        position = next((place for place, row in enumerate(self.rows) if wanted(row)), -1)
        self._quiet = True
        self.setAutoScroll(scroll)
        self.setCurrentIndex(self._model.index(position, 0))
        self.setAutoScroll(True)
        self._quiet = False
        if scroll and position >= 0:
            # The rows that come next stay in sight.
            self.scrollTo(self._model.index(min(position + 2, len(self.rows) - 1), 0))
            self.scrollTo(self.currentIndex())
        return position >= 0

    def step(self, by: int) -> None:
        if len(self.rows):
            self.setCurrentIndex(self._model.index(min(max(self.position() + by, 0), len(self.rows) - 1), 0))

    @guarded
    def selectionChanged(self, selected: Any, deselected: Any) -> None:
        self._position = -1 if selected.isEmpty() else selected.first().top()
        super().selectionChanged(selected, deselected)
        if not self._quiet and not selected.isEmpty():
            self.chosen.emit(self.rows[self._position])

    def keyboardSearch(self, search: str) -> None:
        """Letters are the window's commands, and do not jump between rows."""

    def sort_by(self, column: int) -> None:
        following = {(column, False): (column, True), (column, True): None}
        self._sort(following.get(self.sorting or (-1, False), (column, False)))

    def unsort(self) -> None:
        self._sort(None)

    def _sort(self, sorting: tuple[int, bool] | None) -> None:
        self.sorting, current = sorting, self.current()
        self._show_headings()
        self.set_rows(self._given, empty=self.empty.text())
        if current is not None:
            self.select(lambda row: row is current, scroll=False)

    @guarded
    def paintEvent(self, event: QPaintEvent) -> None:
        """All cells in one call into Python, where a delegate would take one or more for each."""
        damaged, height = event.rect(), self.verticalHeader().defaultSectionSize()
        if (first := self.rowAt(damaged.top())) < 0:
            return
        last = self.rowAt(damaged.bottom())
        places = range(first, len(self.rows) if last < 0 else last + 1)
        tops = dict(zip(places, count(self.rowViewportPosition(first), height)))
        shown, colours = [(self.rows[place], top) for place, top in tops.items()], theme().colours
        with QPainter(self.viewport()) as painter:
            if (top := tops.get(self._position)) is not None:
                painter.fillRect(0, top, self.viewport().width(), height, QColor(colours.selection))
                painter.fillRect(0, top, 2, height, QColor(colours.good if self.hasFocus() else colours.muted))
            painter.setPen(QColor(colours.text))
            for place, column in enumerate(self.columns):
                left, width = self.columnViewportPosition(place), self.columnWidth(place)
                if left <= damaged.right() and left + width > damaged.left():
                    column.draw(painter, shown, QRectF(left + _PADDING, 0, width - 2 * _PADDING, height))

    @guarded
    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.empty.setGeometry(self.viewport().rect())
        self._fit_columns()

    def _fit_columns(self) -> None:
        advance = self.fontMetrics().horizontalAdvance
        widths = [
            max(advance("0") * column.width, advance(self._title(place)) + 3) + 2 * _PADDING
            if column.width or column.number
            else 0
            for place, column in enumerate(self.columns)
        ]
        shares = sum(column.share for column, width in zip(self.columns, widths, strict=True) if not width)
        spare = self.viewport().width() - sum(widths)
        for place, (column, width) in enumerate(zip(self.columns, widths, strict=True)):
            self.setColumnWidth(place, width or int(spare * column.share / shares))

    def ask_export(self) -> None:
        if path := choose_destination(self, "Export table", self.accessibleName(), {".csv": "CSV"}):
            self.export(path)

    def export(self, path: Path) -> None:
        """Write the rows as they are sorted, in the background."""
        header = [column.title or column.about for column in self.columns]
        values = [column.exported(self.rows) for column in self.columns]

        def write(_: object) -> None:
            write_csv(path, header, zip(*values, strict=True))

        tasks().run(self, f"export {path}", write, lambda _: None, title="Exporting")
