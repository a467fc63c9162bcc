"""A line across the top of the window that does not interrupt the work."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from lexituner.gui.widgets.controls import button, label, row


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self._do: Callable[[], object] = self.hide
        self.text = label(wrap=True)
        self.act, self.dismiss = button("", lambda: self._do(), "primary"), button("Dismiss", self.hide)
        for each in (self.act, self.dismiss):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setProperty("role", "banner")
        self.setLayout(row(self.text, self.act, self.dismiss, margin=4, grow=self.text))
        self.setContentsMargins(8, 0, 4, 0)
        self.hide()

    def say(self, text: str, verb: str = "", do: Callable[[], object] | None = None) -> None:
        """With a button called `verb`, if there is something to `do`."""
        self.text.setText(text)
        self.act.setText(verb)
        self.act.setVisible(do is not None)
        self._do = do or self.hide
        self.show()
