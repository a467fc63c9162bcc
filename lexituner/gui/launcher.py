"""Going from the start page to a project and back."""

import gc
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer

from lexituner.errors import LexiTunerError
from lexituner.gui.start_page import StartPage
from lexituner.gui.tasks import tasks
from lexituner.gui.theme import theme
from lexituner.gui.top_level import TopLevel
from lexituner.gui.widgets.controls import delayed
from lexituner.gui.widgets.dialogs import choose_file, confirm, tell_error
from lexituner.gui.window import Window
from lexituner.project import relocation
from lexituner.project.project import Project
from lexituner.project.recent import remember_project
from lexituner.project.samples import open_sample

_PATIENCE_MS = 400
"""A project that the program is started on has this long to open, before the start page is made to wait for it."""


class Launcher(QObject):
    """Owns the one window that is showing."""

    def __init__(self) -> None:
        super().__init__()
        self.showing: TopLevel | None = None

    def _show(self, window: TopLevel) -> None:
        former, self.showing = self.showing, window
        window.wanted.connect(lambda folder: window.when_free(lambda: self.open(folder)))
        window.created.connect(lambda project: window.when_free(lambda: self._begin(project)))
        window.show()
        if former:
            former.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            former.close()
        if isinstance(former, Window):
            # Its pages refer to each other, and would hold the project's memory until the next full collection.
            former.destroyed.connect(lambda: QTimer.singleShot(0, gc.collect))

    def start_page(self) -> StartPage:
        if not isinstance(page := self.showing, StartPage):
            if page:
                page.remember_geometry()
            page = StartPage()
            page.sample_wanted.connect(lambda name: self._open(lambda: open_sample(name), "the sample", demo=True))
            self._show(page)
        return page

    def open(self, folder: Path | None, *, demo: bool = False) -> None:
        if folder is None:
            self.start_page()
        else:
            self._open(lambda: folder, str(folder), demo=demo)

    def _open(self, find: Callable[[], Path], name: str, *, demo: bool) -> None:
        def announce() -> None:
            self.start_page().say(f"Opening {name}…")

        lost, announcing = list[Path](), delayed(self, _PATIENCE_MS, announce)
        if self.showing:
            announce()
        else:
            announcing.start()

        def read() -> Project:
            if relocation.lost_lexicon(folder := find()):
                lost.append(folder)
            return Project.open(folder)

        def done(project: Project) -> None:
            announcing.stop()
            self.show_project(project, demo=demo)

        def failed(error: LexiTunerError) -> None:
            announcing.stop()
            (page := self.start_page()).say("")
            if lost:
                headline = f"The project's lexicon, {error.path}, is not there."
                confirm(
                    page,
                    headline,
                    "Your edits are safe.",
                    "Locate…",
                    lambda: self._locate(page, lost[0]),
                    is_harmless=True,
                )
            else:
                tell_error(page, error)

        tasks().run(self, "open", lambda _: read(), done, failed=failed)

    def _locate(self, page: StartPage, folder: Path) -> None:
        if chosen := choose_file(page, "Locate the lexicon"):
            tasks().run(page, "open", lambda _: relocation.locate_lexicon(folder, chosen), lambda _: self.open(folder))

    def _begin(self, project: Project) -> None:
        self.show_project(project).session.analyse()

    def show_project(self, project: Project, *, demo: bool = False) -> Window:
        # Closing a project's window stops all tasks, so it must go before the next one starts any.
        if self.showing:
            self.start_page().remember_geometry()
        with theme().held_back():
            window = Window(project)
        if demo:
            window.tour.begin()
        self._show(window)
        remember_project(project.folder)
        return window
