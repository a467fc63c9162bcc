"""The sounds of the language on one page, where every instance plays and opens."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QStackedWidget, QWidget

from lexituner.analysis.snapshot import Snapshot
from lexituner.gui.inspect.stats_page import SpeechPage, enter, marked_word
from lexituner.gui.page import Context, Place
from lexituner.gui.phonetics.consonants import ConsonantChart
from lexituner.gui.phonetics.plots import DurationPlot, PointsPlot, TonePlot, VowelPlot
from lexituner.gui.phonetics.variants import VariantShares
from lexituner.gui.sound.player import Clip
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import action, column, label, row, split, tab_bar, titled
from lexituner.gui.widgets.tables import Table
from lexituner.phonetics.measurements import Measurements
from lexituner.phonetics.sounds import FAR, Points, Sound, Sounds, Tones
from lexituner.progress import Progress

_VIEWS = CONSONANTS, VOWELS, TONES, DURATIONS, VARIANTS = "Consonants", "Vowels", "Tones", "Durations", "Variants"


class _Measured(NamedTuple):
    sounds: Sounds
    vowels: Points
    normalised: Points
    tones: Tones | None
    durations: Points


class _Group(NamedTuple):
    name: str
    instances: int
    sound: Sound | None = None


class _Dot(NamedTuple):
    """`row` is its phone's in the corpus."""

    row: int
    distance: float


def _gather(snapshot: Snapshot, speaker: str | None, progress: Progress) -> _Measured:
    sounds = Sounds(Measurements.of(snapshot, progress), speaker)
    return _Measured(sounds, sounds.vowels(), sounds.vowels(normalised=True), sounds.tones(), sounds.durations())


class SoundsPage(SpeechPage):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.found: _Measured | None = None
        self.groups: Table[_Group] = Table("Sounds", [], empty="Measuring…")
        self.dots: Table[_Dot] = Table("Instances of the sound", [], empty=" ")
        self.chart, self.variants = ConsonantChart(), VariantShares(context)
        self.vowels, self.tones = VowelPlot(VOWELS, self._describe), TonePlot(TONES, self._describe)
        self.durations = DurationPlot(DURATIONS, self._describe)
        self.tabs, self._views = tab_bar("View", _VIEWS, self._turn), QStackedWidget()
        self.normalised = QCheckBox("Normalised for each speaker  (N)")
        self.normalised.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.normalised.toggled.connect(lambda _: self._present())
        self._lay_out()
        for plot in (self.vowels, self.tones, self.durations):
            plot.picked.connect(self._pick)
        self.chart.picked.connect(self._play_typical)
        self.groups.chosen.connect(lambda _: self._list())
        self.groups.opened.connect(lambda _: enter(self.dots))
        self.dots.chosen.connect(lambda _: self._follow())
        self.dots.opened.connect(lambda _: self._open())
        self.addAction(
            action(
                self, "Next view", lambda: self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % len(_VIEWS)), "V"
            )
        )
        self.addAction(action(self, "Normalise", self.normalised.toggle, "N"))
        self.session.amended.connect(self.expire)
        self.setFocusProxy(self.groups)

    def _lay_out(self) -> None:
        for view in (self.chart, self.vowels, self.tones, self.durations, self.variants):
            self._views.addWidget(view)
        hint = label(
            "V turns the view. A click plays a dot, and Enter opens it. ◆ is far from its kind.", "muted", wrap=True
        )
        (plots := QWidget()).setLayout(
            column(
                row(self.tabs, None, self.normalised, margin=2),
                self._views,
                row(hint, margin=6),
                spacing=0,
                grow=self._views,
            )
        )
        lists = titled("Sounds", self.groups, self.speaker), titled("Instances, the most outlying first", self.dots)
        self.fill(split(Qt.Orientation.Vertical, (lists[0], 1), (lists[1], 1)), plots, 52)
        self.normalised.hide()

    @property
    def view(self) -> str:
        return _VIEWS[self.tabs.currentIndex()]

    @property
    def instance(self) -> int | None:
        dot = self.dots.current()
        return int(self._measured.spoken.corpus.phones["word"][dot.row]) if dot else None

    @property
    def _measured(self) -> Measurements:
        assert self.found
        return self.found.sounds.measured

    def play(self) -> None:
        """The word that holds the chosen instance."""
        self.dots.step(0)
        if self.instance is not None:
            self.context.player.play([Clip.of(self._measured.spoken.corpus, self.instance)])

    def gather(self) -> None:
        def take(found: _Measured) -> None:
            self.found = found
            self.caught_up()
            self.chart.present(found.sounds.table)
            self._present()

        speaker = self.session.speaker
        self.session.ask(
            self, "stats", lambda snapshot, progress: _gather(snapshot, speaker, progress), take, title="Measuring"
        )

    def _present(self) -> None:
        if found := self.found:
            is_normalised = self.normalised.isChecked()
            self.vowels.present(found.normalised if is_normalised else found.vowels, normalised=is_normalised)
            self.tones.present(found.tones)
            self.durations.present(found.durations)
            self._turn()

    def _plot(self) -> PointsPlot:
        """The one whose points are listed."""
        return {VOWELS: self.vowels, TONES: self.tones}.get(self.view, self.durations)

    def _turn(self) -> None:
        self._views.setCurrentIndex(self.tabs.currentIndex())
        self.normalised.setVisible(self.view == VOWELS)
        if self.view == VARIANTS:
            self.variants.refresh()
        if not self.found:
            return
        points, table, chosen = self._plot().points, self.found.sounds.table, self.groups.current()
        columns: list[Column[_Group]] = [
            Column("Tone" if self.view == TONES else "Phone", lambda each: each.name),
            Column("Instances", lambda each: each.instances, ",d"),
        ]
        if self.view == TONES:
            groups = list(map(_Group, points.names, np.bincount(points.groups).tolist())) if points else []
        else:
            wanted = {CONSONANTS: [False], VOWELS: [True]}.get(self.view, [False, True])
            groups = [_Group(each.phone, each.instances, each) for each in table if (each.manner == "vowel") in wanted]
            columns += [_median("ms", "duration", 1000), *[_median("F1", "f1"), _median("F2", "f2")] * (True in wanted)]
        self.groups.set_columns(columns)
        self.groups.set_rows(groups, empty="There are none.")
        if not self.groups.select(lambda each: chosen is not None and each.name == chosen.name):
            self.groups.select(lambda each: True)
        self._list()

    def _list(self) -> None:
        points, group, chosen, dots = self._plot().points, self.groups.current(), self.dots.current(), []
        if points and group and group.name in points.names:
            own = np.flatnonzero(points.groups == points.names.index(group.name))
            own = own[np.argsort(-points.distances[own], kind="stable")]
            dots = list(map(_Dot, points.phones[own].tolist(), points.distances[own].tolist()))
        self.dots.set_columns(self._dot_columns())
        self.dots.set_rows(dots)
        if chosen:
            self.dots.select(lambda dot: dot.row == chosen.row)
        self._follow()

    def _dot_columns(self) -> list[Column[_Dot]]:
        measured = self._measured
        spoken, corpus = measured.spoken, measured.spoken.corpus

        def word(dot: _Dot) -> str:
            return corpus.word(corpus.phones["word"][dot.row]).label

        def hertz(place: int) -> Column[_Dot]:
            return Column(
                f"F{place}", lambda dot: float(measured.hertz[dot.row, place]), ",.0f", 5, about="Hertz, at the middle"
            )

        return [
            Column("Word", word, share=1.5, show=lambda dot: marked_word(word(dot), dot.distance > FAR, "")),
            Column("Speaker", lambda dot: corpus.speakers[spoken.speaker[dot.row]]),
            Column("ms", lambda dot: 1000 * float(spoken.duration[dot.row]), ",.0f", 4, about="Duration"),
            *map(hertz, {VOWELS: (1, 2), TONES: (0,)}.get(self.view, ())),
        ]

    def _follow(self) -> None:
        group, dot = self.groups.current(), self.dots.current()
        self._plot().focus(group.name if group else "", dot and dot.row)

    def _describe(self, phone: int) -> str:
        corpus, (f0, f1, f2, _) = self._measured.spoken.corpus, self._measured.hertz[phone].tolist()
        instance, label, start, end = corpus.phones[phone].tolist()
        figures = [f"{name} {value:,.0f} Hz" for name, value in (("F0", f0), ("F1", f1), ("F2", f2)) if value == value]
        return (
            f"{corpus.phone_labels[label]} in {corpus.word(instance).label}\n"
            f"{', '.join([f'{1000 * (end - start):,.0f} ms', *figures])}\n"
            f"{corpus.recording_of(instance).name} at {start:,.2f} s"
        )

    def _pick(self, phone: int) -> None:
        if points := self._plot().points:
            name = points.names[points.groups[points.phones == phone][0]]
            self.groups.select(lambda each: each.name == name)
            self._list()
            self.dots.select(lambda dot: dot.row == phone)
            self.dots.setFocus()
            self._follow()
            self.play()

    def _play_typical(self, phone: str) -> None:
        """The clearest of those with a usual length."""
        if (points := self.durations.points) and phone in points.names:
            own = np.flatnonzero(points.groups == points.names.index(phone))
            merit = np.nan_to_num(self._measured.spoken.confidence[points.phones[own]]) - points.distances[own] / 2
            self._pick(int(points.phones[own[merit.argmax()]]))

    def _open(self) -> None:
        self.context.navigation.open("review" if self.session.evidence else "recordings", Place(instance=self.instance))


def _median(title: str, name: str, scale: int = 1) -> Column[_Group]:
    return Column(title, lambda each: scale * getattr(each.sound, name), ",.0f", 5, about="The median")
