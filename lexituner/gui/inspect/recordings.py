"""Recordings ranked by fit, and any one of them from end to end."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QScrollBar, QWidget

from lexituner.analysis.amending.lines import Line
from lexituner.analysis.snapshot import Snapshot
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.pins import Boundaries
from lexituner.formats.alignments import read_alignments
from lexituner.gui.inspect.differences import Differences
from lexituner.gui.inspect.lanes import WEAK
from lexituner.gui.inspect.recording_view import RecordingView
from lexituner.gui.inspect.stats_page import StatsPage, enter, fit_columns, marked_word
from lexituner.gui.inspect.transcript_line import TranscriptLine
from lexituner.gui.page import Context, Place
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import action, column, field, label, row, split, titled
from lexituner.gui.widgets.marked import Marked, MarkedLabel
from lexituner.gui.widgets.tables import Table
from lexituner.phonetics.comparison import Comparison
from lexituner.phonetics.spoken import SpokenPhones
from lexituner.progress import Progress
from lexituner.review.corpus_stats import CorpusStats, GroupFit
from lexituner.review.evidence import boundaries_of
from lexituner.review.posteriorgram import Posteriorgram
from lexituner.review.tiers import POOR, Span, Tier, Tiers, tiers
from lexituner.scoring.confidence import MEASURES
from lexituner.wording import counted

_PIXELS_A_SECOND = 320
"""At which most phones have room for their names."""
_NUDGE = 0.005
_KEYS = (
    "E corrects the text. Drag a boundary in a tier, or choose it with [ and ] and nudge it with , and . Del unpins it."
)
_KEY = Marked(
    (
        ("Fuller is worse: ", "muted"),
        ("usual", "good"),
        (", ", "muted"),
        (f"worst {WEAK:.0%}", "bad"),
        (", ", "muted"),
        (f"worst {POOR:.0%}", "outlying"),
        (". Hatched: set aside.", "muted"),
    )
)


class _Read(NamedTuple):
    tiers: Tiers
    gram: Posteriorgram | None
    words: list[Span]
    boundaries: Boundaries
    lines: list[Line]
    other: Tier | None


class RecordingsPage(StatsPage[list[GroupFit]]):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._ranked: list[GroupFit] = []
        self._corpus: Corpus | None = None
        self._row: int | None = None
        self._wanted: int | None = None
        self.filter = field("Find a recording", "Find a recording", self._list)
        self.recordings: Table[GroupFit] = Table("Recordings", [], empty="Ranking the recordings…")
        self.words: Table[Span] = Table("Words of the recording", [], explain=lambda word: word.set_aside)
        self.view, self.bar = RecordingView(context.player), QScrollBar(Qt.Orientation.Horizontal)
        self.heading, self.key = MarkedLabel("Recording in view", bold=True), MarkedLabel("Key to the tiers")
        self.text, self.differences = TranscriptLine(self.session), Differences()
        self.differences.places.chosen.connect(lambda each: self._show_instance(each.instance))
        self.differences.end.clicked.connect(lambda: self.view.show_other(None))
        self.text.finished.connect(self.words.setFocus)
        self.session.amended.connect(self._follow_amendment)
        self.session.finishing.connect(self.view.finish)
        self.view.placed.connect(self._move_boundary)
        self.view.moved.connect(self._follow_time)
        self._lines: list[Line] = []
        keys: dict[str, Callable[[], object]] = {
            "E": self.text.begin,
            "]": partial(self.view.step_boundary, 1),
            "[": partial(self.view.step_boundary, -1),
            ".": partial(self.view.nudge, _NUDGE),
            ",": partial(self.view.nudge, -_NUDGE),
            "Del": self.view.unpin,
        }
        for key, do in keys.items():
            self.addAction(action(self, key, do, key))
        self.bar.setAccessibleName("Time")
        self._lay_out()
        self.setFocusProxy(self.recordings)
        self.filter.returnPressed.connect(lambda: enter(self.recordings))
        self.recordings.chosen.connect(lambda each: self.show_recording(each.row))
        self.recordings.opened.connect(lambda _: enter(self.words))
        self.words.chosen.connect(self._go_to)
        self.words.opened.connect(lambda word: context.show_instance(word.instance))
        self.view.picked.connect(self._pick)
        self.view.moved.connect(self._follow_view)
        self.bar.valueChanged.connect(self._follow_bar)

    def _lay_out(self) -> None:
        ranking, recording = QWidget(), QWidget()
        ranking.setLayout(
            column(row(self.filter, self.speaker, margin=6, grow=self.filter), self.recordings, spacing=0)
        )
        recording.setLayout(
            column(
                row(self.heading, None, self.key, margin=6),
                self.view,
                self.bar,
                self.text,
                row(label(_KEYS, "muted", wrap=True), margin=6),
                spacing=0,
                grow=self.view,
            )
        )
        words = titled("Its words", self.words, label("Tab plays, Enter reviews.", "muted"))
        lists = split(Qt.Orientation.Vertical, (self.differences, 2), (ranking, 1), (words, 1))
        self.fill(lists, recording, 57)

    @property
    def instance(self) -> int | None:
        return word.instance if (word := self.words.current()) else None

    def show_recording(self, row: int) -> None:
        if (corpus := self.session.corpus) is None:
            return
        if corpus is not self._corpus and corpus.recordings[row] == self.view.recording:
            # A new analysis of the recording in view leaves the view where it is.
            self._row, self._corpus, self.view.posteriorgram.gram = row, corpus, None
        elif row != self._row or corpus is not self._corpus:
            self._row, self._corpus, recording = row, corpus, corpus.recordings[row]
            self.context.player.stop()
            self.view.finish()
            self._take_tiers(None, None, None)
            self._lines = []
            self.view.other.show(None)
            self.view.show_boundaries(None)
            about = f"   speaker {recording.speaker}, {recording.duration:,.1f} s, "
            self.heading.set_text(
                Marked(((recording.name, "plain"), (about + counted(len(corpus.instances_in(row)), "word"), "muted")))
            )
            first = corpus.word(corpus.instances_in(row)[0]).start - 0.2 if corpus.instances_in(row) else 0.0
            self.view.show_recording(recording, first, first + self._legible_seconds())
            if not self.recordings.select(lambda each: each.row == row):
                self.filter.clear()
        self._read()

    def go_to(self, place: Place) -> None:
        if place.recording is not None:
            self.show_recording(place.recording)
        elif place.instance is not None:
            self._show_instance(place.instance)
            self.words.setFocus()

    def _show_instance(self, instance: int) -> None:
        if corpus := self.session.corpus:
            self.show_recording(int(corpus.words["recording"][instance]))
            self._wanted = instance

    def compare(self, other: Path | Corpus) -> None:
        """Show another set of alignments above the project's, and list where the two differ."""

        def compare(snapshot: Snapshot, progress: Progress) -> Comparison:
            theirs = read_alignments(other, progress=progress)[0] if isinstance(other, Path) else other
            return Comparison.of(SpokenPhones.of(snapshot).corpus, theirs)

        def take(comparison: Comparison) -> None:
            self.differences.present(comparison)
            if isinstance(other, Path):
                enter(self.differences.places)
            self._follow_amendment()

        self.session.ask(self, "compare", compare, take, title="Comparing")

    def refresh(self) -> None:
        super().refresh()
        self.key.set_text(_KEY if self.session.evidence else "")
        if self._corpus is not self.session.corpus:
            if comparison := self.differences.comparison:
                self.differences.present(None)
                self.compare(comparison.second)
            # After a new analysis the rows may be numbered differently.
            former, corpus, self._row = self.view.recording, self.session.corpus, None
            named = [(each.name, each.speaker) for each in corpus.recordings] if corpus else []
            if former and (former.name, former.speaker) in named:
                self._row = named.index((former.name, former.speaker))
        if self._row is not None:
            self.show_recording(self._row)

    @staticmethod
    def tabulate(stats: CorpusStats, speaker: str | None) -> list[GroupFit]:
        return stats.recordings(speaker)

    def present(self, stats: CorpusStats, rows: list[GroupFit]) -> None:
        self._ranked = rows
        self.recordings.set_columns(
            [
                Column("Recording", lambda each: each.name, share=2.4),
                Column("Speaker", lambda each: each.speaker),
                Column("Seconds", lambda each: each.seconds, ",.0f"),
                *fit_columns(stats, "mean"),
            ]
        )
        self._list()

    def _list(self) -> None:
        wanted, shown = self.filter.text().strip().casefold(), self.view.recording
        self.recordings.set_rows(
            [each for each in self._ranked if wanted in each.name.casefold()], empty="No recording matches."
        )
        is_listed = self.recordings.select(lambda each: each.row == self._row)
        if not is_listed and (
            self._row is None or wanted or (shown and self.session.speaker not in (None, shown.speaker))
        ):
            self.recordings.step(0)

    def _read(self) -> None:
        corpus, row, evidence, measure = self._corpus, self._row, self.session.evidence, self.session.measure
        assert corpus and row is not None
        known, comparison = self.view.posteriorgram.gram, self.differences.comparison

        def read(snapshot: Snapshot, _: object) -> _Read:
            boundaries, recording = boundaries_of(snapshot, row), corpus.recordings[row]
            found = tiers(corpus, evidence, row, measure, boundaries.alignment)
            gram = known or (Posteriorgram.of(evidence.posteriors, row) if evidence else None)
            lines = snapshot.speech.lines(recording.name, recording.speaker) if found.words.labels else []
            other = comparison and comparison.other(row)
            theirs = tiers(corpus, evidence, row, measure, other).phones if other else None
            return _Read(found, gram, found.words.worst_first(measure), boundaries, lines, theirs)

        def take(found: _Read) -> None:
            self._lines = found.lines
            self._take_tiers(*found[:3])
            self.view.show_other(found.other, MEASURES[measure].title)
            self.view.show_boundaries(found.boundaries)
            self._follow_time()

        self.session.ask(self, "tiers", read, take)

    def _follow_amendment(self) -> None:
        if self._row is not None and self._corpus is self.session.corpus:
            self._read()

    def _follow_time(self) -> None:
        time = sum(self.view.selection or self.view.span) / 2
        line = min(self._lines, key=lambda line: max(line.start - time, time - line.end), default=None)
        self.text.show_line(line, word.label if (word := self.words.current()) else "")

    def _move_boundary(self, time: float, to: float | None) -> None:
        if recording := self.view.recording:
            name, speaker = recording.name, recording.speaker
            self.session.amend(lambda project: project.move_boundary(name, time, to, speaker=speaker))

    def escape(self) -> None:
        self.text.give_up()
        self.view.choose_boundary(None)
        super().escape()

    def _take_tiers(self, found: Tiers | None, gram: Posteriorgram | None, words: list[Span] | None) -> None:
        view, measure, chosen = self.view, MEASURES[self.session.measure].title, self.instance
        view.words.show(found and found.words, measure)
        view.phones.show(found and found.phones, measure)
        view.posteriorgram.show(gram, found and found.phones, "This recording has no posteriors." if found else "")
        self.words.set_columns(
            [
                Column(
                    "Word",
                    lambda word: word.label,
                    show=lambda word: marked_word(word.label, word.worse <= POOR, word.set_aside),
                ),
                Column("Start (s)", lambda word: word.start, ",.2f"),
                Column("ms", lambda word: 1000 * (word.end - word.start), ",.0f", 5, about="Duration"),
                *[Column(measure, lambda word: word.value, ".2f", 5)] * bool(self.session.evidence),
            ]
        )
        self.words.set_rows(words or [], empty="No words are aligned here." if found else " ", keep_place=True)
        self.words.select(lambda word: word.instance == (chosen if self._wanted is None else self._wanted))
        if self._wanted is not None and (word := self.words.current()):
            self._go_to(word)
        self._wanted = None

    def _legible_seconds(self) -> float:
        return 0.7 * self.full_width() / _PIXELS_A_SECOND

    def _go_to(self, word: Span) -> None:
        start, end = self.view.span
        half = max(min(end - start, self._legible_seconds()), 1.2 * (word.end - word.start)) / 2
        self.view.show_span((word.start + word.end) / 2 - half, (word.start + word.end) / 2 + half)
        self.view.select((word.start, word.end))

    def _pick(self, span: Span) -> None:
        self.words.select(lambda word: word.instance == span.instance)
        self.words.setFocus()
        self.view.select((span.start, span.end))
        self.view.play()

    def _follow_view(self) -> None:
        """The bar counts milliseconds."""
        if recording := self.view.recording:
            start, end = (round(1000 * time) for time in self.view.span)
            with QSignalBlocker(self.bar):
                self.bar.setRange(0, max(round(1000 * recording.duration) - (end - start), 0))
                self.bar.setPageStep(end - start)
                self.bar.setSingleStep((end - start) // 10)
                self.bar.setValue(start)

    def _follow_bar(self, milliseconds: int) -> None:
        start, end = self.view.span
        self.view.show_span(milliseconds / 1000, milliseconds / 1000 + end - start)
