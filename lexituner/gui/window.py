"""The window of one project. It puts the parts together, and none of them knows it."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from lexituner.gui.frame.alerts import Alerts
from lexituner.gui.frame.menus import Menus
from lexituner.gui.frame.navigator import Navigator
from lexituner.gui.frame.related_offer import RelatedOffer
from lexituner.gui.frame.status_bar import StatusBar
from lexituner.gui.frame.toolbar import Toolbar
from lexituner.gui.frame.tour import Tour
from lexituner.gui.page import Page
from lexituner.gui.session import Session
from lexituner.gui.sound.player import Player
from lexituner.gui.top_level import TopLevel
from lexituner.gui.widgets.banner import Banner
from lexituner.gui.widgets.controls import column, delayed
from lexituner.gui.widgets.guard import guarded
from lexituner.project.project import Project
from lexituner.project.samples import is_scratch


class Window(TopLevel):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self.session, self.player = Session(project, self), Player(self)
        self.navigator = Navigator(self.session, self.player, self)
        context, pages = self.navigator.context, self.navigator.stack
        self.offer = RelatedOffer(context)
        self.status = StatusBar(self.offer)
        self.tour, self.alerts, self.sound_notice = Tour(context), Alerts(context), Banner()
        body = QWidget()
        body.setLayout(column(self.alerts, self.sound_notice, self.tour, pages, spacing=0, grow=pages))
        self.setCentralWidget(body)
        self.setStatusBar(self.status)
        self.menus = Menus(self.menuBar(), context)
        self.toolbar = Toolbar(context, self.navigator.tabs, self.menus)
        self.addToolBar(self.toolbar)
        self._connect()
        self._show_title()
        self.session.notify("Tab plays, R replaces, A adds, K keeps. F1 lists every key.")
        self.session.load()

    def _connect(self) -> None:
        navigator = self.navigator
        navigator.changed.connect(self._follow_page)
        navigator.tour_wanted.connect(self.tour.begin)
        navigator.new_project_wanted.connect(self.new_project)
        navigator.other_project_wanted.connect(self.open_project)
        navigator.start_page_wanted.connect(lambda: self.wanted.emit(None))
        navigator.exit_wanted.connect(self.close)
        self.session.state_changed.connect(self._show_title)
        self.session.notice.connect(self.status.say)
        self.player.notice.connect(self.status.say)
        self.player.silent.connect(self._say_silent)

    @property
    def page(self) -> Page:
        return self.navigator.current

    def when_free(self, do: Callable[[], object]) -> None:
        self.session.when_written(do)

    def _follow_page(self) -> None:
        self.menus.refresh()
        self.toolbar.fit(self.width())
        if self.page is self.navigator.pages.get("related"):
            self.offer.withdraw()

    def _say_silent(self) -> None:
        self.sound_notice.say("No sound device was found, so playback is silent. Everything else works.")
        delayed(self, 12_000, self.sound_notice.hide).start()

    def _show_title(self) -> None:
        project = self.session.project
        name = project.settings.title or project.folder.name
        scratch = " (a scratch copy)" if is_scratch(project.folder) else ""
        self.setWindowTitle(f"{name}{scratch}[*] – LexiTuner")
        self.setWindowModified(bool(self.session.state.unsaved))

    @guarded
    def resizeEvent(self, event: QResizeEvent) -> None:
        self.toolbar.fit(self.width())

    @guarded
    def closeEvent(self, event: QCloseEvent) -> None:
        """While edits are still being written the window stays, so that it can tell of one that fails."""
        self.session.finishing.emit()
        if not self.session.writes.is_written():
            event.ignore()
            self.session.notify("Writing the last edits…")
            self.session.writes.when_written(self.close)
            return
        for page in self.navigator.pages.values():
            page.remember()
        super().closeEvent(event)
        self.hide()
        self.player.stop()
        for timer in self.findChildren(QTimer):
            timer.stop()
        self.session.close()
        self.player.close()
