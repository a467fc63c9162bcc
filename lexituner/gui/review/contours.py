"""For a doubted tone or stress: this instance's pitch over the speaker's typical pitch with each candidate."""

import html

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from lexituner.gui.plots.figure import Figure
from lexituner.gui.review.focus import Focus
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme
from lexituner.review.voice import POINTS, Contours, Voice

_TIMES = np.linspace(10, 90, POINTS)


class ContourPlot(Figure):
    changed = Signal()

    def __init__(self, focus: Focus) -> None:
        super().__init__("Pitch of the doubted syllable")
        self._focus = focus
        self.contours: Contours | None = None
        self._plot = self.add_plot(x="% of the vowel", y="pitch (Hz)")
        self._legend = self._plot.addLegend(offset=(4, 1), colCount=3, verSpacing=0, horSpacing=4)
        self._plot.setXRange(0, 100, padding=0)
        focus.instance_changed.connect(self._ask)
        focus.candidate_changed.connect(self._ask)

    def _ask(self) -> None:
        focus, sounds_of = self._focus, self._focus.session.phone_set.sounds_of
        instance, entry, tried = focus.instance, focus.phones, focus.candidate.phones if focus.candidate else ()
        if focus.session.evidence and instance is not None and entry and sounds_of(entry) == sounds_of(tried):
            focus.session.ask(
                self, "pitch", lambda snapshot, _: Voice(snapshot, instance).contours(entry, tried), self._take
            )
        else:
            tasks().cancel(self, "pitch")
            self._take(None)

    def _take(self, contours: Contours | None) -> None:
        if contours or self.contours:
            self.contours = contours
            self.redraw()
            self.changed.emit()

    def redraw(self) -> None:
        self._plot.clear()
        if (found := self.contours) is None:
            return
        colours = theme().colours
        self._legend.setLabelTextColor(colours.text)
        for (mark, pitch), colour in zip(found.typical.items(), (colours.bad, colours.good), strict=False):
            pen = pg.mkPen(colour, width=2, style=Qt.PenStyle.DashLine)
            self._plot.addItem(
                pg.PlotCurveItem(
                    _TIMES, pitch, pen=pen, connect="finite", name=html.escape(f"usual {mark or 'unmarked'}")
                )
            )
        self._plot.addItem(
            pg.PlotCurveItem(_TIMES, found.own, pen=pg.mkPen(colours.text, width=3), connect="finite", name="this one")
        )
        self._plot.getAxis("bottom").setLabel(f"% of the vowel in syllable {found.syllable + 1}")
        known = np.concatenate([found.own, *found.typical.values()])
        self.empty.say("No pitch was found in this syllable." * bool(np.isnan(found.own).all()))
        if not np.isnan(known).all():
            low, high = np.nanmin(known) - 5, np.nanmax(known) + 5
            self._plot.setYRange(low, high + 0.45 * (high - low), padding=0)
