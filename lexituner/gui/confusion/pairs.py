"""The lexicon's most confusable pairs of words, and its confusability before and after the edits."""

from PySide6.QtWidgets import QCheckBox

from lexituner.analysis.snapshot import Snapshot
from lexituner.confusion.survey import SURVEYED_WORDS, Confusability, ConfusablePair, confusability
from lexituner.gui.page import Context
from lexituner.gui.sound.player import Clip
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import button, choice, column, label, row
from lexituner.gui.widgets.lazy_view import LazyView
from lexituner.gui.widgets.marked import changed_phones
from lexituner.gui.widgets.tables import Table
from lexituner.progress import Progress
from lexituner.wording import counted

_REACH = {SURVEYED_WORDS: f"The {SURVEYED_WORDS:,} commonest words", 20_000: "The 20,000 commonest", 0: "All words"}


class PairsView(LazyView):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.found: Confusability | None = None
        self.summary, self.basis = label(role="heading"), label(role="muted", wrap=True)
        self.reach = choice("Which words are spoken", _REACH, self.expire)
        self.homophones = QCheckBox("List homophones")
        self.homophones.setChecked(True)
        self.homophones.toggled.connect(lambda _: self._fill())
        columns: list[Column[ConfusablePair]] = [
            Column("Word", lambda pair: pair.word),
            Column("Pronunciation", lambda pair: " ".join(pair.phones)),
            Column("Taken for", lambda pair: pair.rival),
            Column(
                "Its pronunciation",
                lambda pair: " ".join(pair.rival_phones),
                show=lambda pair: changed_phones(pair.phones, pair.rival_phones),
            ),
            Column("Homophones", lambda pair: "yes" * pair.homophone, width=10),
            Column("Per million", lambda pair: pair.per_million, ",.1f", 9, about="Errors either way, in spoken words"),
        ]
        self.table = Table("Confusable pairs", columns, empty=" ")
        self.table.opened.connect(lambda pair: context.show_word(pair.word))
        top = row(self.summary, None, self.homophones, self.reach, button("Play both", self.play))
        self.setLayout(column(column(top, self.basis, margin=6), self.table, spacing=0, grow=self.table))
        context.session.edited.connect(self.expire)

    def play(self) -> None:
        pair, evidence = self.table.current(), self._context.session.evidence
        if pair is None:
            return

        def clips(_: object) -> list[Clip]:
            recorded = [evidence.instance_indices(word) for word in (pair.word, pair.rival)] if evidence else []
            return [Clip.of(evidence.corpus, int(each[0])) for each in recorded if evidence and len(each)]

        def begin(found: list[Clip]) -> None:
            self._context.player.play(found)
            if len(found) < 2:
                self._context.session.notify(
                    f"{'Only one' if found else 'Neither'} of the two words is in the recordings."
                )

        tasks().run(self, "clips", clips, begin)

    def refresh(self) -> None:
        session, words = self._context.session, self.reach.currentData()

        def survey(snapshot: Snapshot, progress: Progress) -> tuple[Confusability, str]:
            finder = snapshot.finder
            return confusability(finder, snapshot.edits.changes(), words, progress), finder.language.source

        self.table.set_rows([], empty="Comparing the words… If you cancel this, it begins again when you come back.")
        session.ask(self, "survey", survey, lambda result: self._take(*result), title="Comparing words")

    def _take(self, found: Confusability, source: str) -> None:
        self.found, self.is_stale = found, False
        edited = f" before your edits, {found.after:.3%} after" if found.after != found.before else ""
        self.summary.setText(f"Confusability: {found.before:.3%}{edited}")
        self.basis.setText(
            f"The share of spoken words that the model expects to be taken for another, with no help from grammar. "
            f"It covers {counted(found.words, 'word')}, weighted by {source}."
        )
        self._fill()

    def _fill(self) -> None:
        if self.found:
            wanted = self.homophones.isChecked()
            pairs = [pair for pair in self.found.pairs if wanted or not pair.homophone]
            self.table.set_rows(pairs, empty="No two words are close enough to be confused.")
            self.table.step(1)
