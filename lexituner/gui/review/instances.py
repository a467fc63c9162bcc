"""The instances of the word under review, the most telling first."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from lexituner.gui.review.focus import Focus
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.marked import Marked, in_context
from lexituner.gui.widgets.tables import Table
from lexituner.lexicon.senses import described
from lexituner.scoring.confidence import MEASURES

if TYPE_CHECKING:
    from lexituner.review.evidence import Instance


class InstanceList(QObject):
    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self._focus = focus
        self._confidences: dict[int, float] = {}
        self._clips: list[int] = []
        self.table: Table[Instance] = Table("Instances", self._columns(), explain=_explain, empty="No instances.")
        self.table.chosen.connect(lambda instance: focus.choose_instance(instance.index))
        focus.word_changed.connect(self._show)
        focus.session.state_changed.connect(self._find_clips)
        focus.word_changed.connect(self._find_clips)
        focus.session.measure_changed.connect(self._change_measure)

    def _columns(self) -> "list[Column[Instance]]":
        senses = self._focus.session.state.edits.senses(self._focus.word)
        measure = MEASURES[self._focus.session.measure]
        entry: Column[Instance] = Column("Homograph", lambda row: described(row.sense, senses), share=0.5)
        return [
            Column("Speaker", lambda row: row.speaker, width=7, show=self._speaker, about="♪ marks a chosen clip"),
            *[entry] * (len(senses) > 1),
            Column("Context", lambda row: f"{row.before} [{row.word}] {row.after}".strip(), show=_context),
            Column(measure.heading, self._confidence, ".2f", show=self._shown_confidence, about=measure.about),
        ]

    def _speaker(self, instance: "Instance") -> str:
        return "♪ " * (instance.index in self._clips) + instance.speaker

    def _find_clips(self) -> None:
        def take(clips: list[int]) -> None:
            self._clips = clips
            self.table.viewport().update()

        session, word = self._focus.session, self._focus.word
        if session.evidence and session.state.edits.flags:
            from lexituner.phonetics.clips import chosen_clips

            session.ask(self, "clips", lambda snapshot, _: chosen_clips(snapshot, word), take)
        elif self._clips:
            take([])

    def _confidence(self, instance: "Instance") -> float | None:
        return instance.npost if self._focus.session.measure == "npost" else self._confidences.get(instance.index)

    def _shown_confidence(self, instance: "Instance") -> Marked | str:
        if instance.set_aside:
            return Marked.of("set aside", "bad")
        return Column("", self._confidence, ".2f").cell(instance)

    def _change_measure(self) -> None:
        self.table.set_columns(self._columns())
        self._show()

    def _show(self) -> None:
        focus, session = self._focus, self._focus.session
        evidence, word, phones, measure = session.evidence, focus.word, focus.phones, session.measure
        said_by = f"{session.speaker} does not say" if session.speaker else "The recordings do not hold"
        self._confidences = {}
        if len(columns := self._columns()) > 3 or len(self.table.columns) > 3:
            self.table.set_columns(columns)
        self.table.set_rows(focus.word_evidence.instances, empty=" " if focus.is_blank else f"{said_by} this word.")
        self.table.select(lambda instance: instance.index == focus.instance)
        tasks().cancel(self, "measure")
        if evidence and phones and measure != "npost":
            tasks().run(self, "measure", lambda _: evidence.confidences(word, phones, measure), self._take)

    def _take(self, confidences: dict[int, float]) -> None:
        self._confidences = confidences
        self.table.viewport().update()


def _context(instance: "Instance") -> Marked:
    return in_context(instance.before, instance.word, instance.after)


def _explain(instance: "Instance") -> str:
    aside = f"\nSet aside, and not held against the word: {instance.set_aside}" if instance.set_aside else ""
    return f"From {instance.start:.2f} to {instance.end:.2f} s{aside}"
