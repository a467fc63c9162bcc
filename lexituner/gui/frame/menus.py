"""The menu bar, with an action for each registered command."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

from lexituner.gui.command import Command, MenuItem, Submenu, Switch, items_by_menu
from lexituner.gui.page import Context
from lexituner.gui.preferences import is_on, preferences
from lexituner.gui.widgets.controls import action


class Menus(QObject):
    """`items` and `actions` have each command, and Qt's action for it, by its id."""

    def __init__(self, bar: QMenuBar, context: Context) -> None:
        super().__init__(bar)
        self._context = context
        self.items: dict[str, MenuItem] = {}
        self.actions: dict[str, QAction] = {}
        for title, items in items_by_menu().items():
            menu = bar.addMenu(f"&{title}")
            for former, item in zip([None, *items], items, strict=False):
                if former and former.order // 10 != item.order // 10:
                    menu.addSeparator()
                self.items[item.name], self.actions[item.name] = item, self._action(item, menu)
                menu.addAction(self.actions[item.name])
        context.session.loaded.connect(self.refresh)
        context.session.writes.forecast_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        for name, item in self.items.items():
            if item.when:
                self.actions[name].setEnabled(bool(item.when(self._context)))

    def _action(self, item: MenuItem, menu: QMenu) -> QAction:
        if isinstance(item, Submenu):
            submenu = QMenu(item.text, menu)
            submenu.aboutToShow.connect(partial(self._fill, item, submenu))
            return submenu.menuAction()
        if isinstance(item, Switch):
            made = action(self, item.text, partial(self._follow_switch, item), *item.keys)
            made.setCheckable(True)
            made.setChecked(is_on(item.preference))
            item.turn(self._context, made.isChecked())
            return made
        assert isinstance(item, Command)
        made = action(self, item.text, partial(item.run, self._context), *item.keys)
        made.setAutoRepeat(item.repeats)
        return made

    def _fill(self, item: Submenu, submenu: QMenu) -> None:
        submenu.clear()
        item.fill(self._context, submenu)

    def _follow_switch(self, item: Switch) -> None:
        is_checked = self.actions[item.name].isChecked()
        item.turn(self._context, is_checked)
        preferences().setValue(item.preference, is_checked)
