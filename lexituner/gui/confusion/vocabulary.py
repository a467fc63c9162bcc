"""Choosing words that a recogniser will tell apart, and giving them safe variants (Torre et al.)."""

from itertools import islice
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QDoubleSpinBox, QPlainTextEdit, QSpinBox, QTabWidget, QWidget

from lexituner.analysis.snapshot import Snapshot
from lexituner.confusion.alternatives import CAUTION, MARGIN, THRESHOLD, Alternative, alternatives
from lexituner.formats.recognised import word_groups
from lexituner.formats.text import read_text
from lexituner.gui.session import Session
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column
from lexituner.gui.widgets.controls import button, choice, column, delayed, label, row, split
from lexituner.gui.widgets.dialogs import choose_file
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.marked import changed_phones
from lexituner.gui.widgets.tables import Table
from lexituner.gui.write_queue import Write
from lexituner.progress import Progress
from lexituner.review.vocabulary import Candidates, Member, Vocabulary, adding_alternatives, restricted
from lexituner.wording import counted

_MODES = {"free": "Choose from all the words", "synonyms": "One word from each line"}
_HINT = "One word or phrase on each line.\n\nOr a line of synonyms for each meaning:\nyes, okay, right\nno, wrong"
_PAUSE_MS, _EACH_WORD, _MOST_CELLS = 300, 3, 2000


class _Design(NamedTuple):
    best: Vocabulary
    worst: Vocabulary
    cells: list[tuple[str, str, float]]


class VocabularyDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self._session, self._chosen = session, list[str]()
        self.setWindowTitle("Design a vocabulary")
        self._later = delayed(self, _PAUSE_MS, self.choose)
        self.words = QPlainTextEdit(placeholderText=_HINT, tabChangesFocus=True)
        self.words.setAccessibleName("Candidate words")
        self.words.textChanged.connect(self._later.start)
        self.mode = choice("How to choose", _MODES, self.choose)
        self.wanted = QSpinBox(minimum=1, maximum=2000, value=10, suffix=" words")
        self.wanted.setAccessibleName("How many words to choose")
        self.wanted.valueChanged.connect(lambda _: self._later.start())
        self.summary = label(wrap=True)
        self.best, self.worst = _member_table("Best vocabulary"), _member_table("Worst vocabulary")
        self.cells: Table[tuple[str, str, float]] = Table("Word confusions", _CELL_COLUMNS)
        self.results = QTabWidget()
        for widget, title in (
            (self.best, "Best choice"),
            (self.worst, "Worst choice"),
            (self.cells, "All confusions"),
            (self._alternatives_tab(), "Alternative transcriptions"),
        ):
            self.results.addTab(widget, title)
        self.results.currentChanged.connect(lambda _: self._propose())
        left, right = QWidget(), QWidget()
        heading = row(label("Candidates", "heading"), None, button("Open a list…", self._browse))
        left.setLayout(column(heading, self.words, row(self.mode, self.wanted), margin=6, grow=self.words))
        buttons = row(None, button("Export table as CSV…", self._export), button("Close", self.close))
        right.setLayout(column(self.summary, self.results, buttons, margin=6, grow=self.results))
        self.setLayout(column(split(Qt.Orientation.Horizontal, (left, 1), (right, 2)), margin=6))
        self.resize(1020, 600)
        self.words.setFocus()
        session.edited.connect(self._expire)
        session.loaded.connect(self._expire)

    def choose(self) -> None:
        self._later.stop()
        synonyms, wanted = self.mode.currentData() == "synonyms", self.wanted.value()
        groups = word_groups(self.words.toPlainText(), synonyms=synonyms)
        self.wanted.setEnabled(not synonyms)

        def design(snapshot: Snapshot, progress: Progress) -> _Design:
            candidates = Candidates.of(snapshot.finder, groups, progress)
            size = None if synonyms else min(wanted, len(candidates.lexicon))
            best, worst = (candidates.choose(size, worst=worst)[0] for worst in (False, True))
            cells = [cell for cell in islice(candidates.confusions(), _MOST_CELLS) if cell[0] != cell[1]]
            return _Design(best, worst, cells)

        if groups:
            self._session.ask(self, "choose", design, self._take, failed=lambda error: self._clear(str(error)))
        else:
            tasks().cancel(self, "choose")
            self._clear("List the candidate words on the left. Those that sound least alike are chosen.")

    def add_variants(self) -> None:
        if found := list(self.variants.rows):
            session, words = self._session, {each.word for each in found}
            self.add.setEnabled(False)
            session.writes.put(
                Write(
                    lambda project: project.apply(*adding_alternatives(project.lexicon, found), "alternatives"),
                    lambda _: session.notify(f"Added {counted(len(found), 'variant')}. Ctrl+Z takes them back."),
                    expect=lambda forecast: forecast.expect(words, words, status="accepted"),
                )
            )

    def _alternatives_tab(self) -> QWidget:
        self.threshold = QDoubleSpinBox(decimals=3, minimum=0.001, maximum=1.0, singleStep=0.005, prefix="Threshold ")
        self.margin = QDoubleSpinBox(decimals=1, maximum=1e6, prefix="Safety margin ")
        for box, value, about in (
            (self.threshold, THRESHOLD, "The least likelihood of a variant, against the entry's own"),
            (self.margin, MARGIN, "How many times likelier a variant must be for its word than for any other"),
        ):
            box.setValue(value)
            box.setToolTip(about)
            box.setAccessibleName(about)
            box.valueChanged.connect(lambda _: self._propose())
        self.whole = QCheckBox("Safe in the whole lexicon")
        self.whole.toggled.connect(lambda _: self._propose())
        self.variants = Table("Alternative transcriptions", _VARIANT_COLUMNS)
        self.add = button("Add these", self.add_variants)
        tab = QWidget()
        top = row(self.threshold, self.margin, self.whole, None, self.add, margin=6)
        tab.setLayout(
            column(
                top, row(label(CAUTION, "warning", wrap=True), margin=6), self.variants, spacing=0, grow=self.variants
            )
        )
        return tab

    def _take(self, design: _Design) -> None:
        self._chosen = [member.entry.word for member in design.best.members]
        self.summary.setText(
            f"{counted(len(self._chosen), 'word')}. Their confusions sum to {design.best.confusion:.2g}; "
            f"those of the worst choice, to {design.worst.confusion:.2g}."
        )
        self.best.set_rows(design.best.members)
        self.worst.set_rows(design.worst.members)
        self.cells.set_rows(design.cells)
        self._propose()

    def _clear(self, why: str) -> None:
        self._chosen = []
        self.summary.setText("")
        tasks().cancel(self, "propose")
        self.add.setEnabled(False)
        for table in self._tables():
            table.set_rows([], empty=why)

    def _propose(self) -> None:
        words, whole = self._chosen, self.whole.isChecked()
        threshold, margin = self.threshold.value(), self.margin.value()
        if not words or self._tables()[self.results.currentIndex()] is not self.variants:
            return

        def propose(snapshot: Snapshot, progress: Progress) -> list[Alternative]:
            finder = snapshot.finder
            among = finder if whole else restricted(finder, words)
            single = [word for word in words if finder.index.pronunciations(word)]
            found = (
                alternatives(among, w, threshold=threshold, margin=margin, limit=_EACH_WORD)
                for w in progress.each(single)
            )
            return [each for some in found for each in some]

        def take(found: list[Alternative]) -> None:
            self.variants.set_rows(
                found, empty="No variant is both likely and safe enough. Lower the two figures above."
            )
            self.add.setEnabled(bool(found))

        self.add.setEnabled(False)
        self._session.ask(self, "propose", propose, take)

    def _tables(self) -> list[Table[Any]]:
        return [self.best, self.worst, self.cells, self.variants]

    def _expire(self, *_: object) -> None:
        if self.isVisible():
            self.choose()

    @guarded
    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.choose()

    def _export(self) -> None:
        self._tables()[self.results.currentIndex()].ask_export()

    def _browse(self) -> None:
        if path := choose_file(self, "A list of words"):
            tasks().run(self, "read", lambda _: read_text(path).content, self.words.setPlainText)


def _member_table(name: str) -> Table[Member]:
    columns: list[Column[Member]] = [
        Column("Word", lambda member: member.entry.word),
        Column("Pronunciation", lambda member: " ".join(member.entry.phones), share=1.6),
        Column("Nearest", lambda member: member.rival, about="The chosen word that it is likeliest to be taken for"),
        Column("Probability", lambda member: member.confusion, ".1e", 9, about="Of being taken for the nearest"),
    ]
    return Table(name, columns)


_CELL_COLUMNS: list[Column[tuple[str, str, float]]] = [
    Column("Spoken", lambda cell: cell[0]),
    Column("Recognised", lambda cell: cell[1]),
    Column("Probability", lambda cell: cell[2], ".1e", 9, about="Among all the candidates; a word's sum to 1"),
]
_VARIANT_COLUMNS: list[Column[Alternative]] = [
    Column("Word", lambda each: each.word),
    Column(
        "Variant",
        lambda each: " ".join(each.phones),
        share=2,
        show=lambda each: changed_phones(each.canonical, each.phones),
    ),
    Column("Likelihood", lambda each: each.likelihood, ".3f", about="Against the entry's own"),
    Column(
        "Margin",
        lambda each: each.margin,
        ",.0f",
        8,
        show=lambda each: f"{each.margin:,.0f}" if each.margin < 1e5 else "wide",
        about="Times likelier for this word than for the nearest other",
    ),
    Column("Nearest", lambda each: each.rival or "(none near)"),
]
