"""The consonants in the IPA's chart, each with its count."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QWidget

from lexituner.gui.widgets.controls import button, column, label, tip
from lexituner.lexicon import chart
from lexituner.phonetics.sounds import Sound

_OTHERS_IN_A_ROW = 8


class ConsonantChart(QScrollArea):
    """It has only the rows and columns that the language uses."""

    picked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Consonants")
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def present(self, sounds: list[Sound]) -> None:
        grid, sheet = QGridLayout(), QWidget()
        grid.setSpacing(5)
        manners = [name for name in chart.manners() if any(each.manner == name for each in sounds)]
        places = [name for name in chart.places() if any(each.place == name for each in sounds)]
        for across, place in enumerate(places, 1):
            grid.addWidget(label(place.capitalize(), "muted"), 0, across, Qt.AlignmentFlag.AlignHCenter)
            grid.setColumnStretch(across, 1)
        for down, manner in enumerate(manners, 1):
            grid.addWidget(label(manner.capitalize(), "muted"), 2 * down, 0)
            grid.addWidget(rule := QFrame(), 2 * down - 1, 0, 1, len(places) + 1)
            rule.setProperty("role", "rule")
            for across, place in enumerate(places, 1):
                cell = (self._button(each) for each in sounds if (each.manner, each.place) == (manner, place))
                grid.addLayout(column(*cell, None, spacing=2), 2 * down, across)
        others, rest = [each for each in sounds if each.manner == "other"], QGridLayout()
        for number, each in enumerate(others):
            rest.addWidget(self._button(each), *divmod(number, _OTHERS_IN_A_ROW))
        rest.setColumnStretch(_OTHERS_IN_A_ROW, 1)
        more = [label("With no place in the chart", "muted"), rest] if others else []
        sheet.setLayout(column(grid, *more, None, margin=10))  # type: ignore[arg-type]
        sheet.setProperty("role", "sheet")
        self.setWidget(sheet)

    def _button(self, sound: Sound) -> QWidget:
        made = button(
            f"{sound.ipa or sound.phone}  {sound.instances:,}".replace("&", "&&"),
            partial(self.picked.emit, sound.phone),
            "phone",
        )
        made.setToolTip(tip(f"{sound.phone}: {sound.instances:,} instances. A click plays a typical one."))
        made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return made
