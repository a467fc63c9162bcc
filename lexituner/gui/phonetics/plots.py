"""Vowels, tones and durations, with a dot for each instance."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from lexituner.arrays import FloatArray, scattered
from lexituner.gui.inspect.distribution_plot import MILLISECONDS
from lexituner.gui.inspect.scatter import Scatter, colour_of
from lexituner.gui.plots.figure import Figure, Sketch
from lexituner.gui.theme import theme, tint
from lexituner.phonetics.sounds import CONTOUR, FAR, Points, Tones


class PointsPlot(Figure):
    """`describe` words the phone in a row of the corpus. Only the `group` in focus has its outliers marked."""

    picked = Signal(int)
    """The phone in this row of the corpus was clicked."""

    def __init__(self, name: str, describe: Callable[[int], str]) -> None:
        super().__init__(name, empty="Measuring…")
        self.points: Points | None = None
        self.group = ""
        self._begin()
        self.dots = Scatter(
            self, lambda at: describe(self._row(at)), lambda at: self.picked.emit(self._row(at)), stretch=3
        )
        self._names = Sketch(self.dots.plot, self._draw_names)
        self._names.setZValue(5)

    def _begin(self) -> None:
        """Add what stands above the dots."""

    def _row(self, place: int) -> int:
        assert self.points
        return int(self.points.phones[place])

    def _show(self, points: Points | None, xy: FloatArray, labels: tuple[str, str], empty: str) -> None:
        self.points = points if points and len(points.phones) else None
        self.empty.say("" if self.points else empty)
        self.dots.show(xy[:, 0], xy[:, 1], np.zeros(len(xy), bool), points.groups if points else None)
        for side, text in zip(("bottom", "left"), labels, strict=True):
            self.dots.plot.getAxis(side).setLabel(text)
        if self.points:
            across, up = self.points.bounds().T
            self.dots.plot.setRange(xRange=across, yRange=up, padding=0)

    def focus(self, group: str, row: int | None) -> None:
        """On a phone or a tone, and on one instance."""
        self.group = group
        if points := self.points:
            own = points.groups == (points.names.index(group) if group in points.names else -1)
            self.dots.mark(own & (points.distances > FAR))
            self.dots.choose(next(iter(np.flatnonzero(points.phones == row).tolist()), None))
            self._names.update()

    def redraw(self) -> None:
        self.dots.redraw()

    def _draw_names(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        if not (points := self.points):
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for place, (centre, spread) in enumerate(zip(points.centres, points.spreads, strict=True)):
            painter.setPen(QPen(QColor(colour_of(place)), 3 if points.names[place] == self.group else 1.2))
            painter.drawEllipse(to_pixels.mapRect(QRectF(*(centre - spread), *(2 * spread))))
        for place, (name, centre) in enumerate(zip(points.names, points.centres, strict=True)):
            _tag(painter, to_pixels.map(QPointF(*centre)), name, colour_of(place))


class VowelPlot(PointsPlot):
    def present(self, points: Points, *, normalised: bool) -> None:
        unit = "z within the speaker" if normalised else "Hz"
        self.dots.plot.invertX(True)
        self.dots.plot.invertY(True)
        lacking = "No vowel could be measured. That needs audio, and phones in IPA, ARPAbet, X-SAMPA or pinyin."
        self._show(points, points.xy, (f"F2 ({unit})", f"F1 ({unit})"), lacking)


class DurationPlot(PointsPlot):
    def present(self, points: Points) -> None:
        # Durations are whole frames, and would lie on a few lines.
        blur = scattered(len(points.xy))
        up = points.xy[:, 1] + np.minimum(8 / np.exp(points.xy[:, 1]), 0.15) * np.random.default_rng(0).permutation(
            blur
        )
        self._show(
            points,
            np.column_stack([points.xy[:, 0] + 0.7 * blur, up]),
            ("Phone", "Duration (ms)"),
            "Nothing is aligned.",
        )
        self.dots.plot.getAxis("left").setTicks([[(np.log(level), f"{level:,}") for level in MILLISECONDS]])
        self.dots.plot.getAxis("bottom").setTicks([[]])
        if self.points:
            self.dots.plot.setRange(
                xRange=(-0.7, len(points.names) - 0.3), yRange=(up.min() - 0.5, up.max() + 0.1), padding=0
            )

    def _draw_names(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        """Each phone's median as a bar, and its name below, in two rows so that many fit."""
        for place, (name, (x, y)) in enumerate(
            zip(self.points.names, self.points.centres, strict=True) if self.points else ()
        ):
            painter.setPen(QPen(QColor(theme().colours.text), 2))
            painter.drawLine(to_pixels.map(QLineF(x - 0.4, y, x + 0.4, y)))
            line, font = painter.fontMetrics().height(), painter.font()
            font.setBold(name == self.group)
            painter.setFont(font)
            box = QRectF(to_pixels.map(QPointF(x, 0)).x() - 40, area.bottom() - line * (1 + place % 2), 80, line)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)


class TonePlot(PointsPlot):
    """Each tone's median contour, with that of the chosen instance dashed, above the dots."""

    def _begin(self) -> None:
        self._tones: Tones | None = None
        self._own: FloatArray | None = None
        self._plot = self.add_plot(x="Time in the vowel (%)", y="Pitch (semitones)", stretch=2)
        self._contours = Sketch(self._plot, self._draw_contours)

    def present(self, tones: Tones | None) -> None:
        self._tones, labels = tones, ("Rise over the vowel (semitones)", "Above the speaker's usual (semitones)")
        lacking = "No pitch was found in the vowels." if tones else "The lexicon marks no tone or stress."
        self._show(tones and tones.points, tones.points.xy if tones else np.zeros((0, 2)), labels, lacking)
        self.focus(self.group, None)

    def focus(self, group: str, row: int | None) -> None:
        super().focus(group, row)
        if self._tones and self.points:
            self._own = next(iter(self._tones.contours[self.points.phones == row]), None)
            shown = np.vstack([self._tones.typical, *([] if self._own is None else [self._own])])
            self._plot.setRange(xRange=(0, 100), yRange=(np.nanmin(shown) - 1, np.nanmax(shown) + 1), padding=0)
        self._contours.update()

    def _draw_contours(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        def line(contour: FloatArray) -> list[QPointF]:
            return [
                to_pixels.map(QPointF(100 * x, y)) for x, y in zip(CONTOUR, contour.tolist(), strict=True) if y == y
            ]

        if not self._tones or not self.points:
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for place, (name, contour) in enumerate(zip(self.points.names, self._tones.typical, strict=True)):
            painter.setPen(QPen(QColor(colour_of(place)), 4 if name == self.group else 2))
            painter.drawPolyline(drawn := line(contour))
            if drawn:
                _tag(
                    painter,
                    drawn[-1] + QPointF(painter.fontMetrics().horizontalAdvance(name) * 0.7 + 8, 0),
                    name,
                    colour_of(place),
                )
        if self._own is not None:
            painter.setPen(QPen(QColor(theme().colours.text), 1.5, Qt.PenStyle.DashLine))
            painter.drawPolyline(line(self._own))


def _tag(painter: QPainter, middle: QPointF, name: str, colour: str) -> None:
    painter.save()
    font = painter.font()
    font.setBold(True)
    font.setPointSizeF(1.2 * font.pointSizeF())
    painter.setFont(font)
    box = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(name) + 6, painter.fontMetrics().height())
    box.moveCenter(middle)
    painter.fillRect(box, tint(theme().colours.base, 0.8))
    painter.setPen(QColor(colour))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)
    painter.restore()
