"""The instances behind a cell of the heat map or a mapping."""

from PySide6.QtWidgets import QWidget

from lexituner.arrays import IntArray
from lexituner.confusion.counts import ConfusionCounts, Example
from lexituner.gui.page import Context
from lexituner.gui.sound.player import Clip
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import button, column, row
from lexituner.gui.widgets.marked import MarkedLabel, aligned_phones
from lexituner.gui.widgets.tables import Table
from lexituner.lexicon.comparison import spell_alignment
from lexituner.wording import counted

NO_SPEECH = "There is no recognised speech yet. Analyse some, or give transcripts under Choose the model."
_MOST = 500


class Examples(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.heading = MarkedLabel("What the examples show", bold=True)
        columns: list[Column[Example]] = [
            Column("Word", lambda each: each.word, share=2),
            Column(
                "Becomes",
                lambda each: spell_alignment(each.alignment),
                share=4,
                show=lambda each: aligned_phones(each.alignment),
                about="Changed phones are underlined, and lost ones in brackets",
            ),
            Column("Speaker", self._speaker, width=7),
        ]
        self.table = Table("Examples", columns, empty=" ", explain=lambda each: spell_alignment(each.alignment))
        self.table.opened.connect(lambda _: self.review())
        self._buttons = [button("Play", self.play), button("Open in the review", self.review)]
        top, bottom = row(self.heading, margin=6), row(*self._buttons, None, margin=6)
        self.setLayout(column(top, self.table, bottom, spacing=0, grow=self.table))
        self.say(" ")
        context.session.expired.connect(self._forget)

    def say(self, text: str) -> None:
        tasks().cancel(self, "examples")
        self.heading.set_text("Examples")
        self._take([], text)

    def _forget(self) -> None:
        self.say(" ")

    def show_some(self, title: str, counts: ConfusionCounts, observations: IntArray) -> None:
        some = f", {_MOST} of them shown" if len(observations) > _MOST else ""
        self.heading.set_text(f"{title}: {counted(len(observations), 'instance')}{some}")
        tasks().run(self, "examples", lambda _: counts.examples(observations, _MOST), self._take)

    def play(self) -> None:
        example, corpus = self.table.current(), self._context.session.corpus
        if example and corpus and example.instance is not None:
            self._context.player.play([Clip.of(corpus, example.instance)])
        elif example:
            self._context.session.notify("This example comes from transcripts, and has no audio.")

    def review(self) -> None:
        if (example := self.table.current()) and example.instance is not None:
            self._context.show_instance(example.instance)

    def _take(self, examples: list[Example], empty: str = "This was never observed.") -> None:
        self.table.set_rows(examples, empty=empty)
        self.table.step(1)
        for each in self._buttons:
            each.setEnabled(bool(examples) and examples[0].instance is not None)

    def _speaker(self, example: Example) -> str:
        corpus = self._context.session.corpus
        if corpus is None or example.instance is None:
            return ""
        return corpus.recording_of(example.instance).speaker
