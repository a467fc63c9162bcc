"""Williams and Renals's histogram of confidence over a word's instances, for each pronunciation."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QShowEvent, QTransform

from lexituner.arrays import FloatArray, IntArray
from lexituner.gui.plots.figure import Figure, Sketch
from lexituner.gui.review.focus import Focus
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme, tint
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.marked import Marked, draw_marked
from lexituner.lexicon.entries import Phones
from lexituner.scoring.confidence import MEASURES

VERDICTS = {
    "replace": "In doubt throughout",
    "variant": "A variant may be missing",
    "speaker": "One speaker's habit",
    "fine": "Probably right",
}
_BINS = 10
_KEY = 28
_HATCHES = (Qt.BrushStyle.BDiagPattern, Qt.BrushStyle.FDiagPattern, Qt.BrushStyle.DiagCrossPattern)


class Series(NamedTuple):
    phones: Phones
    proposed: bool
    counts: IntArray


class Histogram(Figure):
    """The lexicon's pronunciations are hatched, and the candidate solid."""

    def __init__(self, focus: Focus) -> None:
        super().__init__("Confidence histogram", empty=" ")
        self._focus = focus
        self.series: list[Series] = []
        self._edges: FloatArray = np.zeros(0)
        self.plot = self.add_plot(x=MEASURES[focus.session.measure].title, y="Instances", hover=self._describe)
        self.plot.getAxis("left").setWidth(44)
        self.plot.getAxis("bottom").setTickDensity(0.6)
        self._sketch = Sketch(self.plot, self._draw)
        self.plot.vb.sigResized.connect(self._fit)
        focus.candidate_changed.connect(self._fetch)
        focus.figures_changed.connect(self._fit)
        focus.session.measure_changed.connect(self._fetch)

    @guarded
    def showEvent(self, event: QShowEvent) -> None:
        self._fetch()

    def _fetch(self) -> None:
        focus, evidence, measure = self._focus, self._focus.session.evidence, self._focus.session.measure
        word, known = focus.word, [entry.phones for entry in focus.word_evidence.entries]
        if not self.isVisible():
            return
        shown = list(dict.fromkeys([*known, *([focus.candidate.phones] if focus.candidate else [])]))

        def count() -> tuple[FloatArray, list[Series]]:
            values = [np.array([*evidence.confidences(word, each, measure).values()]) for each in shown if evidence]
            values = [each[np.isfinite(each)] for each in values]
            edges = np.histogram_bin_edges(np.concatenate([np.zeros(0), *values]), _BINS)
            counts = (np.histogram(each, edges)[0] for each in values)
            return edges, [
                Series(each, each not in known, n) for each, n in zip(shown, counts, strict=False) if n.any()
            ]

        tasks().run(self, "count", lambda _: count(), lambda found: self._take(*found, measure))

    def _take(self, edges: FloatArray, series: list[Series], measure: str) -> None:
        self._edges, self.series = edges, series
        self.empty.say("" if series else " " if self._focus.is_blank else "There are no instances to count.")
        self.plot.getAxis("bottom").setLabel(
            f"{MEASURES[measure].heading}: {'left' if MEASURES[measure].low_is_good else 'right'} is better"
        )
        self._fit()

    def _fit(self) -> None:
        if self.series:
            most, height = int(max(each.counts.max() for each in self.series)), self.plot.vb.height()
            free = max(height - 2 * self.fontMetrics().height() - 2, 0.35 * height, 1)
            self.plot.setRange(xRange=self._edges[[0, -1]], yRange=(0, most * max(height, 1) / free), padding=0)
            self.plot.getAxis("left").setTicks([[(0, "0"), (most, f"{most:,}")]])
            self._sketch.update()

    def _describe(self, x: float, _: float) -> str:
        place = int(np.searchsorted(self._edges, x)) - 1
        if not self.series or not 0 <= place < _BINS:
            return ""
        lines = [f"{' '.join(each.phones)}: {each.counts[place]}" for each in self.series]
        return "\n".join([f"From {self._edges[place]:.2f} to {self._edges[place + 1]:.2f}", *lines])

    def _draw(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        line, suspect = self.fontMetrics().height(), self._focus.word_evidence.suspect
        if suspect:
            verdict = Marked.of(VERDICTS[suspect.verdict], "plain" if suspect.verdict == "fine" else "bad")
            draw_marked(painter, QRectF(6, 0, area.width() - 6, line), verdict, self.font())
        left = 7.0
        for place, (each, name) in enumerate(zip(self.series, self._names(area.width()), strict=True)):
            width = 0.85 * (self._edges[1] - self._edges[0]) / len(self.series)
            bars = [
                QRectF(edge + place * width, 0, width, n)
                for edge, n in zip(self._edges, each.counts, strict=False)
                if n
            ]
            for brush in self._brushes(place, each):
                painter.setPen(brush.color())
                painter.setBrush(brush)
                painter.drawRects([QRectF(left, 1.2 * line, 11, 0.6 * line), *map(to_pixels.mapRect, bars)])
            draw_marked(
                painter, QRectF(left + 15, line, area.width() - left - 15, line), Marked.of(name, "muted"), self.font()
            )
            left += self.fontMetrics().horizontalAdvance(name) + _KEY

    def _names(self, room: float) -> list[str]:
        """The phones, if there is room for them all in one line."""
        names = [" ".join(each.phones) for each in self.series]
        if sum(self.fontMetrics().horizontalAdvance(name) + _KEY for name in names) < room:
            return names
        lone = sum(not each.proposed for each in self.series) == 1
        return [
            "candidate" if each.proposed else "entry" if lone else f"entry {place}"
            for place, each in enumerate(self.series, 1)
        ]

    def _brushes(self, place: int, series: Series) -> list[QBrush]:
        colours = theme().colours
        if series.proposed:
            return [QBrush(tint(colours.good, 0.85))]
        colour = colours.bad if series.phones == self._focus.phones else colours.muted
        return [QBrush(tint(colour, 0.15)), QBrush(QColor(colour), _HATCHES[place % len(_HATCHES)])]
