"""Dots that can be pointed at and clicked, however many there are."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from lexituner.arrays import BoolArray, FloatArray, IntArray
from lexituner.gui.plots.figure import Figure, Sketch, polygon
from lexituner.gui.theme import theme, tint

_REACH = 9
"""Pixels from a dot within which the mouse means it."""
_MOST_ROUND = 8000
_DIAMOND = np.array([(0, -3.5), (3.5, 0), (0, 3.5), (-3.5, 0)])


class Scatter:
    """A plot of a figure. Marked points are diamonds, and the chosen one is ringed. Points are known by their place."""

    def __init__(
        self, figure: Figure, describe: Callable[[int], str], picked: Callable[[int], object], *, stretch: int = 1
    ) -> None:
        self.points, self._marked = np.zeros((0, 2)), np.zeros(0, bool)
        self._chosen: int | None = None
        self._groups: IntArray | None = None
        self._picked = picked

        def hover(x: float, y: float) -> str:
            return "" if (place := self._near(x, y)) is None else describe(place)

        self.plot = figure.add_plot(x="", y="", hover=hover, click=self._click, stretch=stretch)
        self._sketch, self._marks = Sketch(self.plot, self._draw), Sketch(self.plot, self._draw_marks)
        for sketch in (self._sketch, self._marks):
            sketch.setCacheMode(Sketch.CacheMode.DeviceCoordinateCache)
        self._ring = Sketch(self.plot, self._draw_ring)

    def show(self, x: FloatArray, y: FloatArray, marked: BoolArray, groups: IntArray | None = None) -> None:
        """Each of the `groups` has a colour."""
        self.points, self._marked, self._groups = np.column_stack([x, y]), marked, groups
        self.choose(None)
        self.redraw()

    def mark(self, marked: BoolArray) -> None:
        if not np.array_equal(marked, self._marked):
            self._marked = marked
            self._marks.update()

    def redraw(self) -> None:
        self._sketch.update()
        self._marks.update()

    def choose(self, place: int | None) -> None:
        self._chosen = place
        self._ring.update()

    def _pixels(self, points: FloatArray) -> FloatArray:
        to_pixels = self.plot.vb.childTransform()
        return points * (to_pixels.m11(), to_pixels.m22()) + (to_pixels.dx(), to_pixels.dy())

    def _near(self, x: float, y: float) -> int | None:
        apart = np.hypot(*(self._pixels(self.points) - self._pixels(np.array([x, y]))).T)
        return int(apart.argmin()) if len(apart) and apart.min() <= _REACH else None

    def _click(self, x: float, y: float) -> None:
        if (place := self._near(x, y)) is not None:
            self._picked(place)

    def _draw(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        pixels = self._pixels(self.points)
        shown = _one_to_a_cell(pixels, area)
        size, opacity = (5, 0.55) if len(shown) <= 1000 else (3, 0.35) if len(shown) <= _MOST_ROUND else (2, 0.4)
        # Round dots take many times longer to draw.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, size > 2)
        cap = Qt.PenCapStyle.RoundCap if size > 2 else Qt.PenCapStyle.SquareCap
        groups = np.zeros(len(shown), int) if self._groups is None else self._groups[shown]
        for group in np.unique(groups).tolist():
            painter.setPen(
                QPen(tint(theme().colours.good if self._groups is None else colour_of(group), opacity), size, c=cap)
            )
            painter.drawPoints(polygon(*pixels[shown[groups == group]].T))

    def _draw_marks(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        colours, marked = theme().colours, self._pixels(self.points[self._marked])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(colours.bad, 0.75))
        diamond = polygon(*_DIAMOND.T)
        for x, y in marked[_one_to_a_cell(marked, area)].tolist():
            painter.drawConvexPolygon(diamond.translated(x, y))

    def _draw_ring(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        if self._chosen is not None:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme().colours.text), 1.5))
            painter.drawEllipse(to_pixels.map(QPointF(*self.points[self._chosen])), 7, 7)


def colour_of(group: int) -> str:
    series = theme().colours.series
    return series[group % len(series)]


def _one_to_a_cell(pixels: FloatArray, area: QRectF) -> IntArray:
    """The places of the dots in view; of those that would lie on top of one another, just one."""
    owners = np.full((int(area.width()) // 2 + 1, int(area.height()) // 2 + 1), -1)
    inside = np.flatnonzero(((pixels >= 0) & (pixels < 2 * np.array(owners.shape))).all(axis=1))
    owners[tuple((pixels[inside] // 2).astype(int).T)] = inside
    return owners[owners >= 0]
