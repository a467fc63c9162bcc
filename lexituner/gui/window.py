"""The window of one project: its pages, and what they share."""

from collections.abc import Callable
from typing import TypeVar, cast

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QToolButton, QWidget

from lexituner.gui.alerts import Alerts
from lexituner.gui.menus import Menus
from lexituner.gui.pages.batches import Batches
from lexituner.gui.pages.history import HistoryPage
from lexituner.gui.pages.problems import ProblemsPage
from lexituner.gui.plots.timeline import Timeline
from lexituner.gui.preferences import preferences
from lexituner.gui.review.page import ReviewPage
from lexituner.gui.saving import Saving
from lexituner.gui.session import Session
from lexituner.gui.sound.player import Player
from lexituner.gui.status_bar import StatusBar
from lexituner.gui.top_level import TopLevel
from lexituner.gui.tour import Tour
from lexituner.gui.widgets.banner import Banner
from lexituner.gui.widgets.controls import column, delayed, tab_bar, when_idle
from lexituner.gui.widgets.guard import guarded
from lexituner.project.project import Project
from lexituner.project.samples import is_scratch

Page = TypeVar("Page", bound=QWidget)
_FIXED_PAGES = ("Review", "History", "Problems")


class Window(TopLevel):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self.project = project
        self.session, self.player = Session(project, self), Player(self)
        self.review = ReviewPage(self.session, self.player)
        self.history, self.problems = HistoryPage(self), ProblemsPage(self)
        self.batches, self.saving = Batches(self), Saving(self)
        self.status = StatusBar(self.batches.review_related)
        self.tour, self.alerts, self.sound_notice = Tour(self), Alerts(self), Banner()
        self._pages, self._opened = QStackedWidget(), dict[str, QWidget]()
        self._laid_out = False
        for page in (self.review, self.history, self.problems):
            self._pages.addWidget(page)
        self.tabs = tab_bar("Page", _FIXED_PAGES, self._follow_tabs)
        body = QWidget()
        body.setLayout(column(self.alerts, self.sound_notice, self.tour, self._pages, spacing=0, grow=self._pages))
        self.setCentralWidget(body)
        self.setStatusBar(self.status)
        self.menus = Menus(self)
        self.session.notice.connect(self.notify)
        self.session.edited.connect(self.show_title)
        self.player.notice.connect(self.notify)
        self.player.silent.connect(self._say_silent)
        self.problems.counted.connect(
            lambda count: self.tabs.setTabText(2, f"Problems ({count:,})" if count else "Problems")
        )
        self.show_title()
        self.notify("Tab plays, R replaces, A adds, K keeps. F1 lists every key.")
        self.session.loaded.connect(when_idle(self, 3000, self.problems.refresh).start)
        self.session.load()

    @property
    def word(self) -> str | None:
        return self.review.focus.word or None

    @property
    def instance(self) -> int | None:
        return self.review.focus.instance

    @property
    def page(self) -> QWidget:
        return self._pages.currentWidget() or self.review

    def notify(self, text: str) -> None:
        self.status.message.set_text(text)

    def _say_silent(self) -> None:
        self.sound_notice.say("No sound device was found, so playback is silent. Everything else works.")
        delayed(self, 12_000, self.sound_notice.hide).start()

    def show_word(self, word: str) -> None:
        self.turn_to(self.review)
        self.review.show_word(word)

    def add_word(self) -> None:
        self.turn_to(self.review)
        self.review.show_list(self.review.lexicon)
        self.review.lexicon.ask_word()

    def show_instance(self, index: int) -> None:
        if corpus := self.session.corpus:
            self.session.admit(int(corpus.words["recording"][index]))
            self.turn_to(self.review)
            self.review.show_word(corpus.word(index).label, index)

    def show_page(self, title: str, make: Callable[[], Page]) -> Page:
        """Turn to the page of this title, which is made if it is not open."""
        if title not in self._opened:
            page = self._opened[title] = make()
            self._pages.addWidget(page)
            cross = QToolButton()
            cross.setText("×")
            cross.setAccessibleName(f"Close {title}")
            cross.setProperty("role", "close")
            cross.clicked.connect(lambda: self.close_page(page))
            self.tabs.setTabButton(self.tabs.addTab(title.replace("&", "&&")), QTabBar.ButtonPosition.RightSide, cross)
        self.turn_to(self._opened[title])
        return cast(Page, self._opened[title])

    def close_page(self, page: QWidget | None = None) -> None:
        """The review, the history and the problems stay."""
        page = page or self.page
        if page is self.page:
            self.turn_to(self.review)
        if page in self._opened.values():
            self._opened = {title: other for title, other in self._opened.items() if other is not page}
            place = self._pages.indexOf(page)
            self._pages.removeWidget(page)
            self.tabs.removeTab(place)
            page.deleteLater()
            self.menus.toolbar.fit()

    def close_titled(self, title: str) -> None:
        if title in self._opened:
            self.close_page(self._opened[title])

    def turn_to(self, page: QWidget) -> None:
        self.tabs.setCurrentIndex(self._pages.indexOf(page))

    def next_page(self) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % self.tabs.count())

    def _follow_tabs(self) -> None:
        self._pages.setCurrentIndex(self.tabs.currentIndex())
        self.player.stop()
        self.menus.refresh()
        self.menus.toolbar.fit()
        self.focus_page()

    def focus_page(self) -> None:
        if self.page is self.review:
            self.review.return_to_list()
        else:
            self.page.setFocus()

    def showing(self, kind: type[Page]) -> list[Page]:
        """The widgets of this kind that are in view on the page."""
        found = [self.page, *self.page.findChildren(kind)]
        return [each for each in found if isinstance(each, kind) and each.isVisible()]

    def on_timeline(self, do: Callable[[Timeline], object]) -> None:
        for timeline in self.showing(Timeline)[:1]:
            do(timeline)

    def play(self) -> None:
        if play := getattr(self.page, "play", None):
            play()
        else:
            self.on_timeline(lambda timeline: timeline.play())

    def escape(self) -> None:
        """Stop the sound; or, in silence, drop the selection and leave the text field."""
        if not self.player.is_playing():
            self.on_timeline(lambda timeline: timeline.select(None))
            if self.page is self.review and self.review.is_typing():
                self.review.return_to_list()
        self.player.stop()

    def show_title(self) -> None:
        name = self.project.settings.title or self.project.folder.name
        scratch = " (a scratch copy)" if is_scratch(self.project.folder) else ""
        self.setWindowTitle(f"{name}{scratch}[*] – LexiTuner")
        self.setWindowModified(bool(self.project.unsaved()))

    @guarded
    def resizeEvent(self, event: QResizeEvent) -> None:
        self.menus.toolbar.fit()

    @guarded
    def showEvent(self, event: QShowEvent) -> None:
        if not self._laid_out:
            self._laid_out = True
            saved = preferences().value("layout")
            valid = isinstance(saved, list) and all(isinstance(part, QByteArray) for part in saved)
            if not (valid and self.review.restore_layout(saved)):
                self.review.reset_layout()
            self.review.words.table.setFocus(Qt.FocusReason.OtherFocusReason)

    @guarded
    def closeEvent(self, event: QCloseEvent) -> None:
        self.review.pronunciations.save_note()
        if self._laid_out:
            preferences().setValue("layout", self.review.layout_state())
        super().closeEvent(event)
        self.hide()
        self.player.stop()
        for timer in self.findChildren(QTimer):
            timer.stop()
        self.session.close()
        self.player.close()
