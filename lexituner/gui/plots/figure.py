"""The base of every plot: themed axes with labels, values under the mouse, and export."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPolygonF, QResizeEvent, QTransform
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsObject, QGraphicsView

from lexituner.arrays import FloatArray
from lexituner.formats.files import write_atomically
from lexituner.gui.theme import theme
from lexituner.gui.widgets.controls import EmptyState, action, label
from lexituner.gui.widgets.dialogs import choose_destination
from lexituner.gui.widgets.guard import guarded

Hover: TypeAlias = Callable[[float, float], str]
Click: TypeAlias = Callable[[float, float], object]
Draw: TypeAlias = Callable[[QPainter, QTransform, QRectF], None]

pg.setConfigOptions(imageAxisOrder="row-major")


class Figure(pg.GraphicsLayoutWidget):
    """One or more plots, one above another. A subclass draws in `redraw`, which a change of theme calls again."""

    def __init__(self, name: str, *, empty: str = "") -> None:
        """`empty` covers the figure until `self.empty.say("")`."""
        super().__init__()
        self.plots: dict[pg.PlotItem, tuple[Hover | None, Click | None]] = {}
        self.empty = EmptyState(self)
        self.empty.say(empty)
        self.readout = label(role="readout")
        self.readout.setParent(self)
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout.hide()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setBackground(theme().colours.base)
        self.ci.setContentsMargins(2, 6, 8, 2)
        self.ci.setSpacing(4)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction(action(self, "Export plot as PNG or SVG…", self.ask_export))
        self.scene().sigMouseClicked.connect(self._clicked)
        theme().changed.connect(self._restyle)

    def add_plot(
        self, *, x: str, y: str, hover: Hover | None = None, click: Click | None = None, stretch: int = 1
    ) -> pg.PlotItem:
        """`x` and `y` label the axes, with their units. `hover` words the values at a point of the data."""
        plot = self._still_plot(len(self.plots))
        self.ci.layout.setRowStretchFactor(len(self.plots), stretch)
        self.plots[plot] = hover, click
        for side, text in (("bottom", x), ("left", y)):
            plot.getAxis(side).setStyle(maxTickLevel=1, tickLength=3)
            plot.getAxis(side).setLabel(text)
        colour_axes(plot)
        return plot

    def _still_plot(self, row: int) -> pg.PlotItem:
        """One that neither the mouse nor pyqtgraph rescales."""
        plot = self.ci.addPlot(row=row, col=0, enableMenu=False)
        # pyqtgraph makes these for a menu that is never shown. With no parent they are left to the cycle collector.
        plot.ctrlMenu.setParent(self, plot.ctrlMenu.windowFlags())
        plot.stateGroup.setParent(self)
        plot.hideButtons()
        plot.setMouseEnabled(False, False)
        for side in plot.axes:
            plot.getAxis(side).enableAutoSIPrefix(False)
        return plot

    def redraw(self) -> None:
        """Draw again whatever holds a colour of the theme."""

    def _restyle(self) -> None:
        self.setBackground(theme().colours.base)
        for plot in self.plots:
            colour_axes(plot)
        self.redraw()

    def data_at(self, point: QPointF) -> tuple[pg.PlotItem, float, float] | None:
        """The plot under a point of the scene, and the point in its data."""
        for plot in self.plots:
            if plot.isVisible() and plot.vb.sceneBoundingRect().contains(point):
                data = plot.vb.mapSceneToView(point)
                return plot, data.x(), data.y()
        return None

    def point_of(self, plot: pg.PlotItem, x: float, y: float) -> QPoint:
        """Where a point of the data lies in this widget."""
        return self.mapFromScene(plot.vb.mapViewToScene(QPointF(x, y)))

    def _clicked(self, event: Any) -> None:
        found = self.data_at(event.scenePos())
        if found and event.button() == Qt.MouseButton.LeftButton and (click := self.plots[found[0]][1]):
            click(*found[1:])

    @guarded
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        point = event.position().toPoint()
        found = self.data_at(self.mapToScene(point))
        text = hover(*found[1:]) if found and (hover := self.plots[found[0]][0]) else ""
        self.readout.setText(text)
        self.readout.adjustSize()
        width, height = self.readout.width(), self.readout.height()
        left = point.x() + 14 if point.x() + 14 + width < self.width() else max(point.x() - 8 - width, 0)
        self.readout.move(left, max(min(point.y() + 14, self.height() - height), 0))
        self.readout.setVisible(bool(text))

    @guarded
    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.readout.hide()

    @guarded
    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        # pyqtgraph also calls this, without an event, while the widget is still being made.
        if event:
            self.empty.setGeometry(self.rect())

    def ask_export(self) -> None:
        kinds = {".png": "PNG image", ".svg": "SVG drawing"}
        if path := choose_destination(self, "Export plot", self.accessibleName(), kinds):
            self.export(path)

    def export(self, path: Path) -> None:
        """As SVG if the name ends so, and otherwise as PNG at twice the size on screen."""
        area, data = self.viewport().rect(), QBuffer()
        data.open(QBuffer.OpenModeFlag.WriteOnly)
        if path.suffix.lower() == ".svg":
            drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
            drawing.setOutputDevice(data)
            drawing.setResolution(self.logicalDpiX())
            drawing.setSize(area.size())
            drawing.setViewBox(area)
            self._draw_on(drawing)
        else:
            image = QImage(area.size() * 2, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(2)
            self._draw_on(image)
            image.save(data, "PNG")  # type: ignore[call-overload]
        write_atomically(path, bytes(data.data().data()))

    def _draw_on(self, device: QImage | QSvgGenerator) -> None:
        self.scene().prepareForPaint()
        with QPainter(device) as painter:
            QGraphicsView.render(self, painter, QRectF(self.viewport().rect()), self.viewport().rect())


def colour_axes(plot: pg.PlotItem) -> None:
    for side in ("bottom", "left"):
        plot.getAxis(side).setPen(theme().colours.line)
        plot.getAxis(side).setTextPen(theme().colours.muted)


def polygon(x: FloatArray, y: FloatArray) -> QPolygonF:
    """pyqtgraph's own function fails where there are no points."""
    return pg.functions.arrayToQPolygonF(x, y) if len(x) else QPolygonF()


class Sketch(QGraphicsObject):
    """Free drawing on a plot, in pixels: far quicker than an item for each label and line.

    `draw` gets a painter, the transform from data to pixels, and the plot's area. Call `update()` when it would differ.
    """

    def __init__(self, plot: pg.PlotItem, draw: Draw) -> None:
        super().__init__(plot.vb)
        self._box, self._draw = plot.vb, draw
        self._box.sigResized.connect(lambda _: self.prepareGeometryChange())
        self._box.sigRangeChanged.connect(lambda *_: self.update())

    def boundingRect(self) -> QRectF:
        return self._box.rect()

    @guarded
    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        painter.save()
        try:
            self._draw(painter, self._box.childTransform(), self._box.rect())
        finally:
            painter.restore()
