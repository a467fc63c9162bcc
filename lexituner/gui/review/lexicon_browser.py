"""Every entry of the lexicon, to search, sort and add to."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QInputDialog

from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.gui.review.focus import Focus
from lexituner.gui.review.word_list import WordList
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column, in_order
from lexituner.gui.widgets.controls import button, choice, column, label, row, when_idle
from lexituner.gui.widgets.guard import guarded
from lexituner.lexicon.edits import Review
from lexituner.lexicon.entries import Entry, fold
from lexituner.review.search import PHONE_PATTERN_HELP
from lexituner.wording import counted

_MODES = {"spelling": "Spelling", "regex": "Regular expression", "phones": "Phone pattern"}
_EXAMPLES = {"spelling": "Part of a word  (Ctrl+F)", "regex": "^un.*able$", "phones": PHONE_PATTERN_HELP}
_SHOWN = {
    "all": "All entries",
    "variants": "With variants",
    "spoken": "Spoken",
    "edited": "Edited",
    "noted": "With a note",
}
_NO_MATCH = "No entry matches. Shift+A adds a word."


class _Found(NamedTuple):
    """`spoken` has how often each word is said, by its folded spelling."""

    entries: list[Entry]
    ordered: Sequence[Entry]
    spoken: dict[str, int]


def _columns(spoken: Mapping[str, int]) -> list[Column[Entry]]:
    return [
        Column("Word", lambda row: row.word, share=2),
        Column("Pronunciation", lambda row: " ".join(row.phones), share=3),
        Column("n", lambda row: spoken.get(fold(row.word)), ",d", 5, about="Instances of the word"),
    ]


def _count_spoken(corpus: Corpus) -> dict[str, int]:
    spoken: dict[str, int] = {}
    for word, count in corpus.word_counts().items():
        spoken[fold(word)] = spoken.get(fold(word), 0) + count
    return spoken


class LexiconBrowser(WordList[Entry]):
    def __init__(self, focus: Focus) -> None:
        super().__init__(focus, "Lexicon", _columns({}))
        self._spoken: dict[str, int] = {}
        self._stale, self._entering = True, False
        self.mode = choice("Search by", _MODES, self._change_mode)
        self.shown = choice("Which entries to list", _SHOWN, self.refilter)
        self.hand_back(self.shown)
        self.mode.activated.connect(lambda _: self.filter.setFocus())
        self.count = label(role="muted")
        add = button("Add word…", self.ask_word)
        tools = column(self.filter, row(self.mode, self.shown), margin=6, spacing=4)
        self.setLayout(column(tools, self.table, row(self.count, None, add, margin=4), spacing=0))
        self.filter.setPlaceholderText(_EXAMPLES["spelling"])
        self.table.empty.say("Reading the lexicon…")
        self._index_later = when_idle(self, 1000, self._index)
        self.session.loaded.connect(self._follow_analysis)
        self.session.edited.connect(self._follow_edit)

    def _index(self) -> None:
        """The entries are listed without the search's index, which is then made ready for the first key."""
        project = self.session.project
        tasks().run(self, "index", lambda _: project.search, lambda _: None)

    def _change_mode(self) -> None:
        self.filter.setPlaceholderText(_EXAMPLES[self.mode.currentData()])
        self.filter.setToolTip(PHONE_PATTERN_HELP if self.mode.currentData() == "phones" else "")
        self.refilter()

    def _follow_analysis(self) -> None:
        self._spoken = {}
        self._follow_edit(set())

    def _follow_edit(self, words: set[str]) -> None:
        self._stale = True
        if self.isVisible():
            self._search(keep_place=True)

    @guarded
    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._search(keep_place=True)

    def refilter(self) -> None:
        self._search(keep_place=False)

    def enter(self) -> None:
        """If the search is still under way, once it ends."""
        self._entering = tasks().is_running(self, "search")
        self.table.setFocus()
        if not self._entering:
            super().enter()

    def _search(self, *, keep_place: bool) -> None:
        self._stale = False
        project, corpus, counts, state = self.session.project, self.session.corpus, self._spoken, self.session.state
        query, mode, shown = self.filter.text(), self.mode.currentData(), self.shown.currentData()
        lexicon, reviews, sorting = state.edits.lexicon, state.edits.reviews, self.table.sorting

        def matches(spoken: dict[str, int]) -> list[Entry]:
            found = project.search.find(query, mode) if query.strip() else list(lexicon)
            if shown == "variants":
                return [entry for entry in found if len(lexicon.entries(entry.word)) > 1]
            if shown == "spoken":
                return [entry for entry in found if fold(entry.word) in spoken]
            noted = {word for word, review in reviews.items() if review.note}
            words = noted if shown == "noted" else {change.word for change in state.changes}
            return found if shown == "all" else [entry for entry in found if entry.word in words]

        def search(_: object) -> _Found:
            spoken = _count_spoken(corpus) if corpus and not counts else counts
            entries = matches(spoken)
            status: Column[Entry] = Column("", lambda row: reviews.get(row.word, Review()).status)
            return _Found(entries, in_order(entries, [status, *_columns(spoken)], sorting), spoken)

        def take(found: _Found, empty: str = _NO_MATCH) -> None:
            entries = found.entries
            if found.spoken is not self._spoken:
                self._spoken = found.spoken
                self.table.set_columns([self.table.columns[0], *_columns(found.spoken)])
            ordered = found.ordered if sorting == self.table.sorting else None
            self.table.set_rows(entries, empty=empty, keep_place=keep_place, ordered=ordered)
            self._index_later.start()
            self.count.setText(counted(len(entries), "entry", "entries"))
            if self._entering or not self.focus.word:
                self._entering = False
                self.table.step(1)
            elif keep_place:
                self.reveal(self.focus.word, self.focus.phones, scroll=False)

        def failed(error: LexiTunerError) -> None:
            take(_Found([], [], counts), str(error))

        tasks().run(self, "search", search, take, failed=failed)

    def following(self, word: str) -> None:
        """Browsing is not a queue: the word stays, with its edit in view."""

    def ask_word(self) -> None:
        dialog = QInputDialog(self)
        dialog.setWindowTitle("Add a word")
        dialog.setLabelText("Its spelling. You give its phones next.")
        dialog.setTextValue(self.filter.text() if self.mode.currentData() == "spelling" and not self.table.rows else "")
        dialog.textValueSelected.connect(self._begin_word)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _begin_word(self, word: str) -> None:
        if word := word.strip():
            self.table.clearSelection()
            self.focus.show(self.session.state.edits.spelling_of(word))
            self.table.setFocus()
