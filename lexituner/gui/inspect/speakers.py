"""Speakers ranked by fit, with the spread of their recordings and the phones in which each differs."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from lexituner.arrays import scattered
from lexituner.gui.inspect.scatter import Scatter
from lexituner.gui.inspect.stats_page import StatsPage, fit_columns, per_cent
from lexituner.gui.page import Context, Place
from lexituner.gui.plots.figure import Figure, Sketch
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import label, split, titled
from lexituner.gui.widgets.tables import Table
from lexituner.review.corpus_stats import CorpusStats, GroupFit, Unit
from lexituner.scoring.confidence import MEASURES
from lexituner.scoring.triphones import OUTLYING
from lexituner.wording import counted, figure

_LONGEST_NAME = 16


class SpeakerPlot(Figure):
    """A row of dots for each speaker, one for each recording, and a stroke at the speaker's mean."""

    picked = Signal(int)
    """The recording in this row of the corpus was clicked."""

    def __init__(self) -> None:
        super().__init__("Recordings of each speaker", empty="Scoring the speakers…")
        self.recordings: list[GroupFit] = []
        self._speakers: list[GroupFit] = []
        self._measure: str | None = None
        self._chosen = ""
        self.dots = Scatter(self, self._describe, lambda place: self.picked.emit(self.recordings[place].row))
        self.dots.plot.invertY(True)
        self.dots.plot.getAxis("left").setLabel("Speaker")
        self._means = Sketch(self.dots.plot, self._draw_means)
        self._means.setZValue(-1)
        self.dots.plot.vb.sigResized.connect(self._name_rows)

    def present(self, stats: CorpusStats, speakers: list[GroupFit], recordings: list[GroupFit]) -> None:
        self._measure, self._speakers, plot = stats.measure, speakers, self.dots.plot
        self.recordings = [each for each in recordings if each.fit.phones]
        self.empty.say("" if self.recordings else "No recording has phones to plot.")
        if self.recordings:
            rows = {speaker.name: place for place, speaker in enumerate(speakers)}
            x = np.array([self._value(each) for each in self.recordings])
            y = np.array([rows[each.speaker] for each in self.recordings]) + 0.55 * scattered(len(x))
            better = stats.sign * (x - x.mean()) if self._measure else -np.abs(x - x.mean())
            self.dots.show(x, y, better < OUTLYING * x.std())
            plot.setRange(xRange=(x.min(), x.max()), yRange=(-0.5, len(speakers) - 0.5), padding=0.02)
            quantity = MEASURES[self._measure].title if self._measure else "duration (ms)"
            plot.getAxis("bottom").setLabel(f"Mean {quantity} of a recording's phones")
            self._name_rows()

    def _name_rows(self) -> None:
        """As many names as have room."""
        metrics, axis = self.fontMetrics(), self.dots.plot.getAxis("left")
        widest, every = (
            _LONGEST_NAME * metrics.averageCharWidth(),
            len(self._speakers) * metrics.ascent() // max(self.height() - 50, 1) + 1,
        )
        names = [metrics.elidedText(each.name, Qt.TextElideMode.ElideMiddle, widest) for each in self._speakers]
        axis.setStyle(textFillLimits=[(0, 100)])
        axis.setTicks([list(enumerate(names))[::every]])
        axis.setWidth(max(map(metrics.horizontalAdvance, names), default=0) + 2 * metrics.height())

    def choose(self, speaker: str) -> None:
        self._chosen = speaker
        self._means.update()

    def redraw(self) -> None:
        self.dots.redraw()

    def _value(self, group: GroupFit) -> float:
        return group.fit.mean if self._measure else 1000 * group.fit.duration

    def _describe(self, place: int) -> str:
        each = self.recordings[place]
        value = (
            f"{MEASURES[self._measure].title} {figure(each.fit.mean)}"
            if self._measure
            else f"{self._value(each):.0f} ms"
        )
        return f"{each.name}, speaker {each.speaker}\n{value}, {counted(each.words, 'word')}"

    def _draw_means(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        painter.setPen(QPen(QColor(theme().colours.text), 2))
        for place, speaker in enumerate(self._speakers):
            if speaker.name == self._chosen:
                band = to_pixels.mapRect(QRectF(0, place - 0.5, 1, 1))
                painter.fillRect(QRectF(0, band.top(), area.width(), band.height()), QColor(theme().colours.selection))
            if speaker.fit.phones:
                mean = self._value(speaker)
                painter.drawLine(to_pixels.map(QLineF(mean, place - 0.4, mean, place + 0.4)))


class SpeakersPage(StatsPage[tuple[list[GroupFit], list[GroupFit]]]):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.speakers: Table[GroupFit] = Table("Speakers", [], empty="Ranking the speakers…")
        self.phones: Table[Unit] = Table("Phones of the speaker", [], empty="No phones were scored for this speaker.")
        self.plot = SpeakerPlot()
        # This page has no use for a choice of one speaker, but the choice must be deleted with it.
        self.speaker.setParent(self)
        self.speaker.hide()
        ranking = titled("Speakers", self.speakers, label("Enter lists their recordings.", "muted"))
        phones = titled("Their phones against everyone's", self.phones, label("Enter plots one.", "muted"))
        spread = titled(
            "Their recordings", self.plot, label("◆ more than 2 SD out. A click opens the recording.", "muted")
        )
        tables = split(Qt.Orientation.Vertical, (ranking, 3), (phones, 2))
        self.fill(tables, spread, 90)
        self.setFocusProxy(self.speakers)
        self.speakers.chosen.connect(self._choose)
        self.speakers.opened.connect(self._list_recordings)
        self.phones.opened.connect(self._plot_phone)
        self.plot.picked.connect(self._open_recording)

    @staticmethod
    def tabulate(stats: CorpusStats, speaker: str | None) -> tuple[list[GroupFit], list[GroupFit]]:
        return stats.speakers(), stats.recordings()

    def present(self, stats: CorpusStats, rows: tuple[list[GroupFit], list[GroupFit]]) -> None:
        wanted = chosen.name if (chosen := self.speakers.current()) else self.session.speaker
        aside = [per_cent("Set aside", lambda each: each.set_aside, "Words that are no evidence")] * bool(stats.measure)
        self.speakers.set_columns(
            [
                Column("Speaker", lambda each: each.name),
                Column("Recordings", lambda each: each.recordings, ",d"),
                Column("Minutes", lambda each: each.seconds / 60, ",.1f"),
                Column("Words", lambda each: each.words, ",d", 7),
                *fit_columns(stats, "mean", "z", "outliers"),
                *aside,
            ]
        )
        count = Column[Unit]("Instances", lambda unit: unit.fit.phones, ",d")
        self.phones.set_columns(
            [Column("Phone", lambda unit: unit.name), count, *fit_columns(stats, "mean", "z", "outliers")]
        )
        self.speakers.set_rows(rows[0], keep_place=True)
        self.plot.present(stats, *rows)
        if self.speakers.select(lambda each: each.name == wanted) and (chosen := self.speakers.current()):
            self._choose(chosen)
        else:
            self.speakers.step(0)

    def _choose(self, speaker: GroupFit) -> None:
        stats = self.stats
        assert stats
        self.plot.choose(speaker.name)
        tasks().run(self, "phones", lambda _: stats.phones(speaker.name), self.phones.set_rows)

    def _list_recordings(self, speaker: GroupFit) -> None:
        self.session.set_speaker(speaker.name)
        self.context.navigation.open("recordings")

    def _plot_phone(self, phone: Unit) -> None:
        if speaker := self.speakers.current():
            self.session.set_speaker(speaker.name)
            self.context.navigation.open("phones", Place(phone=phone.name))

    def _open_recording(self, row: int) -> None:
        self.session.admit(row)
        self.context.navigation.open("recordings", Place(recording=row))
