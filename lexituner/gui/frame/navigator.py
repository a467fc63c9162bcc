"""The open pages and their tabs."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QToolButton

from lexituner.gui.page import PAGES, REVIEW, Context, Page, PageKind, Place
from lexituner.gui.session import Session
from lexituner.gui.sound.player import Player
from lexituner.gui.widgets.controls import tab_bar


class Navigator(QObject):
    """The Navigation of a window. What lies beyond the pages it only asks for, by a signal."""

    changed = Signal()
    """Another page is showing, or a tab has come or gone."""
    tour_wanted = Signal()
    new_project_wanted = Signal()
    other_project_wanted = Signal()
    start_page_wanted = Signal()
    exit_wanted = Signal()

    def __init__(self, session: Session, player: Player, parent: QObject) -> None:
        super().__init__(parent)
        self.context = Context(session, player, self)
        self.pages: dict[str, Page] = {}
        self.stack, self.tabs = QStackedWidget(), tab_bar("Page", (), self._follow_tabs)
        for kind in PAGES.values():
            if kind.permanent:
                self._add(kind)

    @property
    def current(self) -> Page:
        page = self.stack.currentWidget()
        assert isinstance(page, Page)
        return page

    def page(self, name: str) -> Page:
        return self.pages[name]

    def open(self, name: str, place: Place | None = None) -> Page:
        kind = PAGES[name]
        if kind.fresh and name in self.pages:
            self.close(self.pages[name])
        page = self.pages.get(name) or self._add(kind)
        self.tabs.setCurrentIndex(self.stack.indexOf(page))
        if place:
            page.go_to(place)
        return page

    def close(self, page: Page) -> None:
        name = next(name for name, each in self.pages.items() if each is page)
        if page is self.current:
            self.open(REVIEW)
        if not PAGES[name].permanent:
            place = self.stack.indexOf(self.pages.pop(name))
            self.stack.removeWidget(page)
            self.tabs.removeTab(place)
            page.deleteLater()
            self.changed.emit()

    def next_page(self) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % self.tabs.count())

    def begin_tour(self) -> None:
        self.tour_wanted.emit()

    def new_project(self) -> None:
        self.new_project_wanted.emit()

    def open_project(self) -> None:
        self.other_project_wanted.emit()

    def close_project(self) -> None:
        self.start_page_wanted.emit()

    def quit(self) -> None:
        self.exit_wanted.emit()

    def _add(self, kind: PageKind) -> Page:
        page = self.pages[kind.name] = kind.make(self.context)
        self.stack.addWidget(page)
        tab = self.tabs.addTab((page.windowTitle() or kind.title).replace("&", "&&"))
        page.windowTitleChanged.connect(partial(self._retitle, kind.name))
        if not kind.permanent:
            cross = QToolButton()
            cross.setText("×")
            cross.setAccessibleName(f"Close {kind.title}")
            cross.setProperty("role", "close")
            cross.clicked.connect(lambda: self.close(page))
            self.tabs.setTabButton(tab, QTabBar.ButtonPosition.RightSide, cross)
        return page

    def _retitle(self, name: str, title: str) -> None:
        if name in self.pages:
            self.tabs.setTabText(self.stack.indexOf(self.pages[name]), title.replace("&", "&&"))

    def _follow_tabs(self) -> None:
        self.stack.setCurrentIndex(self.tabs.currentIndex())
        self.context.player.stop()
        self.changed.emit()
        self.current.enter()
