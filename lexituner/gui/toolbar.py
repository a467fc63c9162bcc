"""The pages' tabs, and buttons for the commonest commands."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QToolBar, QWidget

from lexituner.gui.theme import theme
from lexituner.gui.widgets.controls import tip
from lexituner.gui.widgets.icons import icon

_BUTTONS = (
    {"Play the word or selection": "play", "Play in context": "context", "Play all instances": "all", "Stop": "stop"},
    {"Half speed": "slow", "Loop": "loop", "Play each word on arrival": "autoplay"},
    {"Undo": "undo", "Redo": "redo", "Save lexicon": "save"},
)


class Toolbar(QToolBar):
    def __init__(self, window: QMainWindow, tabs: QWidget, commands: Mapping[str, QAction], last: QWidget) -> None:
        super().__init__("Toolbar")
        self._icons = {commands[text]: name for group in _BUTTONS for text, name in group.items()}
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self.setIconSize(QSize(16, 16))
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(tabs)
        self.addWidget(gap)
        for group in _BUTTONS:
            for text, name in group.items():
                command = commands[text]
                command.setIconText(name.capitalize())
                command.setIconVisibleInMenu(False)
                command.setToolTip(tip(f"{text}  ({command.shortcut().toString()})"))
                self.addAction(command)
            self.addSeparator()
        self.addWidget(last)
        window.addToolBar(self)
        self._draw_icons()
        theme().changed.connect(self._draw_icons)

    def _draw_icons(self) -> None:
        for command, name in self._icons.items():
            command.setIcon(icon(name))

    def fit(self) -> None:
        """The buttons give up their words before the tabs have to scroll."""
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        if self.sizeHint().width() > self.window().width():
            self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
