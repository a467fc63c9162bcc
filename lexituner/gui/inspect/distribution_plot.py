"""How the instances of one phone or triphone are spread."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from lexituner.arrays import scattered
from lexituner.gui.inspect.scatter import Scatter
from lexituner.gui.plots.figure import Figure, Sketch
from lexituner.gui.theme import theme, tint
from lexituner.review.distributions import Distribution, Token
from lexituner.scoring.confidence import MEASURES
from lexituner.scoring.triphones import LEAST_SD, OUTLYING
from lexituner.wording import counted, figure

MILLISECONDS = (5, 10, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000, 2000, 5000)


class DistributionPlot(Figure):
    """A histogram above a dot for each instance. With a speaker chosen, everyone's histogram is drawn as a line."""

    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__("Distribution of the phone", empty="Choose a phone.")
        self.shown: Distribution | None = None
        self._rows: list[Token] = []
        self._edges = self._counts = self._everyone = np.zeros(0)
        self.histogram = self.add_plot(x="", y="Instances", hover=self._describe_bin, stretch=2)
        self.histogram.hideAxis("bottom")
        self.dots = Scatter(self, self._describe, self.picked.emit, stretch=5)
        Sketch(self.histogram, self._draw_bars)
        for plot in self.plots:
            plot.getAxis("left").setWidth(58)
            Sketch(plot, self._draw_limits)

    def present(self, shown: Distribution, rows: list[Token]) -> None:
        self.shown, self._rows = shown, rows
        self._everyone, self._edges = np.histogram(shown.population, shown.bins())
        self._counts = np.histogram(shown.values, self._edges)[0]
        self._everyone = self._everyone * len(shown.tokens) / len(shown.population)
        self._place_dots(shown)
        headroom = 1.3 if len(shown.tokens) < len(shown.population) else 1.06
        most = int(self._counts.max())
        self.histogram.setYRange(0, headroom * max(most, self._everyone.max(), 1), padding=0)
        self.histogram.getAxis("left").setTicks([[(count, f"{count:,}") for count in sorted({0, most // 2, most})]])
        for plot in self.plots:
            plot.setXRange(self._edges[0], self._edges[-1], padding=0.02)
        self.empty.say("")
        self.viewport().update()

    def _place_dots(self, shown: Distribution) -> None:
        plot, measure = self.dots.plot, shown.stats.measure
        if measure:
            # Durations are whole frames, and would lie on a few lines.
            y = np.log(np.maximum(1000 * shown.tokens["duration"] + 8 * scattered(len(shown.tokens)), 1))
            plot.getAxis("left").setTicks([[(np.log(level), f"{level:,}") for level in MILLISECONDS]])
        else:
            y = shown.tokens["start"]
            plot.getAxis("left").setTicks(None)
        self.dots.show(shown.values, y, shown.outlying)
        plot.getAxis("bottom").setLabel(f"{MEASURES[measure].title} of the phone" if measure else "Duration (ms)")
        plot.getAxis("left").setLabel("Duration (ms)" if measure else "Time in its recording (s)")
        if len(y):
            plot.setYRange(y.min() - 0.4, y.max() + 0.4, padding=0.02)

    def redraw(self) -> None:
        self.dots.redraw()

    def _describe(self, place: int) -> str:
        assert self.shown is not None
        token, measure = self._rows[place], self.shown.stats.measure
        value = f"{MEASURES[measure].title} {figure(token.value)}, " if measure else ""
        return (
            f"{token.word}: {token.triphone}\n{value}z {figure(token.z)}, {1000 * token.duration:,.0f} ms\n"
            f"{token.recording} at {token.start:,.2f} s"
        )

    def _describe_bin(self, x: float, _: float) -> str:
        if not 0 <= (place := int(np.searchsorted(self._edges, x)) - 1) < len(self._counts):
            return ""
        low, high = map(figure, self._edges[place : place + 2])
        return f"{counted(int(self._counts[place]), 'instance')} from {low} to {high}"

    def _draw_bars(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        if self.shown is None:
            return
        colours, width = theme().colours, self._edges[1] - self._edges[0]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(colours.good, 0.6))
        bars = [QRectF(left, 0, 0.9 * width, count) for left, count in zip(self._edges, self._counts, strict=False)]
        painter.drawRects([to_pixels.mapRect(bar) for bar in bars if bar.height()])
        if len(self.shown.tokens) < len(self.shown.population):
            steps = zip(np.repeat(self._edges, 2)[1:-1].tolist(), np.repeat(self._everyone, 2).tolist(), strict=True)
            painter.setPen(QColor(colours.muted))
            painter.drawPolyline([to_pixels.map(QPointF(*step)) for step in steps])
            painter.drawText(area, Qt.AlignmentFlag.AlignHCenter, "Line: all speakers, to scale")

    def _draw_limits(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        if self.shown is not None:
            stats, population = self.shown.stats, self.shown.population
            painter.setPen(QPen(tint(theme().colours.bad, 0.7), 1, Qt.PenStyle.DashLine))
            for side in [stats.sign] if stats.measure else [1, -1]:
                x = to_pixels.map(QPointF(population.mean() + side * OUTLYING * max(population.std(), LEAST_SD), 0)).x()
                painter.drawLine(QLineF(x, 0, x, area.height()))
