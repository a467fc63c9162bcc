"""The review's panels in their docks, and the movement from word to word."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QDockWidget, QFrame, QLineEdit, QMainWindow, QSplitter, QStackedWidget, QTabBar, QWidget

from lexituner.gui.page import REVIEW, Context, Page, Place
from lexituner.gui.preferences import preferences
from lexituner.gui.review.collisions import CollisionList
from lexituner.gui.review.contours import ContourPlot
from lexituner.gui.review.decisions import Decisions
from lexituner.gui.review.focus import Focus
from lexituner.gui.review.heading import Heading
from lexituner.gui.review.histogram import Histogram
from lexituner.gui.review.instance_view import InstanceView
from lexituner.gui.review.instances import InstanceList
from lexituner.gui.review.lexicon_browser import LexiconBrowser
from lexituner.gui.review.listening import Listening
from lexituner.gui.review.missing_words import MissingWords
from lexituner.gui.review.pronunciations import Pronunciations
from lexituner.gui.review.suspects import SuspectList
from lexituner.gui.review.word_list import WordList
from lexituner.gui.review.z_plot import ZPlot
from lexituner.gui.sound.player import Clip
from lexituner.gui.widgets.controls import column, label, row, split, tab_bar, when_idle
from lexituner.gui.widgets.guard import guarded
from lexituner.lexicon.entries import NO_SENSE, Phones, Sense

_PAUSE_MS = 200
_LEFT, _RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea


class Statistics(QFrame):
    """The two plots of a word: side by side if there is room, and otherwise one at a time.

    They say nothing of tone or stress, so for a candidate that differs only in those, the pitch takes their place.
    """

    _ROOM = 520

    def __init__(self, focus: Focus) -> None:
        super().__init__()
        self.z, self.histogram = ZPlot(focus), Histogram(focus)
        self.contours = ContourPlot(focus)
        self.contours.changed.connect(self._arrange)
        self.contours.hide()
        self.tabs = tab_bar("Plot", ["z per phone", "Histogram"], self._arrange)
        self.setProperty("role", "page")
        self.setLayout(column(self.tabs, row(self.z, self.histogram, self.contours, spacing=0), spacing=0))

    @guarded
    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        both, is_of_marks = self.width() >= self._ROOM, self.contours.contours is not None
        self.tabs.setVisible(not both and not is_of_marks)
        self.z.setVisible(not is_of_marks and (both or self.tabs.currentIndex() == 0))
        self.histogram.setVisible(not is_of_marks and (both or self.tabs.currentIndex() == 1))
        self.contours.setVisible(is_of_marks)

    def swap(self) -> None:
        self.tabs.setCurrentIndex(1 - self.tabs.currentIndex())


class ReviewPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        session, player = context.session, context.player
        self.player, self._is_laid_out = player, False
        # Only a QMainWindow can hold docks.
        self._area = QMainWindow(self)
        self._area.setWindowFlags(Qt.WindowType.Widget)
        self.setLayout(column(self._area))
        self.autoplay = False
        self._next: Any = None
        self.focus = focus = Focus(session)
        self.decisions = Decisions(focus, self)
        self.suspects, self.lexicon, self.missing = SuspectList(focus), LexiconBrowser(focus), MissingWords(focus)
        self.heading, self.statistics, self.instances = Heading(focus), Statistics(focus), InstanceList(focus)
        self.view, self.listening = InstanceView(focus, player), Listening(focus, player)
        self.pronunciations, self.collisions = Pronunciations(focus, self.decisions), CollisionList(focus, player)
        self._lay_out()
        self.decisions.deciding.connect(self._look_ahead)
        self.decisions.decided.connect(self._move_on)
        self.decisions.returned.connect(self.show_word)
        self.pronunciations.entries.chosen.connect(
            lambda entry: self._show_entry(entry.word, entry.phones, entry.sense)
        )
        self.statistics.z.picked.connect(self.view.play_phone)
        self.instances.table.opened.connect(lambda _: self.view.play_word())
        self.view.arrived.connect(self._follow_instance)
        player.began.connect(self._follow_player)
        session.loaded.connect(self._follow_analysis)
        focus.word_changed.connect(when_idle(self, _PAUSE_MS, self._gather_neighbours).start)
        self.pronunciations.note.returnPressed.connect(self.return_to_list)
        self.pronunciations.editor.line.returnPressed.connect(self._finish_typing)

    def _finish_typing(self) -> None:
        if not self.pronunciations.editor.ask_about_new_phones():
            self.return_to_list()

    def _lay_out(self) -> None:
        self._lists = QStackedWidget()
        for each in (self.suspects, self.lexicon, self.missing):
            self._lists.addWidget(each)
        self.tabs = tab_bar("List of words", ["Suspects", "Lexicon", "Missing words"], self._follow_tabs)
        self.docks = [
            self._dock("Words", self._lists, _LEFT, self.tabs),
            self._dock("Pronunciations", self.pronunciations, _RIGHT),
            self._dock("Collisions", self.collisions, _RIGHT, self.collisions.tabs),
        ]
        self._across = split(Qt.Orientation.Horizontal, (self.statistics, 1), (self.instances.table, 1))
        self._down = split(Qt.Orientation.Vertical, (self._across, 1), (self.view, 3))
        centre = QWidget()
        centre.setLayout(column(self.heading, self._down, spacing=0, grow=self._down))
        self._area.setCentralWidget(centre)
        self._standard = self._area.saveState()

    def _dock(self, title: str, panel: QWidget, area: Qt.DockWidgetArea, tabs: QTabBar | None = None) -> QDockWidget:
        dock, bar = QDockWidget(title, self._area), QWidget()
        bar.setLayout(row(tabs or label(title, "dock"), None))
        dock.setObjectName(title)
        dock.setTitleBarWidget(bar)
        dock.setWidget(panel)
        self._area.addDockWidget(area, dock)
        return dock

    def reset_layout(self) -> None:
        """Sizes in proportion to the window's."""
        self._area.restoreState(self._standard)
        width, height = self.window().width(), self.window().height()
        self._area.resizeDocks(
            self.docks[:2], [int(230 + 0.085 * width), int(250 + 0.08 * width)], Qt.Orientation.Horizontal
        )
        self._area.resizeDocks(
            self.docks[1:], [int(230 + 0.19 * height), int(0.81 * height - 350)], Qt.Orientation.Vertical
        )
        self._across.setSizes([width // 2, width // 2] if width < 1700 else [int(0.6 * width), int(0.4 * width)])
        self._down.setSizes([int(0.27 * height), int(0.73 * height)])

    @guarded
    def showEvent(self, event: QShowEvent) -> None:
        if not self._is_laid_out:
            self._is_laid_out = True
            if not self._restore_layout(preferences().value("layout")):
                self.reset_layout()
            self.words.table.setFocus()

    def remember(self) -> None:
        if self._is_laid_out:
            preferences().setValue("layout", [part.saveState() for part in self._adjustable()])

    def _adjustable(self) -> list[QMainWindow | QSplitter]:
        return [self._area, self._across, self._down]

    def _restore_layout(self, saved: object) -> bool:
        parts = self._adjustable()
        if not isinstance(saved, list) or [type(state) for state in saved] != [QByteArray] * len(parts):
            return False
        return all(part.restoreState(state) for part, state in zip(parts, saved, strict=True))

    @property
    def word(self) -> str | None:
        return self.focus.word or None

    @property
    def instance(self) -> int | None:
        return self.focus.instance

    def enter(self) -> None:
        # While the window is being built, this would show the panel of words before the layout is restored.
        if self._is_laid_out:
            self.return_to_list()

    def go_to(self, place: Place) -> None:
        if place.view:
            lists: dict[str, WordList[Any]] = {
                "suspects": self.suspects,
                "lexicon": self.lexicon,
                "missing": self.missing,
            }
            self.show_list(lists[place.view])
        if place.instance is not None and (corpus := self.session.corpus):
            self.session.admit(int(corpus.words["recording"][place.instance]))
            self.show_word(corpus.word(place.instance).label, place.instance)
        elif place.word:
            self.show_word(place.word)

    def escape(self) -> None:
        super().escape()
        if self.is_typing():
            self.return_to_list()

    def add_word(self) -> None:
        self.show_list(self.lexicon)
        self.lexicon.ask_word()

    @property
    def words(self) -> WordList[Any]:
        """The list that is showing."""
        showing = self._lists.currentWidget()
        assert isinstance(showing, WordList)
        return showing

    def show_list(self, words: WordList[Any]) -> None:
        self.tabs.setCurrentIndex(self._lists.indexOf(words))
        self.return_to_list()

    def _follow_tabs(self) -> None:
        self._lists.setCurrentIndex(self.tabs.currentIndex())
        if not self.words.reveal(self.focus.word, self.focus.phones) and self.words is not self.lexicon:
            self.words.table.step(1)
        self.return_to_list()

    def _follow_analysis(self) -> None:
        self.statistics.setVisible(self.session.evidence is not None)
        self._across.setVisible(self.session.corpus is not None)
        if self.session.evidence is None and not self.focus.word:
            self.show_list(self.lexicon)
        elif self.session.evidence and not self.suspects.suspects and not self.is_typing():
            self.show_list(self.suspects)

    def is_typing(self) -> bool:
        return isinstance(self.focusWidget(), QLineEdit)

    def return_to_list(self) -> None:
        self.docks[0].show()
        self.words.table.setFocus()

    def find_word(self) -> None:
        self.docks[0].show()
        self.words.filter.setFocus()
        self.words.filter.selectAll()

    def edit_phones(self) -> None:
        self.docks[1].show()
        self.pronunciations.editor.line.setFocus()
        self.pronunciations.editor.line.end(False)

    def edit_note(self) -> None:
        self.docks[1].show()
        self.pronunciations.note.setFocus()
        self.pronunciations.note.end(False)

    def show_word(self, word: str, instance: int | None = None) -> None:
        word = self.session.state.edits.spelling_of(word)
        self.words.reveal(word)
        self.focus.show(word, None, instance)

    def _show_entry(self, word: str, phones: Phones | None, sense: Sense = NO_SENSE) -> None:
        self.words.reveal(word, phones, sense=sense)
        self.focus.show(word, phones, sense=sense)

    def show_sense(self, word: str, sense: Sense) -> None:
        self._show_entry(word, None, sense)

    def next_entry(self) -> None:
        """Go round the word's pronunciations and homographs."""
        focus = self.focus
        known = list(dict.fromkeys((entry.phones, entry.sense) for entry in self.session.lexicon.listed(focus.word)))
        if (shown := (focus.phones or (), focus.sense)) in known:
            self._show_entry(focus.word, *known[(known.index(shown) + 1) % len(known)])

    def _gather_neighbours(self) -> None:
        """Where ↓, a decision and ↑ would lead."""
        rows, place = self.words.table.rows, self.words.table.position()
        if place >= 0:
            near = *rows[place + 1 : place + 2], self.words.following(self.focus.word), rows[max(place - 1, 0)]
            self.focus.neighbours.gather((each.word, each.phones) for each in near if each)

    def _look_ahead(self, word: str) -> None:
        self._next = self.words.following(word)

    def _move_on(self, word: str) -> None:
        """To the word's next open homograph, before the next word."""
        self.return_to_list()
        waiting = [
            each
            for each in self.session.state.edits.senses(word)
            if self.session.review_of(word, [each]).status == "open"
        ]
        if self._next and self.focus.word == word and waiting:
            self.show_sense(word, waiting[0])
        elif self._next and self.focus.word == word:
            self._show_entry(self._next.word, self._next.phones)

    def _follow_instance(self) -> None:
        """What was playing is left behind, unless it is what led here."""
        if self.isVisible() and not self.player.holds(self.focus.instance):
            self.player.stop()
            if self.autoplay:
                self.view.play_word()

    def play_all(self) -> None:
        """From the selected instance down."""
        table, corpus = self.instances.table, self.session.corpus
        if corpus:
            self.player.play([Clip.of(corpus, each.index) for each in table.rows[max(table.position(), 0) :]])

    def _follow_player(self, clip: Clip) -> None:
        table = self.instances.table
        if clip.instance not in (None, self.focus.instance) and any(each.index == clip.instance for each in table.rows):
            table.select(lambda each: each.index == clip.instance)
            self.focus.choose_instance(clip.instance or 0)


def review(context: Context) -> ReviewPage:
    page = context.navigation.page(REVIEW)
    assert isinstance(page, ReviewPage)
    return page


def on_review(do: Callable[[ReviewPage], object]) -> Callable[[Context], object]:
    """Make what a command runs out of something that is done to the review."""
    return lambda context: do(review(context))


def is_reviewing(context: Context) -> bool:
    return context.navigation.current is review(context)
