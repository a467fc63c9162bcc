"""Markey and Ward's view: each phone of a word against the same triphone in other words."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from lexituner.arrays import FloatArray, scattered
from lexituner.gui.plots.figure import Figure, Sketch, polygon
from lexituner.gui.review.focus import Focus
from lexituner.gui.theme import theme, tint
from lexituner.gui.widgets.controls import delayed
from lexituner.gui.widgets.marked import shrunk
from lexituner.scoring.triphones import OUTLYING
from lexituner.wording import counted, figure

if TYPE_CHECKING:
    from lexituner.review.evidence import PhoneScore

_TOP, _BINS = 2.0, 40
_MOST_DOTS, _MOST_COUNTED = 40, 5000


@dataclass(frozen=True)
class _Violin:
    """The population's outline, and the word's own instances, as offsets from the phone's place and z."""

    outline: tuple[FloatArray, FloatArray]
    dots: tuple[FloatArray, FloatArray]

    @classmethod
    def of(cls, score: "PhoneScore", bottom: float) -> "_Violin":
        def in_view(z: FloatArray) -> FloatArray:
            return np.clip(z[np.isfinite(z)], bottom, _TOP)

        some = score.population[:: len(score.population) // _MOST_COUNTED + 1]
        counts, edges = np.histogram(in_view((some - score.mean) / max(score.sd, 1e-3)), _BINS, (bottom, _TOP))
        widths = np.sqrt(np.convolve(counts, [1, 3, 4, 3, 1], "same"))
        widths *= 0.38 / max(widths.max(), 1)
        levels = (edges[1:] + edges[:-1]) / 2
        own = in_view(score.standardised[:: len(score.values) // _MOST_DOTS + 1])
        scatter = 0.36 * scattered(len(own))
        return cls((np.append(widths, -widths[::-1]), np.append(levels, levels[::-1])), (scatter, own))


class ZPlot(Figure):
    picked = Signal(int)
    """The phone at this position was clicked."""

    def __init__(self, focus: Focus) -> None:
        super().__init__("z per phone", empty=" ")
        self._focus = focus
        self._violins: list[_Violin] = []
        self.scores: list[PhoneScore] = []
        self.plot = self.add_plot(x="", y="z (SD)", hover=self._describe, click=lambda x, _: self.picked.emit(round(x)))
        self.plot.getAxis("left").setWidth(48)
        self.plot.getAxis("bottom").setStyle(hideOverlappingLabels=False, textFillLimits=[(0, 10)])
        self._sketch = Sketch(self.plot, self._draw)
        focus.word_changed.connect(self.redraw)
        focus.figures_changed.connect(self.redraw)
        resized = delayed(self, 50, self.redraw)
        self.sigDeviceRangeChanged.connect(lambda *_: resized.start())

    def redraw(self) -> None:
        word_evidence = self._focus.word_evidence
        self.scores = list(word_evidence.scores)
        judged = [score for score in self.scores if np.isfinite(score.z)]
        why = (
            "There are no instances to score the phones on." if word_evidence.phones else "There is no entry to score."
        )
        self.empty.say("" if judged else " " if self._focus.is_blank else why)
        if not judged:
            return
        bottom = min(-4.0, 2 * np.floor(min(score.z for score in judged) / 2 - 0.5))
        self._violins = [_Violin.of(score, bottom) for score in self.scores]
        self.plot.setRange(xRange=(-0.6, len(self.scores) - 0.4), yRange=(bottom - 0.3, _TOP + 0.4), padding=0)
        self.plot.getAxis("bottom").setTicks([[(place, score.phone) for place, score in enumerate(self.scores)]])
        room = self.plot.vb.width() / len(self.scores) - 2
        widest = max((score.phone for score in self.scores), key=self.fontMetrics().horizontalAdvance)
        font = shrunk(self.font(), widest, room)
        self.plot.getAxis("bottom").setStyle(tickFont=font or self.font(), showValues=font is not None)
        lines = max(self.plot.vb.height() / self.fontMetrics().height(), 1)
        levels = range(0, int(bottom) - 1, -2 * int((_TOP - bottom) / 2 // lines + 1))
        self.plot.getAxis("left").setTicks([[(level, figure(level, "d")) for level in levels]])
        self.scene().prepareForPaint()
        self._sketch.update()

    def _describe(self, x: float, _: float) -> str:
        if not 0 <= round(x) < len(self.scores):
            return ""
        score = self.scores[round(x)]
        return (
            f"{score.triphone}: z {score.z:.1f} (classic {score.z_classic:.1f})\n"
            f"Dots: {counted(len(score.values), 'instance')} of this word\n"
            f"Grey: {len(score.population):,} elsewhere, CM_npost {score.mean:.2f} ± {score.sd:.2f}"
        )

    def _draw(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        colours = theme().colours
        limit = to_pixels.map(QPointF(0, OUTLYING)).y()
        painter.setPen(QPen(tint(colours.bad, 0.6), 1, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(0, limit, area.width(), limit))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for place, (score, violin) in enumerate(zip(self.scores, self._violins, strict=False)):
            colour = colours.bad if score.z < OUTLYING else colours.good
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(tint(colours.muted, 0.25))
            painter.drawPolygon(to_pixels.map(polygon(violin.outline[0] + place, violin.outline[1])))
            painter.setPen(QPen(tint(colour, 0.5), 4, c=Qt.PenCapStyle.RoundCap))
            painter.drawPoints(to_pixels.map(polygon(violin.dots[0] + place, violin.dots[1])))
            if np.isfinite(score.z):
                level = min(score.z, _TOP)
                painter.setPen(QPen(QColor(colour), 2.5))
                painter.drawLine(to_pixels.map(QLineF(place - 0.3, level, place + 0.3, level)))
