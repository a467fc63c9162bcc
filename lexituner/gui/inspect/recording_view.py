"""One recording's lanes, in whose tiers the boundaries can be moved."""

from bisect import bisect_left, bisect_right

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen, QTransform

from lexituner.corpus.pins import SAME_TIME, Boundaries
from lexituner.gui.inspect.lanes import PosteriorgramLane, TierLane
from lexituner.gui.plots.figure import Sketch
from lexituner.gui.plots.sound_lanes import SoundLanes
from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.sound.player import Player
from lexituner.gui.theme import theme
from lexituner.gui.widgets.controls import delayed
from lexituner.gui.widgets.guard import guarded
from lexituner.review.tiers import Tier

_REACH, _LEAST_DRAG = 4, 2
"""Pixels: within which a boundary is caught, and by which it must go to count as moved."""
_SETTLED_MS = 500
"""Nudges that follow each other within so long make one edit."""


class RecordingView(Timeline):
    picked = Signal(object)
    """This Span of a tier was clicked."""
    placed = Signal(float, object)
    """The boundary at this time is to be pinned at that one, or with None unpinned."""

    def __init__(self, player: Player) -> None:
        super().__init__("Recording", player, empty="Choose a recording.")
        self.sound = SoundLanes(self, stretch=(2, 5))
        self.posteriorgram = PosteriorgramLane(self, stretch=17)
        self.other = TierLane(self, "other", lambda span: self.select((span.start, span.end)))
        """The phones of the alignments that are being compared."""
        self.phones, self.words = (TierLane(self, noun, self.picked.emit) for noun in ("phone", "word"))
        self.boundaries: Boundaries | None = None
        self.chosen: float | None = None
        """The boundary that keys and the mouse move, where it was last placed."""
        self.moving_to: float | None = None
        self._edges: list[float] = []
        self._room, self._grabbed = (0.0, 0.0), QPointF()
        self._settle = delayed(self, _SETTLED_MS, self.finish)
        self.moved.connect(self.readout.hide)
        line = self.fontMetrics().height()
        self.sound.waveform.setMinimumHeight(2 * line + 2)
        self.sound.spectrogram.setMinimumHeight(3.5 * line)
        self.other.plot.getAxis("left").setTicks([[]])
        self.show_other(None)
        for tier in (self.phones, self.words):
            tier.plot.getAxis("left").setTicks([[]])
            tier.plot.setFixedHeight(2 * line + 6)
            Sketch(tier.plot, self._draw_pins).setZValue(11)
        for lane in self.plots:
            Sketch(lane, self._draw_chosen).setZValue(12)
        # The time axis too, or it would no longer agree with the lanes.
        for plot in self.ci.items:
            plot.getAxis("left").setWidth(4 * line)

    def redraw(self) -> None:
        self.posteriorgram.recolour()

    def show_other(self, tier: Tier | None, measure: str = "") -> None:
        self.other.show(tier, measure)
        self.other.plot.setVisible(tier is not None)
        self.other.plot.setFixedHeight(2 * self.fontMetrics().height() + 6 if tier else 0)

    def show_boundaries(self, boundaries: Boundaries | None) -> None:
        self.boundaries = boundaries
        self._edges = (
            sorted({edge for phone in boundaries.alignment.phones for edge in phone[:2]}) if boundaries else []
        )
        if boundaries is None:
            self._settle.stop()
            self.chosen = self.moving_to = None
        elif self.chosen is not None and self.moving_to is None and self._edges:
            self.chosen = boundaries.nearest(self.chosen)
            self._room = boundaries.room(self.chosen)
        self.viewport().update()

    def choose_boundary(self, time: float | None) -> None:
        self.finish()
        self.chosen = time
        if time is not None and self.boundaries:
            self._room = self.boundaries.room(time)
            if not self.span[0] < time < self.span[1]:
                half = (self.span[1] - self.span[0]) / 2
                self.show_span(time - half, time + half)
        self.viewport().update()

    def step_boundary(self, by: int) -> None:
        """The first step goes to an edge of the selection, or to the middle of the view."""
        if not self._edges:
            return
        if self.chosen is None:
            place = bisect_left(
                self._edges, (self.selection[by > 0] if self.selection else sum(self.span) / 2) - SAME_TIME
            )
        elif by > 0:
            place = bisect_right(self._edges, self.chosen + SAME_TIME)
        else:
            place = bisect_left(self._edges, self.chosen - SAME_TIME) - 1
        self.choose_boundary(self._edges[min(max(place, 0), len(self._edges) - 1)])

    def nudge(self, seconds: float) -> None:
        if self.chosen is None:
            self.step_boundary(1 if seconds > 0 else -1)
        if self.chosen is not None:
            self._move_to((self.chosen if self.moving_to is None else self.moving_to) + seconds)
            self._settle.start()

    def unpin(self) -> None:
        self.finish()
        if self.chosen is not None:
            self.placed.emit(self.chosen, None)

    def _move_to(self, time: float) -> None:
        self.moving_to = min(max(round(time, 3), self._room[0]), self._room[1])
        self.viewport().update()

    def finish(self) -> None:
        """Make the edit of a drag, or of the nudges so far."""
        self._settle.stop()
        was, to, self.moving_to = self.chosen, self.moving_to, None
        if was is not None and to is not None and abs(to - was) > SAME_TIME:
            self.chosen = to
            self.placed.emit(was, to)

    def _boundary_under(self, point: QPointF) -> float | None:
        """Only in a tier, and only one that is drawn there apart from the others."""
        for lane in (self.phones, self.words):
            if (
                lane.tier
                and self.boundaries
                and lane.plot.vb.sceneBoundingRect().contains(self.mapToScene(point.toPoint()))
            ):
                reach, time = _REACH * (self.span[1] - self.span[0]) / lane.plot.vb.width(), self.time_at(point)
                shown = lane.tier.within(time - reach, time + reach)
                near = {
                    round(e, 4)
                    for e in (*lane.tier.starts[shown].tolist(), *lane.tier.ends[shown].tolist())
                    if abs(e - time) <= reach
                }
                return min(near, key=lambda edge: abs(edge - time)) if 0 < len(near) < 3 else None
        return None

    @guarded
    def mousePressEvent(self, event: QMouseEvent) -> None:
        time = self._boundary_under(event.position()) if event.button() == Qt.MouseButton.LeftButton else None
        self.choose_boundary(time)
        if time is None:
            super().mousePressEvent(event)
        else:
            self._grabbed = event.position()

    @guarded
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grabbed.isNull():
            super().mouseMoveEvent(event)
            is_over = not event.buttons() and self._boundary_under(event.position()) is not None
            self.viewport().setCursor(Qt.CursorShape.SplitHCursor if is_over else Qt.CursorShape.ArrowCursor)
        elif self.moving_to is not None or abs(event.position().x() - self._grabbed.x()) >= _LEAST_DRAG:
            self._move_to(self.time_at(event.position()))

    @guarded
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grabbed.isNull():
            super().mouseReleaseEvent(event)
        else:
            self._grabbed = QPointF()
            self.finish()

    def _draw_pins(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        """A line with a head."""
        colour = QColor(theme().colours.text)
        painter.setPen(QPen(colour, 2))
        painter.setBrush(colour)
        for time in self.boundaries.pinned_times if self.boundaries else ():
            if self.span[0] <= time <= self.span[1]:
                x = to_pixels.map(QPointF(time, 0)).x()
                painter.drawLine(QLineF(x, 0, x, area.height()))
                painter.drawEllipse(QPointF(x, 4), 3, 3)

    def _draw_chosen(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        time = self.chosen if self.moving_to is None else self.moving_to
        if time is not None and self.span[0] <= time <= self.span[1]:
            x = to_pixels.map(QPointF(time, 0)).x()
            painter.setPen(QPen(QColor(theme().colours.bad), 2, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(x, 0, x, area.height()))
