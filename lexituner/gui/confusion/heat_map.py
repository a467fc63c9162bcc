"""Which phones are heard as which. A cell opens its instances."""

import numpy as np
from PySide6.QtCore import QRectF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QTransform
from PySide6.QtWidgets import QComboBox, QWidget

from lexituner.confusion.counts import ConfusionCounts
from lexituner.confusion.matrix import ConfusionMatrix
from lexituner.gui.confusion.examples import NO_SPEECH, Examples
from lexituner.gui.page import Context
from lexituner.gui.plots.figure import Figure, Sketch
from lexituner.gui.theme import theme, tint
from lexituner.gui.widgets.controls import choice, column, label, row, set_options, split
from lexituner.wording import counted

_FAINTEST, _NUMBERED = 0.001, 0.015


class HeatMap(Figure):
    picked = Signal(int, int)
    """The row and the column of a cell."""

    def __init__(self) -> None:
        super().__init__("Phone confusions", empty="Learning the confusions…")
        self.matrix: ConfusionMatrix | None = None
        self.cell = (0, 0)
        self.plot = self.add_plot(
            x="Heard (∅: deleted)", y="Spoken (∅: inserted)", hover=self._hover, click=self._click
        )
        self.plot.invertY()
        self.plot.setMouseEnabled(True, True)
        self._small = self.font()
        self._small.setPointSizeF(0.85 * self._small.pointSizeF())
        for side in ("bottom", "left"):
            self.plot.getAxis(side).setStyle(tickFont=self._small, tickLength=0)
        self._sketch = Sketch(self.plot, self._draw)
        self.plot.vb.sigResized.connect(lambda _: self._label_axes())
        self.plot.vb.sigRangeChanged.connect(lambda *_: self._label_axes())

    def set_matrix(self, matrix: ConfusionMatrix) -> None:
        self.matrix, size = matrix, len(matrix.phones)
        self.plot.setLimits(xMin=0, xMax=size, yMin=0, yMax=size, minXRange=min(size, 4), minYRange=min(size, 4))
        self.plot.setRange(xRange=(0, size), yRange=(0, size), padding=0)
        self.empty.say("")
        self._label_axes()
        self.redraw()

    def redraw(self) -> None:
        self._sketch.update()

    def _label_axes(self) -> None:
        """Only as many labels as fit. Zooming in shows the others."""
        if self.matrix is None:
            return
        metrics, labels = QFontMetricsF(self._small), self.matrix.labels
        room = {"bottom": max(map(metrics.horizontalAdvance, labels)) + 1, "left": metrics.ascent()}
        lengths = (self.plot.vb.width(), self.plot.vb.height())
        for side, (low, high), length in zip(room, self.plot.viewRange(), lengths, strict=True):
            step = int(room[side] * (high - low) / max(length, 1)) + 1
            self.plot.getAxis(side).setTicks([[(place + 0.5, text) for place, text in enumerate(labels)][::-step]])
        self.plot.getAxis("left").setWidth(room["bottom"] + 30)

    def _draw(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        if self.matrix is None:
            return
        colours, shares = theme().colours, self.matrix.shares
        size = len(shares)
        strongest = shares[~np.eye(size, dtype=bool)].max(initial=_FAINTEST)
        painter.setClipRect(area)
        painter.setFont(self._small)
        spoken, heard = self.cell
        for band in (QRectF(0, spoken, size, 1), QRectF(heard, 0, 1, size)):
            painter.fillRect(to_pixels.mapRect(band), tint(colours.muted, 0.08))
        one = to_pixels.mapRect(QRectF(0, 0, 1, 1))
        has_room = one.height() >= painter.fontMetrics().ascent() and one.width() > painter.fontMetrics().height()
        for y, x in np.argwhere(shares >= _FAINTEST).tolist():
            box, depth = to_pixels.mapRect(QRectF(x, y, 1, 1)), min(shares[y, x] / strongest, 1.0) ** 0.6
            painter.fillRect(box, tint(colours.muted, 0.25) if x == y else tint(colours.good, depth))
            if has_room and shares[y, x] >= _NUMBERED:
                painter.setPen(QColor(colours.base if x != y and depth > 0.6 else colours.text))
                painter.drawText(box.adjusted(-4, -4, 4, 4), Qt.AlignmentFlag.AlignCenter, f"{100 * shares[y, x]:.0f}")
        painter.setPen(QPen(QColor(colours.bad), 2))
        painter.drawRect(to_pixels.mapRect(QRectF(heard, spoken, 1, 1)))

    def _at(self, x: float, y: float) -> tuple[int, int]:
        last = len(self.matrix.phones) - 1 if self.matrix else 0
        return min(max(int(y), 0), last), min(max(int(x), 0), last)

    def _hover(self, x: float, y: float) -> str:
        if (matrix := self.matrix) is None:
            return ""
        spoken, heard = self._at(x, y)
        times = "" if matrix.counts is None else f", {counted(int(matrix.counts[spoken, heard]), 'time')}"
        return f"{matrix.labels[spoken]} → {matrix.labels[heard]}: {matrix.shares[spoken, heard]:.1%}{times}"

    def _click(self, x: float, y: float) -> None:
        self.picked.emit(*self._at(x, y))


class HeatMapView(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._matrices: dict[str, ConfusionMatrix] = {}
        self._counts: ConfusionCounts | None = None
        self.figure, self.examples = HeatMap(), Examples(context)
        self.kind = choice("What the heat map shows", {}, self._show_matrix)
        self.spoken, self.heard = choice("Spoken phone", {}, self._open), choice("Heard phone", {}, self._open)
        self.figure.picked.connect(self._pick)
        for box in (self.kind, self.spoken, self.heard):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        key = label("In per cent of the spoken phone. Click a cell; scroll to zoom.", "muted")
        left = QWidget()
        top = row(self.kind, key, None, self.spoken, label("heard as"), self.heard, margin=6)
        left.setLayout(column(top, self.figure, spacing=0, grow=self.figure))
        self.setLayout(column(split(Qt.Orientation.Horizontal, (left, 7), (self.examples, 3))))

    def present(self, matrices: dict[str, ConfusionMatrix], counts: ConfusionCounts | None) -> None:
        """The first of the matrices, which are given by their titles, with its commonest error selected."""
        self._matrices, self._counts = matrices, counts
        matrix = next(iter(matrices.values()))
        set_options(self.kind, {title: title for title in matrices})
        for box in (self.spoken, self.heard):
            set_options(box, dict(enumerate(matrix.labels)))
        self._show_matrix()
        errors = (matrix.shares if matrix.counts is None else matrix.counts) * ~np.eye(len(matrix.phones), dtype=bool)
        self._pick(*divmod(int(errors.argmax()), len(errors)))

    def play(self) -> None:
        self.examples.play()

    def _show_matrix(self) -> None:
        self.figure.set_matrix(self._matrices[self.kind.currentData()])

    def _pick(self, spoken: int, heard: int) -> None:
        with QSignalBlocker(self.spoken), QSignalBlocker(self.heard):
            self.spoken.setCurrentIndex(spoken)
            self.heard.setCurrentIndex(heard)
        self._open()

    def _open(self) -> None:
        matrix = self._matrices[self.kind.currentData()]
        spoken, heard = self.figure.cell = self.spoken.currentIndex(), self.heard.currentIndex()
        self.figure.redraw()
        if self._counts is None:
            self.examples.say(NO_SPEECH)
        else:
            found = self._counts.in_cell(matrix.phones[spoken], matrix.phones[heard])
            self.examples.show_some(f"{matrix.labels[spoken]} → {matrix.labels[heard]}", self._counts, found)
