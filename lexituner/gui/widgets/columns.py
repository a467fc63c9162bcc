"""A column of a table: how a row's value in it is shown, sorted and exported."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from lexituner.gui.jobs import qt_object_in
from lexituner.gui.widgets.marked import Marked, draw_marked
from lexituner.wording import figure

Row = TypeVar("Row")
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter
_UNCLIPPED = _RIGHT | Qt.TextFlag.TextDontClip


@dataclass(frozen=True)
class Column(Generic[Row]):
    """`value` gives text, a number or None, and is what is sorted and exported.

    `number` is a format such as ".2f", and aligns the column to the right. `show` draws something else in place of
    the value. `width` is in digits; columns without one share the spare room in proportion to `share`.
    """

    title: str
    value: Callable[[Row], Any]
    number: str = ""
    width: int = 0
    share: float = 1.0
    show: Callable[[Row], Marked | str] | None = None
    about: str = ""

    def cell(self, row: Row) -> Marked | str:
        if self.show:
            return self.show(row)
        value = self.value(row)
        if _is_blank(value):
            return ""
        return figure(value, self.number) if self.number else str(value)

    @property
    def alignment(self) -> Qt.AlignmentFlag:
        return _RIGHT if self.number else _LEFT

    def exported(self, rows: Sequence[Row]) -> Iterable[Any]:
        """The rows' values, for a worker to write. Those that come from a widget are taken at once."""
        value_of = self.value
        values = ("" if _is_blank(value := value_of(row)) else value for row in rows)
        return values if qt_object_in(value_of) is None else list(values)

    def in_order(self, rows: Sequence[Row], *, descending: bool) -> list[Row]:
        """With blank cells last in either direction."""
        keys = [value.casefold() if isinstance(value, str) else value for value in map(self.value, rows)]
        filled = [place for place, key in enumerate(keys) if not _is_blank(key)]
        filled.sort(key=keys.__getitem__, reverse=descending)
        if len(filled) < len(keys):
            filled += [place for place, key in enumerate(keys) if _is_blank(key)]
        return [rows[place] for place in filled]

    def draw(self, painter: QPainter, rows: Iterable[tuple[Row, int]], area: QRectF) -> None:
        """Each row comes with the top to which `area` is moved for it."""
        font, metrics, width = painter.font(), painter.fontMetrics(), int(area.width())
        for row, top in rows:
            area.moveTop(top)
            if isinstance(cell := self.cell(row), Marked):
                draw_marked(painter, area, cell, font, right=bool(self.number))
            elif cell and self.number:
                # A number may run into the padding, but is never cut short.
                painter.drawText(area, _UNCLIPPED, cell)
            elif cell:
                fitting = metrics.elidedText(cell.replace("\n", " "), Qt.TextElideMode.ElideRight, width)
                painter.drawText(area, _LEFT, fitting)


def in_order(rows: Sequence[Row], columns: Sequence[Column[Row]], sorting: tuple[int, bool] | None) -> Sequence[Row]:
    """`sorting` is the place of the column to sort by, and whether downwards."""
    return columns[sorting[0]].in_order(rows, descending=sorting[1]) if sorting else rows


def _is_blank(value: Any) -> bool:
    return value is None or value != value
