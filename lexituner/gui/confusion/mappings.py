"""The recogniser's likeliest mappings in context, and its correction transducer."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSpinBox, QWidget

from lexituner.confusion.counts import ConfusionCounts, ContextMapping
from lexituner.gui.confusion.examples import NO_SPEECH, Examples
from lexituner.gui.page import Context
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import choice, column, field, label, row, split
from lexituner.gui.widgets.marked import Marked, MarkedLabel, changed_phones
from lexituner.gui.widgets.tables import Table
from lexituner.review.recogniser import Recogniser

_DIRECTIONS = {False: "Distortion: spoken to recognised", True: "Correction: recognised to spoken"}


class _Row(NamedTuple):
    mapping: ContextMapping
    words: str
    source: ConfusionCounts


class MappingsView(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._recogniser: Recogniser | None = None
        self.direction = choice("Transducer", _DIRECTIONS, self._fetch)
        self.least = QSpinBox(minimum=1, maximum=9999, value=3, prefix="Seen ", suffix=" times or more")
        self.spread = QSpinBox(minimum=1, maximum=9999, value=2, prefix="in ", suffix=" or more words")
        for box, name in ((self.least, "Least number of times"), (self.spread, "Least number of words")):
            box.setAccessibleName(name)
            box.valueChanged.connect(lambda _: self._fetch())
        columns: list[Column[_Row]] = [
            Column("Mapping", lambda each: each.mapping.rule, about="Between its neighbours; # is an edge, ∅ no phone"),
            Column("Probability", lambda each: each.mapping.probability, ".2f", about="Interpolated over contexts"),
            Column("Times", lambda each: each.mapping.times, ",d", 6),
            Column("Out of", lambda each: each.mapping.seen, ",d", 6, about="How often the context occurs"),
            Column("Example words", lambda each: each.words, share=1.6),
        ]
        self.table, self.examples = (
            Table("Mappings in context", columns, empty="Learning the mappings…"),
            Examples(context),
        )
        self.table.chosen.connect(self._open)
        self.table.opened.connect(lambda _: self.play())
        self.typed = field("Recognised phones", "Type recognised phones", self._correct)
        self.corrected = MarkedLabel("Corrected phones")
        self.typed.setFixedWidth(260)
        trial = row(label("Try the correction:"), self.typed, self.corrected, margin=6, grow=self.corrected)
        left = QWidget()
        top = row(self.direction, self.least, self.spread, None, margin=6)
        left.setLayout(column(top, self.table, trial, spacing=0, grow=self.table))
        self.setLayout(column(split(Qt.Orientation.Horizontal, (left, 7), (self.examples, 3))))

    def present(self, recogniser: Recogniser) -> None:
        self._recogniser = recogniser if recogniser.observations else None
        self.typed.setEnabled(self._recogniser is not None)
        self._fetch()
        self._correct()

    def play(self) -> None:
        self.examples.play()

    def _fetch(self) -> None:
        recogniser, backwards = self._recogniser, self.direction.currentData()
        least = self.least.value(), self.spread.value()
        if recogniser is None:
            tasks().cancel(self, "mappings")
            self._take([], NO_SPEECH)
            return

        def rows(_: object) -> list[_Row]:
            counts = recogniser.corrections if backwards else recogniser.distortions
            return [
                _Row(each, ", ".join(counts.words(each.observations, 5)), counts) for each in counts.in_context(*least)
            ]

        tasks().run(self, "mappings", rows, self._take)

    def _take(self, rows: list[_Row], empty: str = "No mapping was seen so often.") -> None:
        self.table.set_rows(rows, empty=empty)
        self.examples.say(" ")
        self.table.step(1)

    def _open(self, chosen: _Row) -> None:
        self.examples.show_some(chosen.mapping.rule, chosen.source, chosen.mapping.observations)

    def _correct(self) -> None:
        recogniser, text = self._recogniser, self.typed.text()
        if recogniser is None or not text.strip():
            tasks().cancel(self, "correct")
            self.corrected.set_text("")
            return

        def correct(_: object) -> Marked:
            phonemes = recogniser.phonemes
            recognised = phonemes.decode(phonemes.encode(text.split()))
            return changed_phones(recognised, recogniser.correct([recognised])[0])

        tasks().run(
            self,
            "correct",
            correct,
            self.corrected.set_text,
            failed=lambda e: self.corrected.set_text(e.cause, "muted"),
        )
