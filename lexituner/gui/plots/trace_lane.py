"""Williams and Renals's plot: posteriors over time, under the phones of one pronunciation and their confidence."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QTransform

from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import Interval
from lexituner.gui.plots.figure import Sketch, polygon
from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.theme import theme, tint
from lexituner.gui.widgets.marked import Marked, Tone, draw_marked, has_sign_below, shrunk
from lexituner.wording import figure

_CENTRE = Qt.AlignmentFlag.AlignCenter
_VISIBLE = 0.2
"""A competing phone that never reaches this probability is not drawn."""
_NAMED = 0.3


@dataclass(frozen=True)
class AlignedPhone:
    """`trace` names its curve. `tone` is "outlying" or "new" for a phone to be marked."""

    interval: Interval
    trace: str
    confidence: float | None
    tone: Tone = "plain"


@dataclass(frozen=True)
class Traces:
    """`hues` gives a sound its place among the theme's colours, so that lanes can agree on them.

    `beside` has the word before and the word after, or "".
    """

    caption: Marked
    measure: str
    phones: Sequence[AlignedPhone]
    times: FloatArray
    curves: Mapping[str, FloatArray]
    hues: Mapping[str, int]
    beside: tuple[str, str] = ("", "")

    def colour(self, name: str) -> str:
        colours = theme().colours
        return colours.series[self.hues[name] % len(colours.series)] if name in self.hues else colours.muted


class TraceLane:
    """A pronunciation's own phones are solid and filled, and their competitors dashed. A click on a phone plays it."""

    def __init__(self, timeline: Timeline, *, stretch: int = 5) -> None:
        self.traces: Traces | None = None
        self.message = ""
        self._timeline = timeline
        self._line = timeline.fontMetrics().height()
        self.plot = timeline.add_lane("Posterior", hover=self._values_at, click=self._play_at, stretch=stretch)
        self.plot.getAxis("left").setTicks([[(0, "0"), (1, "1")]])
        self.plot.vb.sigResized.connect(self._leave_room)
        self._sketch = Sketch(self.plot, self._draw)

    def show(self, traces: Traces | None, message: str = "") -> None:
        """`message` stands in place of traces."""
        self.traces, self.message = traces, message
        self._sketch.update()

    def _leave_room(self) -> None:
        """Above the curves stand the caption, the phones and their confidence."""
        height = self.plot.vb.height()
        self.plot.setYRange(-0.02, height / max(height - 3 * self._line - 6, 10), padding=0)

    def _phone_at(self, time: float) -> AlignedPhone | None:
        phones = self.traces.phones if self.traces else ()
        return next((phone for phone in phones if phone.interval.start <= time < phone.interval.end), None)

    def _play_at(self, time: float, _: float) -> None:
        if phone := self._phone_at(time):
            self._timeline.select(phone.interval[:2])
            self._timeline.play()

    def _values_at(self, time: float, _: float) -> str:
        lines = [f"{time:.3f} s"]
        if self.traces and (phone := self._phone_at(time)):
            start, end, name = phone.interval
            confidence = "" if phone.confidence is None else f", {self.traces.measure} {figure(phone.confidence)}"
            lines.append(f"{name}: {(end - start) * 1000:.0f} ms{confidence}")
        if self.traces and len(times := self.traces.times) and times[0] <= time <= times[-1]:
            frame = np.abs(times - time).argmin()
            likeliest = sorted(((curve[frame], name) for name, curve in self.traces.curves.items()), reverse=True)
            lines += [f"P({name}) = {value:.2f}" for value, name in likeliest[:3] if value >= 0.01]
        return "\n".join(lines)

    def _draw(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        painter.setPen(QColor(theme().colours.muted))
        if self.traces is None:
            painter.drawText(area, _CENTRE | Qt.TextFlag.TextWordWrap, self.message)
            return
        draw_marked(painter, QRectF(4, 0, area.width() - 8, self._line), self.traces.caption, painter.font())
        self._draw_phones(painter, to_pixels, area, self.traces)
        self._draw_curves(painter, to_pixels, self.traces)

    def _draw_phones(self, painter: QPainter, to_pixels: QTransform, area: QRectF, traces: Traces) -> None:
        colours, boxes = theme().colours, []
        for phone in traces.phones:
            left, right = (round(to_pixels.map(QPointF(time, 0)).x()) for time in phone.interval[:2])
            box = QRectF(left, self._line + 2, right - left, 2 * self._line)
            mark = {"outlying": colours.bad, "new": colours.good}.get(phone.tone)
            painter.fillRect(box, tint(mark, 0.2) if mark else QColor(colours.window))
            painter.fillRect(QRectF(left, box.bottom() - 1, box.width(), 2), QColor(traces.colour(phone.trace)))
            boxes.append((phone, box, mark))
        edges = {edge for _, box, _ in boxes for edge in (box.left(), box.right())}
        painter.setPen(tint(colours.muted, 0.5))
        painter.drawLines([QLineF(edge, self._line + 2, edge, area.bottom()) for edge in edges])
        plain = painter.font()
        for phone, box, mark in boxes:
            bold = QFont(plain)
            bold.setBold(True)
            bold.setUnderline(bool(mark) and not has_sign_below(phone.interval.label))
            painter.setPen(QColor(mark or colours.text))
            _write(painter, box.adjusted(0, 0, 0, -self._line), [phone.interval.label], bold)
            if phone.confidence is not None:
                painter.setPen(QColor(mark or colours.muted))
                figures = [figure(phone.confidence, form) for form in (".2f", ".1f", ".0f")]
                _write(painter, box.adjusted(0, self._line, 0, 0), figures, plain)
        painter.setFont(plain)
        if edges:
            before = QRectF(QPointF(area.left() + 2, self._line + 2), QPointF(min(edges) - 5, 2 * self._line + 2))
            after = QRectF(QPointF(max(edges) + 5, before.top()), QPointF(area.right() - 2, before.bottom()))
            self._draw_beside(
                painter, before, traces.beside[0], Qt.AlignmentFlag.AlignRight, Qt.TextElideMode.ElideLeft
            )
            self._draw_beside(painter, after, traces.beside[1], Qt.AlignmentFlag.AlignLeft, Qt.TextElideMode.ElideRight)

    @staticmethod
    def _draw_beside(painter: QPainter, box: QRectF, word: str, side: Qt.AlignmentFlag, cut: Qt.TextElideMode) -> None:
        painter.setPen(QColor(theme().colours.muted))
        painter.drawText(box, side, painter.fontMetrics().elidedText(word, cut, int(box.width())))

    def _draw_curves(self, painter: QPainter, to_pixels: QTransform, traces: Traces) -> None:
        if not len(traces.times):
            return
        own = {phone.trace for phone in traces.phones}
        in_view = (traces.times > self._timeline.span[0] + 0.01) & (traces.times < self._timeline.span[1] - 0.01)
        there_and_back = np.append(traces.times, traces.times[[-1, 0]])
        names: list[tuple[float, str, str, QPointF]] = []
        for name, values in traces.curves.items():
            if name not in own and values.max() < _VISIBLE:
                continue
            colour = traces.colour(name)
            points = to_pixels.map(polygon(traces.times, values))
            if name in own:
                area = polygon(there_and_back, np.append(values, (0, 0)))
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(tint(colour, 0.16))
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # the line hides its edge
                painter.drawPolygon(to_pixels.map(area))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            # Lines of one pixel take a quick path through Qt's rasteriser; wider ones cost ten times as much.
            painter.setPen(QPen(QColor(colour), 1, Qt.PenStyle.SolidLine if name in own else Qt.PenStyle.DashLine))
            painter.drawPolyline(points)
            for peak in _peaks((values * in_view).tolist()):
                # A curve that peaks under its own phone is named by that.
                above = self._phone_at(traces.times[peak])
                if not (above and above.trace == name):
                    names.append((float(values[peak]), name, colour, points.at(peak)))
        self._name_curves(painter, to_pixels, names)

    def _name_curves(
        self, painter: QPainter, to_pixels: QTransform, names: list[tuple[float, str, str, QPointF]]
    ) -> None:
        """At their peaks, the highest first, leaving out a name that would cover another."""
        taken: list[QRectF] = []
        for _, name, colour, peak in sorted(names, key=lambda named: -named[0]):
            width = painter.fontMetrics().horizontalAdvance(name) + 2
            above = peak.y() - self._line > to_pixels.map(QPointF(0, 1)).y()
            box = QRectF(peak.x() - width / 2, peak.y() - self._line * above, width, self._line)
            if not any(box.intersects(other) for other in taken):
                taken.append(box)
                painter.setPen(QColor(colour))
                painter.drawText(box, _CENTRE, name)


def _peaks(values: list[float]) -> Iterator[int]:
    """The middle of the top of each hill that is high enough to name."""
    hills: list[list[int]] = []
    for frame in (frame for frame, value in enumerate(values) if value >= _NAMED):
        if not hills or frame - hills[-1][-1] > 3:
            hills.append([])
        hills[-1].append(frame)
    for hill in hills:
        least = 0.9 * max(values[frame] for frame in hill)
        top = [frame for frame in hill if values[frame] >= least]
        yield top[len(top) // 2]


def _write(painter: QPainter, box: QRectF, texts: list[str], font: QFont) -> None:
    """The first text that fits; or else the last in smaller type, as long as that can be read."""
    advance = QFontMetricsF(font).horizontalAdvance
    text = next((text for text in texts if advance(text) < box.width() - 1), texts[-1])
    if fitting := shrunk(font, text, box.width() + 1):
        painter.setFont(fitting)
        painter.drawText(box.adjusted(-9, 0, 9, 0), _CENTRE, text)
