"""The pages' tabs, the buttons of the commands that have one, and the choice of confidence measure."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from lexituner.gui.frame.menus import Menus
from lexituner.gui.page import Context
from lexituner.gui.theme import theme
from lexituner.gui.widgets.controls import choice, tip
from lexituner.gui.widgets.icons import icon
from lexituner.scoring.confidence import MEASURES


class Toolbar(QToolBar):
    def __init__(self, context: Context, tabs: QWidget, menus: Menus) -> None:
        super().__init__("Toolbar")
        self._session = context.session
        self._icons: dict[QAction, str] = {}
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self.setIconSize(QSize(16, 16))
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(tabs)
        self.addWidget(gap)
        self._add_buttons(menus)
        titles = {name: measure.title for name, measure in MEASURES.items()}
        self.measure = choice("Confidence measure", titles, self._choose_measure)
        self.measure.activated.connect(lambda _: context.navigation.current.enter())
        self.addWidget(self.measure)
        self._session.measure_changed.connect(self._show_measure)
        self._show_measure()
        self._draw_icons()
        theme().changed.connect(self._draw_icons)

    def _add_buttons(self, menus: Menus) -> None:
        buttons = [(item.button, item) for item in menus.items.values() if item.button]
        buttons.sort(key=lambda each: each[0].order)
        for place, (button, item) in enumerate(buttons, 1):
            command = menus.actions[item.name]
            self._icons[command] = button.icon
            command.setIconText(button.icon.capitalize())
            command.setIconVisibleInMenu(False)
            key = f"  ({command.shortcut().toString()})" if item.keys else ""
            command.setToolTip(tip(item.plain_text + key))
            self.addAction(command)
            if place == len(buttons) or buttons[place][0].order // 10 != button.order // 10:
                self.addSeparator()

    def _draw_icons(self) -> None:
        for command, name in self._icons.items():
            command.setIcon(icon(name))

    def _choose_measure(self) -> None:
        self._session.set_measure(self.measure.currentData())

    def _show_measure(self) -> None:
        self.measure.setToolTip(tip(f"The measure of fit. {MEASURES[self._session.measure].about}"))
        with QSignalBlocker(self.measure):
            self.measure.setCurrentIndex(self.measure.findData(self._session.measure))

    def fit(self, width: int) -> None:
        """The buttons give up their words before the tabs have to scroll."""
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        if self.sizeHint().width() > width:
            self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
