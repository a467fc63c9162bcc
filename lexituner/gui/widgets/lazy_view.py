"""A view that does its work only while it can be seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from lexituner.gui.widgets.guard import guarded


class LazyView(QWidget):
    """It catches up when it is turned to. A subclass clears `is_stale`, as its work begins or once that has arrived."""

    is_stale = True

    def refresh(self) -> None:
        raise NotImplementedError

    def expire(self, *_: object) -> None:
        self.is_stale = True
        if self.isVisible():
            self.refresh()

    @guarded
    def showEvent(self, event: QShowEvent) -> None:
        if self.is_stale:
            self.refresh()
