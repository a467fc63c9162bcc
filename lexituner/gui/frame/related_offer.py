"""After a fix, the status bar's offer to carry it over to the word's inflections and compounds."""

from PySide6.QtWidgets import QToolButton

from lexituner.gui.page import Context
from lexituner.gui.tasks import tasks
from lexituner.gui.widgets.controls import delayed
from lexituner.review import tuning

_PAUSE_MS = 300


class RelatedOffer(QToolButton):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._session = context.session
        self.setProperty("role", "offer")
        self.hide()
        # Drawing the next word comes first.
        self._later = delayed(self, _PAUSE_MS, self._seek)
        self.clicked.connect(lambda: context.navigation.open("related"))
        self._session.fixed.connect(self._follow_fix)

    def withdraw(self) -> None:
        self._later.stop()
        tasks().cancel(self, "related")
        self.setText("")
        self.hide()

    def _follow_fix(self) -> None:
        self.withdraw()
        self._later.start()

    def _seek(self) -> None:
        if fix := self._session.last_fix:
            self._session.ask(self, "related", lambda snapshot, _: tuning.related(snapshot, fix), self._offer)

    def _offer(self, related: list[tuning.Suggestion]) -> None:
        if advised := [each.change.word for each in related if each.advised]:
            more = f" and {len(advised) - 2} more" if len(advised) > 2 else ""
            self.setText(f"Same fix for {', '.join(advised[:2])}{more}?  G".replace("&", "&&"))
            self.show()
