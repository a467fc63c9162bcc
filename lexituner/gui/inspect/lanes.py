"""Lanes for a whole recording: its posteriorgram, and tiers that show confidence."""

from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter, QTransform

from lexituner.arrays import FloatArray
from lexituner.gui.plots.figure import Sketch
from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.theme import theme, tint
from lexituner.review.corpus_stats import PAUSE
from lexituner.review.posteriorgram import Posteriorgram
from lexituner.review.tiers import POOR, Span, Tier
from lexituner.wording import figure

WEAK = 0.25
_CENTRE = Qt.AlignmentFlag.AlignCenter
_NARROWEST = 4
"""Intervals are pooled once they average fewer pixels than this."""
_LEGIBLE = 14


class TierLane:
    """The worse an interval fits, the higher it is filled. The poorest are also bold and underlined."""

    def __init__(self, timeline: Timeline, noun: str, picked: Callable[[Span], object]) -> None:
        self.tier: Tier | None = None
        self._timeline, self._noun, self._picked, self._measure = timeline, noun, picked, ""
        self.plot = timeline.add_lane(noun.capitalize(), hover=self._describe, click=self._click, stretch=0)
        self._sketch = Sketch(self.plot, self._draw)

    def show(self, tier: Tier | None, measure: str = "") -> None:
        self.tier, self._measure = tier, measure
        self._sketch.update()

    def _click(self, time: float, _: float) -> None:
        if span := self.tier and self.tier.at(time):
            self._picked(span)

    def _describe(self, time: float, _: float) -> str:
        lines = [f"{time:.3f} s"]
        if span := self.tier and self.tier.at(time):
            lines.append(f"{span.label}: {1000 * (span.end - span.start):,.0f} ms")
            if np.isfinite(span.value):
                lines.append(f"{self._measure} {figure(span.value)}; {span.worse:.0%} of its kind fit worse")
            if span.set_aside:
                lines.append(f"Set aside: {span.set_aside}")
        return "\n".join(lines)

    def _draw(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        if (tier := self.tier) is None:
            return
        start, end = self._timeline.span
        shown, scale, shift = tier.within(start, end), to_pixels.m11(), to_pixels.dx()
        if shown.stop - shown.start > area.width() / _NARROWEST:
            step = _NARROWEST / scale
            starts, worse = tier.pooled(start, end, step)
            _fill(painter, area, starts * scale + shift, (starts + step) * scale + shift, worse)
            return
        lefts, rights = (np.round(edges[shown] * scale + shift) for edges in (tier.starts, tier.ends))
        _fill(painter, area, lefts, rights, tier.worse[shown])
        painter.setPen(tint(theme().colours.muted, 0.55))
        painter.drawLines([QLineF(edge, 0, edge, area.height()) for edge in {*lefts.tolist(), *rights.tolist()}])
        font = painter.font()
        for place, left, right in zip(range(shown.start, shown.stop), lefts.tolist(), rights.tolist(), strict=True):
            box = QRectF(left, 0, right - left, area.height()) & area
            if tier.aside[place] and self._noun == "word":
                painter.fillRect(box, QBrush(tint(theme().colours.muted, 0.45), Qt.BrushStyle.BDiagPattern))
            if box.width() > 6:
                _write(painter, box, font, tier.labels[place], tier.values[place], bool(tier.worse[place] <= POOR))


def _fill(painter: QPainter, area: QRectF, lefts: FloatArray, rights: FloatArray, worse: FloatArray) -> None:
    colours = theme().colours
    heights = np.where(np.isnan(worse), 0, np.maximum((1 - worse) ** 3 * area.height(), 2)).round()
    painter.setPen(Qt.PenStyle.NoPen)
    for colour, chosen, tall in (
        (QColor(colours.window), np.ones(len(worse), bool), np.full(len(worse), area.height())),
        (tint(colours.good, 0.3), worse > WEAK, heights),
        (tint(colours.bad, 0.22), (worse > POOR) & (worse <= WEAK), heights),
        (tint(colours.bad, 0.5), worse <= POOR, heights),
    ):
        boxes = np.column_stack([lefts, area.height() - tall, rights - lefts, tall])[chosen]
        painter.setBrush(colour)
        painter.drawRects([QRectF(*box) for box in boxes.tolist()])


def _write(painter: QPainter, box: QRectF, font: QFont, label: str, value: float, is_poor: bool) -> None:
    """The label over its value, as far as they fit."""
    marked, half = QFont(font), box.height() / 2 if value == value else 0
    marked.setBold(is_poor)
    marked.setUnderline(is_poor)
    painter.setFont(marked)
    painter.setPen(QColor(theme().colours.text))
    text = painter.fontMetrics().elidedText(label, Qt.TextElideMode.ElideRight, int(box.width()) - 1)
    painter.drawText(box.adjusted(-2, 0, 2, -half), _CENTRE, "" if text == "…" else text)
    painter.setFont(font)
    if half:
        advance = painter.fontMetrics().horizontalAdvance
        texts = (text for text in (figure(value), figure(value, ".1f")) if advance(text) < box.width() - 2)
        painter.drawText(box.adjusted(0, half, 0, 0), _CENTRE, next(texts, ""))


class PosteriorgramLane:
    """A row for each sound. The aligned phones are outlined, and a sound that wins over one of them is named."""

    def __init__(self, timeline: Timeline, *, stretch: int) -> None:
        self.gram: Posteriorgram | None = None
        self.message = ""
        self._timeline = timeline
        self._phones: Tier | None = None
        self.plot = timeline.add_lane("Posterior, from 0 (blank) to 1", hover=self._describe, stretch=stretch)
        self.plot.invertY(True)
        self.image = pg.ImageItem()
        self.plot.addItem(self.image)
        self._small = QFont(timeline.font())
        self._small.setPointSizeF(0.8 * self._small.pointSizeF())
        self.plot.getAxis("left").setStyle(tickFont=self._small, textFillLimits=[(0, 100)], hideOverlappingLabels=False)
        self._sketch = Sketch(self.plot, self._draw)
        timeline.moved.connect(self._follow)
        self.plot.vb.sigResized.connect(self._name_rows)
        self.recolour()

    def show(self, gram: Posteriorgram | None, phones: Tier | None, message: str = "") -> None:
        """`message` stands in place of a posteriorgram."""
        self.gram, self._phones, self.message = gram, phones, message
        self._name_rows()

    def recolour(self) -> None:
        colours = theme().colours
        self.image.setLookupTable(pg.ColorMap([0, 1], [colours.base, colours.good]).map(np.linspace(0, 1, 256) ** 0.6))

    def _name(self, sound: int) -> str:
        return self.gram.sounds[sound] if self.gram and sound else PAUSE

    def _name_rows(self) -> None:
        """Where rows are lower than a line of text, their names stand in two columns, and then some are left out."""
        order = self.gram.order.tolist() if self.gram else []
        crowding = 1.1 * self._small.pointSizeF() * 96 / 72 * len(order) / max(self.plot.vb.height(), 1)
        rows = list(enumerate(order))[:: max(int(np.ceil(crowding / 2)), 1)]
        gap = "\N{FIGURE SPACE}" * 3 * (crowding > 0.8)
        ticks = [(row + 0.5, self._name(sound) + gap * (place % 2)) for place, (row, sound) in enumerate(rows)]
        self.plot.getAxis("left").setTicks([ticks])
        self.plot.setYRange(0, max(len(order), 1), padding=0)
        self._follow()

    def _follow(self) -> None:
        self.image.hide()
        if self.gram:
            start, step, levels = self.gram.between(*self._timeline.span, max(int(self.plot.vb.width()), 200))
            if len(levels):
                # Repeated, so that the smoothing that the spectrogram needs does not blur one row into the next.
                picture = np.repeat(levels.T[self.gram.order], 6, axis=0)
                self.image.setImage(
                    picture, levels=(0, 255), rect=QRectF(start, 0, step * len(levels), len(self.gram.order))
                )
                self.image.show()
        self._sketch.update()

    def _describe(self, time: float, row: float) -> str:
        gram = self.gram
        if gram is None or not 0 <= (frame := int(time / gram.frame_shift)) < len(gram.layers[0]):
            return ""
        chances, under = gram.layers[0][frame] / 255, int(gram.order[min(int(row), len(gram.order) - 1)])
        likeliest = [sound for sound in np.argsort(-chances)[:3].tolist() if chances[sound] >= 0.05]
        lines = [f"P({self._name(sound)}) = {chances[sound]:.2f}" for sound in dict.fromkeys([under, *likeliest])]
        return "\n".join([f"{time:.3f} s", *lines])

    def _draw(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        gram, phones, colours = self.gram, self._phones, theme().colours
        if gram is None or phones is None:
            painter.setPen(QColor(colours.muted))
            painter.drawText(area, _CENTRE | Qt.TextFlag.TextWordWrap, self.message)
            return
        shown, rows = phones.within(*self._timeline.span), np.argsort(gram.order).tolist()
        if shown.stop - shown.start > area.width() / _NARROWEST:
            return
        is_legible = shown.stop - shown.start < area.width() / _LEGIBLE
        painter.setFont(self._small)
        named: dict[int, float] = {}
        columns = (column[shown].tolist() for column in (phones.sounds, phones.starts, phones.ends))
        for sound, start, end in zip(*columns, strict=True):
            if sound < 0:
                continue
            painter.setPen(tint(colours.text, 0.6))
            painter.drawRect(to_pixels.mapRect(QRectF(start, rows[sound], end - start, 1)).toRect())
            heard, time = gram.likeliest(start, end) if is_legible else (sound, start)
            if heard != sound:
                width = painter.fontMetrics().horizontalAdvance(self._name(heard))
                # Above its row, unless the top edge or the aligned phone is there.
                below = rows[heard] in (0, rows[sound] + 1)
                drop = painter.fontMetrics().capHeight() + 2 if below else -1
                foot = to_pixels.map(QPointF(time, rows[heard] + below)) + QPointF(-width / 2, drop)
                if foot.x() > named.get(heard, 0):
                    named[heard] = foot.x() + 2 * width
                    painter.setPen(QColor(colours.bad))
                    painter.drawText(foot, self._name(heard))
