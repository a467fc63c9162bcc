"""Words that are said in the recordings and that the lexicon lacks, commonest first."""

from typing import NamedTuple

from lexituner.corpus.concordance import Concordance
from lexituner.gui.review.focus import Focus
from lexituner.gui.review.word_list import WordList
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import column, label, row
from lexituner.gui.widgets.lazy_view import LazyView
from lexituner.lexicon.entries import fold
from lexituner.wording import counted


class Missing(NamedTuple):
    word: str
    instances: int
    phones: None = None


class MissingWords(LazyView, WordList[Missing]):
    """A word stays listed once it is added, with its new entry beside it."""

    def __init__(self, focus: Focus) -> None:
        columns: list[Column[Missing]] = [
            Column("Word", lambda row: row.word, share=2),
            Column("Added as", lambda row: "; ".join(self.session.lexicon.spelled_out(row.word)), share=3),
            Column("n", lambda row: row.instances, "d", 4, about="Instances"),
        ]
        super().__init__(focus, "Missing words", columns)
        self.missing: list[Missing] = []
        self.is_stale = False
        self.count = label(role="muted")
        self.setLayout(column(row(self.filter, margin=6), self.table, row(self.count, margin=6), spacing=0))
        self.session.loaded.connect(self.expire)
        self.session.edited.connect(self._follow_edit)

    def refresh(self) -> None:
        self.is_stale = False
        corpus, edits = self.session.corpus, self.session.state.edits

        def find(_: object) -> list[Missing]:
            return [Missing(*row) for row in Concordance(corpus, edits.unedited()).missing()] if corpus else []

        tasks().run(self, "missing", find, self._take)

    def _take(self, missing: list[Missing]) -> None:
        was_empty, self.missing = not self.missing, missing
        self.refilter()
        if was_empty and self.isVisible() and self.table.current() is None:
            self.table.step(1)

    def _follow_edit(self, words: set[str]) -> None:
        self.refilter()

    def refilter(self) -> None:
        part = fold(self.filter.text().strip())
        empty = "No missing word matches." if part else "The lexicon has every word that is said."
        rows = [each for each in self.missing if part in fold(each.word)]
        self.table.set_rows(
            rows, empty=empty if self.session.corpus else self.session.why_no_evidence(), keep_place=True
        )
        self.reveal(self.focus.word, scroll=False)
        lacking = sum(each.word not in self.session.lexicon for each in self.missing)
        self.count.setText(f"The lexicon lacks {counted(lacking, 'word')}" if self.session.corpus else "")
