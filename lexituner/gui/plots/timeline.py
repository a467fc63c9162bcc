"""Lanes on one time axis, with a selection, a playing cursor, and Praat's ways of zooming."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QTransform, QWheelEvent
from PySide6.QtWidgets import QFrame, QGraphicsSimpleTextItem

from lexituner.corpus.alignment import Recording
from lexituner.gui.plots.figure import Click, Figure, Hover, Sketch, colour_axes
from lexituner.gui.sound.player import Clip, Player
from lexituner.gui.theme import theme, tint
from lexituner.gui.widgets.guard import guarded

_SHORTEST = 0.02
_AXIS_WIDTH = 50
_AXIS_ROW = 20
_DRAG_PIXELS = 5


class Timeline(Figure):
    """Dragging selects, the wheel scrolls, and Ctrl with the wheel zooms. Times are seconds in `recording`."""

    moved = Signal()
    """The recording or the span in view has changed."""

    def __init__(self, name: str, player: Player, *, empty: str = "") -> None:
        super().__init__(name, empty=empty)
        self.player = player
        self.recording: Recording | None = None
        self.span = (0.0, 1.0)
        self.selection: tuple[float, float] | None = None
        self._pressed: QPointF | None = None
        self.playhead = QFrame(self)
        self.playhead.setProperty("role", "cursor")
        self.playhead.hide()
        player.moved.connect(self._follow)
        self._axis = self._still_plot(_AXIS_ROW)
        self._axis.setFixedHeight(self.fontMetrics().height() + 8)
        self._axis.getAxis("left").setWidth(_AXIS_WIDTH)
        self._axis.getAxis("left").setTicks([])
        self._axis.getAxis("bottom").setStyle(maxTickLevel=1, maxTextLevel=0, tickLength=3, hideOverlappingLabels=True)
        self._unit = QGraphicsSimpleTextItem("Time (s)", self._axis)
        self._unit.setPos(0, 6)
        self._colour_axis()
        theme().changed.connect(self._colour_axis)

    def _colour_axis(self) -> None:
        colour_axes(self._axis)
        self._unit.setBrush(QColor(theme().colours.muted))

    def add_lane(
        self, y: str, *, hover: Hover | None = None, click: Click | None = None, stretch: int = 1
    ) -> pg.PlotItem:
        """A plot under the others. The time axis stays below them all."""
        lane = self.add_plot(x="", y=y, hover=hover, click=click, stretch=stretch)
        lane.hideAxis("bottom")
        lane.setPreferredHeight(0)
        lane.getAxis("left").setWidth(_AXIS_WIDTH)
        lane.disableAutoRange()
        lane.setRange(xRange=self.span, yRange=(0, 1), padding=0)
        Sketch(lane, self._draw_selection).setZValue(10)
        return lane

    def show_recording(self, recording: Recording, start: float, end: float) -> None:
        self.recording = recording
        self.show_span(start, end)
        self.select(None)
        self.empty.say("")

    def show_span(self, start: float, end: float) -> None:
        """As much of this span as the recording has room for."""
        if self.recording is None:
            return
        length = max(min(end - start, self.recording.duration), _SHORTEST)
        start = max(min(start, self.recording.duration - length), 0.0)
        self.span = start, start + length
        for lane in (*self.plots, self._axis):
            lane.setXRange(*self.span, padding=0)
        self.moved.emit()

    def zoom(self, factor: float, about: float | None = None) -> None:
        """Show `factor` times as many seconds."""
        start, end = self.span
        about = (start + end) / 2 if about is None else about
        factor = max(factor, _SHORTEST / (end - start))
        self.show_span(about - (about - start) * factor, about + (end - about) * factor)

    def zoom_to_selection(self) -> None:
        if self.selection:
            self.show_span(*self.selection)

    def zoom_to_all(self) -> None:
        if self.recording:
            self.show_span(0.0, self.recording.duration)

    def scroll_by(self, share: float) -> None:
        """Move on by this share of what is in view."""
        start, end = self.span
        self.show_span(start + share * (end - start), end + share * (end - start))

    def select(self, span: tuple[float, float] | None) -> None:
        self.selection = span
        self.viewport().update()

    def play(self) -> None:
        """The selection, or else what is in view."""
        if self.recording:
            self.player.play([Clip(self.recording, *(self.selection or self.span))])

    def time_at(self, point: QPointF) -> float:
        time = next(iter(self.plots)).vb.mapSceneToView(self.mapToScene(point.toPoint())).x()
        return min(max(time, self.span[0]), self.span[1])

    @guarded
    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed = event.position()
            self.select(None)
        super().mousePressEvent(event)

    @guarded
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self._pressed is not None and abs(event.position().x() - self._pressed.x()) >= _DRAG_PIXELS:
            start, end = sorted([self.time_at(self._pressed), self.time_at(event.position())])
            self.select((start, end) if end > start else None)

    @guarded
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pressed = None
        super().mouseReleaseEvent(event)

    @guarded
    def wheelEvent(self, event: QWheelEvent) -> None:
        notches = (event.angleDelta().y() or event.angleDelta().x()) / 120
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(0.8**notches, self.time_at(event.position()))
        else:
            self.scroll_by(-0.1 * notches)

    def _draw_selection(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        if self.selection:
            left, right = (to_pixels.map(QPointF(time, 0)).x() for time in self.selection)
            painter.fillRect(QRectF(left, 0, right - left, area.height()) & area, tint(theme().colours.good, 0.17))

    def _follow(self, recording: Recording | None, time: float) -> None:
        heard = recording is not None and recording == self.recording and self.span[0] <= time <= self.span[1]
        if heard:
            lanes = list(self.plots)
            top, bottom = lanes[0].vb.sceneBoundingRect().top(), lanes[-1].vb.sceneBoundingRect().bottom()
            self.playhead.setGeometry(self.point_of(lanes[0], time, 0).x(), int(top), 2, int(bottom - top))
        self.playhead.setVisible(heard)
