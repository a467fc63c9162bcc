"""Any phone or triphone: how well its instances fit, and the ones that stand out."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPen, QTransform
from PySide6.QtWidgets import QWidget

from lexituner.gui.inspect import open_recordings
from lexituner.gui.inspect.page import CensusPage, enter, figure, fit_columns, marked_word
from lexituner.gui.inspect.scatter import Scatter, scattered
from lexituner.gui.plots.figure import Figure, Sketch
from lexituner.gui.sound.player import Clip
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme, tint
from lexituner.gui.widgets.controls import column, field, label, row, split, titled
from lexituner.gui.widgets.marked import Marked, MarkedLabel
from lexituner.gui.widgets.tables import Column, Table
from lexituner.project.census import LEAST_SD, Census, Unit
from lexituner.project.distributions import Distribution, Token
from lexituner.scoring.confidence import MEASURES
from lexituner.scoring.triphones import OUTLYING
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.gui.window import Window

_MILLISECONDS = (5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)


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
        self._bars = Sketch(self.histogram, self._draw_bars)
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
        self.histogram.setYRange(0, headroom * max(self._counts.max(), self._everyone.max(), 1), padding=0)
        for plot in self.plots:
            plot.setXRange(self._edges[0], self._edges[-1], padding=0.02)
        self.empty.say("")
        self.viewport().update()

    def _place_dots(self, shown: Distribution) -> None:
        plot, measure = self.dots.plot, shown.census.measure
        if measure:
            # Durations are whole frames, and would lie on a few lines.
            y = np.log(np.maximum(1000 * shown.tokens["duration"] + 8 * scattered(len(shown.tokens)), 1))
            plot.getAxis("left").setTicks([[(np.log(level), f"{level:,}") for level in _MILLISECONDS]])
        else:
            y = shown.tokens["start"]
            plot.getAxis("left").setTicks(None)
        self.dots.show(shown.values, y, shown.outlying)
        plot.getAxis("bottom").setLabel(f"{MEASURES[measure]} of the phone" if measure else "Duration (ms)")
        plot.getAxis("left").setLabel("Duration (ms)" if measure else "Time in its recording (s)")
        if len(y):
            plot.setYRange(y.min() - 0.4, y.max() + 0.4, padding=0.02)

    def redraw(self) -> None:
        self.dots.redraw()

    def _describe(self, place: int) -> str:
        assert self.shown is not None
        token, measure = self._rows[place], self.shown.census.measure
        value = f"{MEASURES[measure]} {figure(token.value)}, " if measure else ""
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
            census, population = self.shown.census, self.shown.population
            painter.setPen(QPen(tint(theme().colours.bad, 0.7), 1, Qt.PenStyle.DashLine))
            for side in [census.sign] if census.measure else [1, -1]:
                x = to_pixels.map(QPointF(population.mean() + side * OUTLYING * max(population.std(), LEAST_SD), 0)).x()
                painter.drawLine(QLineF(x, 0, x, area.height()))


class PhonesPage(CensusPage[list[Unit]]):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._contexts: list[Unit] = []
        self._wanted = ""
        self.unit: Unit | None = None
        self.phones: Table[Unit] = Table("Phones", [], empty="Scoring the phones…")
        self.triphones: Table[Unit] = Table("Triphones", [], empty="No triphone matches.")
        self.tokens: Table[Token] = Table(
            "Instances of the phone", [], empty=" ", explain=lambda token: token.set_aside
        )
        self.filter = field("Find a triphone", "Find a context", self._list_triphones)
        self.plot, self.heading = DistributionPlot(), MarkedLabel("Phone in view", bold=True)
        self._lay_out()
        self.setFocusProxy(self.phones)
        self.phones.chosen.connect(self._choose_phone)
        self.phones.opened.connect(lambda _: enter(self.triphones))
        self.filter.returnPressed.connect(lambda: enter(self.triphones))
        self.triphones.chosen.connect(self._show)
        self.triphones.opened.connect(lambda _: enter(self.tokens))
        self.tokens.chosen.connect(lambda token: self.plot.dots.choose(token.place))
        self.tokens.opened.connect(self._open)
        self.plot.picked.connect(self._pick)

    def _lay_out(self) -> None:
        upright, distribution = Qt.Orientation.Vertical, QWidget()
        hint = label("◆ more than 2 SD out. A click on a dot opens its instance.", "muted")
        distribution.setLayout(column(row(self.heading, None, hint, margin=6), self.plot, spacing=0, grow=self.plot))
        units = titled("Phones", self.phones, self.speaker), titled("Triphones", self.triphones, self.filter)
        tokens = titled("Instances, the most outlying first", self.tokens, label("Tab plays, Enter opens.", "muted"))
        left, right = split(upright, (units[0], 1), (units[1], 1)), split(upright, (distribution, 2), (tokens, 1))
        self.fill(left, right, 60)

    @property
    def instance(self) -> int | None:
        return token.instance if (token := self.tokens.current()) else None

    def show_phone(self, name: str) -> None:
        self._wanted = name
        self.refresh()

    def play(self) -> None:
        """The word that holds the chosen instance."""
        if self.instance is None:
            self.tokens.step(0)
        if self.plot.shown and self.instance is not None:
            self.main.player.play([Clip.of(self.plot.shown.census.corpus, self.instance)])

    def tabulate(self, census: Census, speaker: str | None) -> list[Unit]:
        return census.phones(speaker)

    def present(self, census: Census, rows: list[Unit]) -> None:
        wanted = self._wanted or (phone.name if (phone := self.phones.current()) else "")
        triphone, self._wanted = self.unit.name if self.unit and not self._wanted else "", ""
        count = Column[Unit]("Instances", lambda unit: unit.fit.phones, ",d")
        spread = "z" if self.session.speaker else "sd"
        self.phones.set_columns(
            [Column("Phone", lambda unit: unit.name), count, *fit_columns(census, "mean", spread, "outliers")]
        )
        self.triphones.set_columns(
            [Column("Triphone", lambda unit: unit.name), count, *fit_columns(census, "mean", "z", "outliers")]
        )
        self.phones.set_rows(rows, empty="No phones were scored for this choice.", keep_place=True)
        if self.phones.select(lambda unit: unit.name == wanted) and (phone := self.phones.current()):
            self._choose_phone(phone, triphone)
        elif rows:
            self.phones.step(0)
        else:
            self.unit, self._contexts, self.plot.shown = None, [], None
            self._list_triphones()
            self.tokens.set_rows([])
            self.heading.set_text("")
            self.plot.empty.say("There are no phones to plot.")

    def _choose_phone(self, phone: Unit, triphone: str = "") -> None:
        census, speaker = self.census, self.session.speaker
        assert census

        def take(contexts: list[Unit]) -> None:
            self._contexts = [phone._replace(name=f"{phone.name}, anywhere"), *contexts]
            self._show(next((unit for unit in contexts if unit.name == triphone), phone))
            self._list_triphones()

        tasks().run(self, "triphones", lambda _: census.triphones(phone.sound, speaker), take)

    def _list_triphones(self) -> None:
        wanted, shown = self.filter.text().strip().casefold(), self.unit
        self.triphones.set_rows([unit for unit in self._contexts if wanted in unit.name.casefold()])
        self.triphones.select(lambda unit: shown is not None and unit.context == shown.context)

    def _show(self, unit: Unit) -> None:
        census, speaker, self.unit = self.census, self.session.speaker, unit
        assert census

        def gather(_: object) -> tuple[Distribution, list[Token]]:
            shown = Distribution.of(census, unit, speaker)
            return shown, shown.rows()

        tasks().run(self, "distribution", gather, lambda found: self._take_distribution(*found))

    def _take_distribution(self, shown: Distribution, rows: list[Token]) -> None:
        chosen, measure, speaker = self.tokens.current(), shown.census.measure, self.session.speaker
        self.plot.present(shown, rows)
        whose = f" of speaker {speaker}" if speaker else ""
        about = f"   {counted(len(shown.tokens), 'instance')}{whose}, {counted(int(shown.outlying.sum()), 'outlier')}"
        self.heading.set_text(Marked(((shown.unit.name, "plain"), (about, "muted"))))
        self.tokens.set_columns(
            [
                Column(
                    "Word",
                    lambda token: token.word,
                    share=1.5,
                    show=lambda token: marked_word(token.word, token.outlying, token.set_aside),
                ),
                Column("Triphone", lambda token: token.triphone),
                Column("Recording", lambda token: token.recording, share=1.5),
                Column("Speaker", lambda token: token.speaker, share=0.8),
                Column("Start (s)", lambda token: token.start, ",.2f", 8),
                Column("ms", lambda token: 1000 * token.duration, ",.0f", 6, about="Duration"),
                *([Column[Token](MEASURES[measure], lambda token: token.value, ".2f", 6)] if measure else []),
                Column("z", lambda token: token.z, "z.1f", 6, about="Against everyone's instances"),
            ]
        )
        self.tokens.set_rows(rows)
        if chosen and len(same := np.flatnonzero(shown.tokens["instance"] == chosen.instance)):
            self._select(int(same[0]))

    def _select(self, place: int) -> None:
        self.tokens.select(lambda token: token.place == place)
        self.plot.dots.choose(place)

    def _pick(self, place: int) -> None:
        self._select(place)
        if token := self.tokens.current():
            self._open(token)

    def _open(self, token: Token) -> None:
        """The review has nothing to show of an instance without posteriors."""
        if self.session.evidence:
            self.main.show_instance(token.instance)
        else:
            open_recordings(self.main).show_instance(token.instance)
