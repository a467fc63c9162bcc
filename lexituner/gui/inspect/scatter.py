"""Dots that can be pointed at and clicked, however many there are."""

from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from lexituner.arrays import BoolArray, FloatArray
from lexituner.gui.plots.figure import Figure, Sketch
from lexituner.gui.theme import theme, tint

_REACH = 9
"""Pixels from a dot within which the mouse means it."""
_DIAMOND = np.array([(0, -3.5), (3.5, 0), (0, 3.5), (-3.5, 0)])


class Scatter:
    """A plot of a figure. Marked points are diamonds, and the chosen one is ringed. Points are known by their place."""

    def __init__(
        self, figure: Figure, describe: Callable[[int], str], picked: Callable[[int], object], *, stretch: int = 1
    ) -> None:
        self.points, self._marked = np.zeros((0, 2)), np.zeros(0, bool)
        self._chosen: int | None = None
        self._picked = picked

        def hover(x: float, y: float) -> str:
            return "" if (place := self._near(x, y)) is None else describe(place)

        self.plot = figure.add_plot(x="", y="", hover=hover, click=self._click, stretch=stretch)
        self._sketch = Sketch(self.plot, self._draw)
        self._sketch.setCacheMode(Sketch.CacheMode.DeviceCoordinateCache)
        self._ring = Sketch(self.plot, self._draw_ring)

    def show(self, x: FloatArray, y: FloatArray, marked: BoolArray) -> None:
        self.points, self._marked = np.column_stack([x, y]), marked
        self.choose(None)
        self.redraw()

    def redraw(self) -> None:
        self._sketch.update()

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
        colours, pixels = theme().colours, self._pixels(self.points)
        plain, marked = (_one_to_a_cell(pixels[chosen]) for chosen in (~self._marked, self._marked))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        size, opacity = (3, 0.35) if len(plain) > 1000 else (5, 0.55)
        painter.setPen(QPen(tint(colours.good, opacity), size, c=Qt.PenCapStyle.RoundCap))
        if len(plain):
            painter.drawPoints(pg.functions.arrayToQPolygonF(*plain.T))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(colours.bad, 0.75))
        diamond = pg.functions.arrayToQPolygonF(*_DIAMOND.T)
        for x, y in marked.tolist():
            painter.drawConvexPolygon(diamond.translated(x, y))

    def _draw_ring(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        if self._chosen is not None:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme().colours.text), 1.5))
            painter.drawEllipse(to_pixels.map(QPointF(*self.points[self._chosen])), 7, 7)


def _one_to_a_cell(pixels: FloatArray) -> FloatArray:
    """Of the dots that would lie on top of one another, the first."""
    cells = (pixels // 2).astype(np.int64)
    return pixels[np.unique(cells[:, 0] * (1 << 20) + cells[:, 1], return_index=True)[1]]
