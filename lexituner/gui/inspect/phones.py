"""Any phone or triphone: how well its instances fit, and the ones that stand out."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from lexituner.gui.inspect.distribution_plot import DistributionPlot
from lexituner.gui.inspect.stats_page import StatsPage, enter, fit_columns, marked_word
from lexituner.gui.page import Context, Place
from lexituner.gui.sound.player import Clip
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import column, field, label, row, split, titled
from lexituner.gui.widgets.marked import Marked, MarkedLabel
from lexituner.gui.widgets.tables import Table
from lexituner.review.corpus_stats import CorpusStats, Unit, most_troubled
from lexituner.review.distributions import Distribution, Token
from lexituner.scoring.confidence import MEASURES
from lexituner.wording import counted


class PhonesPage(StatsPage[list[Unit]]):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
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

    def go_to(self, place: Place) -> None:
        if place.phone:
            self._wanted = place.phone
            self.refresh()

    def play(self) -> None:
        """The word that holds the chosen instance."""
        if self.instance is None:
            self.tokens.step(0)
        if self.plot.shown and self.instance is not None:
            self.context.player.play([Clip.of(self.plot.shown.stats.corpus, self.instance)])

    @staticmethod
    def tabulate(stats: CorpusStats, speaker: str | None) -> list[Unit]:
        return stats.phones(speaker)

    def present(self, stats: CorpusStats, rows: list[Unit]) -> None:
        wanted = self._wanted or (phone.name if (phone := self.phones.current()) else "")
        triphone, self._wanted = self.unit.name if self.unit and not self._wanted else "", ""
        count = Column[Unit]("Instances", lambda unit: unit.fit.phones, ",d")
        spread = "z" if self.session.speaker else "sd"
        self.phones.set_columns(
            [Column("Phone", lambda unit: unit.name), count, *fit_columns(stats, "mean", spread, "outliers")]
        )
        self.triphones.set_columns(
            [Column("Triphone", lambda unit: unit.name), count, *fit_columns(stats, "mean", "z", "outliers")]
        )
        self.phones.set_rows(rows, empty="No phones were scored for this choice.", keep_place=True)
        if self.phones.select(lambda unit: unit.name == wanted) and (phone := self.phones.current()):
            self._choose_phone(phone, triphone)
        elif rows:
            troubled = most_troubled(rows)
            self.phones.select(lambda unit: unit is troubled)
            self._choose_phone(troubled)
        else:
            self.unit, self._contexts, self.plot.shown = None, [], None
            self._list_triphones()
            self.tokens.set_rows([])
            self.heading.set_text("")
            self.plot.empty.say("There are no phones to plot.")

    def _choose_phone(self, phone: Unit, triphone: str = "") -> None:
        stats, speaker = self.stats, self.session.speaker
        assert stats

        def take(contexts: list[Unit]) -> None:
            self._contexts = [phone._replace(name=f"{phone.name}, anywhere"), *contexts]
            self._show(next((unit for unit in contexts if unit.name == triphone), phone))
            self._list_triphones()

        tasks().run(self, "triphones", lambda _: stats.triphones(phone.sound, speaker), take)

    def _list_triphones(self) -> None:
        wanted, shown = self.filter.text().strip().casefold(), self.unit
        self.triphones.set_rows([unit for unit in self._contexts if wanted in unit.name.casefold()])
        self.triphones.select(lambda unit: shown is not None and unit.context == shown.context)

    def _show(self, unit: Unit) -> None:
        stats, speaker, self.unit = self.stats, self.session.speaker, unit
        assert stats

        def gather(_: object) -> tuple[Distribution, list[Token]]:
            shown = Distribution.of(stats, unit, speaker)
            return shown, shown.rows()

        tasks().run(self, "distribution", gather, lambda found: self._take_distribution(*found))

    def _take_distribution(self, shown: Distribution, rows: list[Token]) -> None:
        chosen, measure, speaker = self.tokens.current(), shown.stats.measure, self.session.speaker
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
                *([Column[Token](MEASURES[measure].title, lambda token: token.value, ".2f", 6)] if measure else []),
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
            self.context.show_instance(token.instance)
        else:
            self.context.navigation.open("recordings", Place(instance=token.instance))
