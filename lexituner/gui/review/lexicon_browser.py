"""Every entry of the lexicon, to search, sort and add to."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QInputDialog

from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.gui.review.focus import Focus
from lexituner.gui.review.word_list import WordList
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.columns import Column, in_order
from lexituner.gui.widgets.controls import button, choice, column, label, row, when_idle
from lexituner.gui.widgets.lazy_view import LazyView
from lexituner.lexicon.edits import review_key, review_under
from lexituner.lexicon.entries import Entry, fold
from lexituner.review.search import PHONE_PATTERN_HELP
from lexituner.wording import counted

_MODES = {
    "any": "Spelling or gloss",
    "unaccented": "Without accents",
    "gloss": "Gloss",
    "regex": "Regular expression",
    "phones": "Phone pattern",
}
_EXAMPLES = {
    "any": "Part of a word  (Ctrl+F)",
    "unaccented": "Part of a word, with any accents",
    "gloss": "Part of a gloss",
    "regex": "^un.*able$",
    "phones": PHONE_PATTERN_HELP,
}
_SHOWN = {
    "all": "All entries",
    "variants": "With variants",
    "spoken": "Spoken",
    "edited": "Edited",
    "noted": "With a note",
    "homographs": "Homographs",
    "waiting": "No pronunciation",
}
_NO_MATCH = "No entry matches. Shift+A adds a word."


class _FilteredEntries(NamedTuple):
    """`spoken` has how often each word is said, by its folded spelling."""

    entries: list[Entry]
    ordered: Sequence[Entry]
    spoken: dict[str, int]
    is_glossed: bool = False


def _columns(spoken: Mapping[str, int], is_glossed: bool = False) -> list[Column[Entry]]:
    return [
        Column("Word", lambda row: row.word, share=2),
        Column("Pronunciation", lambda row: " ".join(row.phones), share=3),
        *[Column[Entry]("Gloss", lambda row: row.sense.gloss or row.sense.part_of_speech, share=2.5)] * is_glossed,
        Column("n", lambda row: spoken.get(fold(row.word)), ",d", 5, about="Instances of the word"),
    ]


def _count_spoken(corpus: Corpus) -> dict[str, int]:
    spoken: dict[str, int] = {}
    for word, count in corpus.word_counts().items():
        spoken[fold(word)] = spoken.get(fold(word), 0) + count
    return spoken


class LexiconBrowser(LazyView, WordList[Entry]):
    def __init__(self, focus: Focus) -> None:
        super().__init__(focus, "Lexicon", _columns({}))
        self._spoken: dict[str, int] = {}
        self._entering, self._is_glossed = False, False
        self.mode = choice("Search by", _MODES, self._change_mode)
        self.shown = choice("Which entries to list", _SHOWN, self.refilter)
        self.hand_back(self.shown)
        self.mode.activated.connect(lambda _: self.filter.setFocus())
        self.count = label(role="muted")
        add = button("Add word…", self.ask_word)
        tools = column(self.filter, row(self.mode, self.shown), margin=6, spacing=4)
        self.setLayout(column(tools, self.table, row(self.count, None, add, margin=4), spacing=0))
        self.filter.setPlaceholderText(_EXAMPLES["any"])
        self.table.empty.say("Reading the lexicon…")
        self._index_later = when_idle(self, 1000, self._index)
        self.session.loaded.connect(self._follow_analysis)
        self.session.edited.connect(self.expire)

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
        self.expire()

    def refresh(self) -> None:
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
        self.is_stale = False
        project, corpus, counts, state = self.session.project, self.session.corpus, self._spoken, self.session.state
        query, mode, shown = self.filter.text(), self.mode.currentData(), self.shown.currentData()
        edits, lexicon, sorting = state.edits, state.edits.lexicon, self.table.sorting

        def matches(spoken: dict[str, int]) -> list[Entry]:
            found = project.search.find(query, mode) if query.strip() else list(lexicon.every_entry())
            if shown == "homographs":
                return [entry for entry in found if len(edits.senses(entry.word)) > 1]
            if shown == "waiting":
                return [entry for entry in found if not entry.phones]
            if shown == "variants":
                return [entry for entry in found if len(lexicon.entries(entry.word)) > 1]
            if shown == "spoken":
                return [entry for entry in found if fold(entry.word) in spoken]
            noted = {word for word in edits.reviewed if edits.review(word).note}
            words = noted if shown == "noted" else {change.word for change in state.changes}
            return found if shown == "all" else [entry for entry in found if entry.word in words]

        def search(_: object) -> _FilteredEntries:
            spoken = _count_spoken(corpus) if corpus and not counts else counts
            entries = matches(spoken)
            status: Column[Entry] = Column(
                "", lambda row: review_under(edits.reviews, [review_key(row.word, row.sense)]).status
            )
            is_glossed = lexicon.has_senses()
            return _FilteredEntries(
                entries, in_order(entries, [status, *_columns(spoken, is_glossed)], sorting), spoken, is_glossed
            )

        def take(found: _FilteredEntries, empty: str = _NO_MATCH) -> None:
            entries = found.entries
            if found.spoken is not self._spoken or found.is_glossed != self._is_glossed:
                self._spoken, self._is_glossed = found.spoken, found.is_glossed
                self.table.set_columns([self.table.columns[0], *_columns(found.spoken, found.is_glossed)])
            ordered = found.ordered if sorting == self.table.sorting else None
            self.table.set_rows(entries, empty=empty, keep_place=keep_place, ordered=ordered)
            self._index_later.start()
            self.count.setText(counted(len(entries), "entry", "entries"))
            if self._entering or not self.focus.word:
                self._entering = False
                self.table.step(1)
            elif keep_place:
                self.reveal(self.focus.word, self.focus.phones, scroll=False, sense=self.focus.sense)

        def failed(error: LexiTunerError) -> None:
            take(_FilteredEntries([], [], counts, self._is_glossed), str(error))

        tasks().run(self, "search", search, take, failed=failed)

    def following(self, word: str) -> None:
        """Browsing is not a queue: the word stays, with its edit in view."""

    def ask_word(self) -> None:
        dialog = QInputDialog(self)
        dialog.setWindowTitle("Add a word")
        dialog.setLabelText("Its spelling. You give its phones next.")
        dialog.setTextValue(self.filter.text() if self.mode.currentData() == "any" and not self.table.rows else "")
        dialog.textValueSelected.connect(self._begin_word)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _begin_word(self, word: str) -> None:
        if word := word.strip():
            self.table.clearSelection()
            self.focus.show(self.session.state.edits.spelling_of(word))
            self.table.setFocus()
