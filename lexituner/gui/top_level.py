"""What the start page and a project's window have in common: their place on the screen, and ways to a project."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from lexituner.errors import LexiTunerError
from lexituner.gui.preferences import preferences
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.dialogs import choose_folder, tell_error
from lexituner.gui.widgets.guard import guarded
from lexituner.gui.widgets.icons import icon
from lexituner.project.settings import SETTINGS_FILE, project_folder


class TopLevel(QMainWindow):
    wanted = Signal(object)
    """The user asks for the project in this folder, or with None for the start page."""
    created = Signal(object)
    """The user has made this Project."""

    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(icon("lexituner"))
        self.setAcceptDrops(True)
        saved = preferences().value("geometry")
        if not (isinstance(saved, QByteArray) and self.restoreGeometry(saved)):
            self.resize(QSize(1680, 980).boundedTo(self.screen().availableSize() - QSize(4, 32)))
        tasks().refused.connect(self._refuse)

    def _refuse(self, error: LexiTunerError) -> None:
        if self.isVisible():
            tell_error(self, error)

    def when_free(self, do: Callable[[], object]) -> None:
        """Do this once the window could be closed with nothing lost."""
        do()

    def new_project(self, source: Path | None = None) -> None:
        from lexituner.gui.forms.project_files import NewProject

        dialog = NewProject(self, source)
        dialog.created.connect(self.created)
        dialog.open()

    def open_project(self) -> None:
        if folder := choose_folder(self, "Open a project"):
            self.take(folder)

    def take(self, path: Path) -> None:
        """A project is opened, and anything else is looked into for the makings of one."""
        if (project_folder(path) / SETTINGS_FILE).exists():
            self.wanted.emit(project_folder(path))
        else:
            self.new_project(path)

    @guarded
    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    @guarded
    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        QTimer.singleShot(0, self, lambda: self.take(path))

    def remember_geometry(self) -> None:
        if self.isVisible():
            preferences().setValue("geometry", self.saveGeometry())

    @guarded
    def closeEvent(self, event: QCloseEvent) -> None:
        self.remember_geometry()
