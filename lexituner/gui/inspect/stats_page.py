"""What the pages about the speech share: following the project, the choice of speaker, and columns of figures."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from lexituner.gui.page import Context, Page
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import EmptyState, choice, column, label, set_options, split
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.lazy_view import LazyView
from lexituner.gui.widgets.marked import Marked
from lexituner.gui.widgets.tables import Table
from lexituner.review.corpus_stats import CorpusStats
from lexituner.scoring.confidence import MEASURES

Rows = TypeVar("Rows")


class SpeechPage(LazyView, Page):
    """It says what the project lacks."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.speaker = choice("Speaker", {}, lambda: self.session.set_speaker(self.speaker.currentData() or None))
        self.lacking, self.empty = label(role="warning", wrap=True), EmptyState(self)
        self.lacking.setContentsMargins(8, 5, 8, 5)
        for signal in (self.session.loaded, self.session.edited, self.session.measure_changed):
            signal.connect(self.expire)
        self.session.speaker_changed.connect(self.expire)
        self.session.expired.connect(self.suspend)
        tasks().changed.connect(self._explain)

    def fill(self, tables: QWidget, plots: QWidget, digits: int) -> None:
        """The tables begin so many digits wide, and the plots have the rest."""
        whole = self.full_width()
        width = min(digits * self.fontMetrics().horizontalAdvance("0"), whole // 2)
        body = split(Qt.Orientation.Horizontal, (tables, width), (plots, whole - width))
        self.setLayout(column(self.lacking, body, spacing=0, grow=body))

    def full_width(self) -> int:
        """Of any page, which this one may not have been given yet."""
        return self.context.navigation.current.width()

    def gather(self) -> None:
        """Start the task "stats", whose result calls `caught_up`."""
        raise NotImplementedError

    def caught_up(self) -> None:
        self.is_stale = False
        self.resume()

    @guarded
    def resizeEvent(self, event: QResizeEvent) -> None:
        self.empty.setGeometry(self.rect())

    def expire(self, *_: object) -> None:
        # What is under way would arrive out of date, and pass for fresh.
        tasks().cancel(self, "stats")
        super().expire()

    def refresh(self) -> None:
        session = self.session
        corpus, speaker = session.corpus, session.speaker
        set_options(self.speaker, {"": "All speakers"} | {name: name for name in (corpus.speakers if corpus else [])})
        with QSignalBlocker(self.speaker):
            self.speaker.setCurrentIndex(max(self.speaker.findData(speaker), 0))
        self._explain()
        if corpus is None:
            tasks().cancel(self, "stats")
        else:
            self.gather()

    def _explain(self) -> None:
        session = self.session
        self.empty.say("" if session.corpus else session.why_no_evidence())
        self.lacking.setText(f"There is no confidence to show, only counts and durations. {session.why_no_evidence()}")
        self.lacking.setVisible(session.evidence is None)


class StatsPage(SpeechPage, Generic[Rows]):
    """A page of the phones' confidence."""

    stats: CorpusStats | None = None

    @staticmethod
    def tabulate(stats: CorpusStats, speaker: str | None) -> Rows:
        """On a worker thread."""
        raise NotImplementedError

    def present(self, stats: CorpusStats, rows: Rows) -> None:
        raise NotImplementedError

    def gather(self) -> None:
        session, tabulate = self.session, self.tabulate
        corpus, evidence, phone_set = session.corpus, session.evidence, session.phone_set
        measure, speaker = session.measure, session.speaker

        def count(_: object) -> tuple[CorpusStats, Rows]:
            assert corpus
            stats = CorpusStats.of(corpus, evidence, phone_set, measure)
            return stats, tabulate(stats, speaker)

        def take(found: tuple[CorpusStats, Rows]) -> None:
            self.stats = found[0]
            self.caught_up()
            self.present(*found)

        tasks().run(self, "stats", count, take, title="Scoring every phone")


def enter(table: Table[Any]) -> None:
    """Give the table the focus, with a row selected."""
    table.setFocus()
    table.step(0)


def fit_columns(stats: CorpusStats, *names: str) -> list[Column[Any]]:
    """These fields of a row's `fit`. Without confidence, the mean duration stands for them all."""
    if stats.measure is None:
        return [Column("Mean ms", lambda row: 1000 * row.fit.duration, ".0f", about="Mean duration of the phones")]
    columns: dict[str, Column[Any]] = {
        "mean": Column(
            MEASURES[stats.measure].title,
            lambda row: row.fit.mean,
            ".2f",
            5,
            about=f"The mean over the phones. {MEASURES[stats.measure].about}",
        ),
        "sd": Column("SD", lambda row: row.fit.sd, ".2f", 4, about="Standard deviation over the phones"),
        "z": Column("z", lambda row: row.fit.z, "z.2f", 5, about="Against everyone's same phones; low is a poor fit"),
        "outliers": per_cent("Outliers", lambda row: row.fit.outliers, "Phones with z below −2"),
    }
    return [columns[name] for name in names]


def per_cent(title: str, share: Callable[[Any], float], about: str) -> Column[Any]:
    return Column(f"{title} %", lambda row: 100 * share(row), ".1f", about=about)


def marked_word(word: str, is_poor: bool, set_aside: str) -> Marked:
    return Marked(((word, "outlying" if is_poor else "plain"), ("  set aside" if set_aside else "", "muted")))
