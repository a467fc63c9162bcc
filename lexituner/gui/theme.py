"""Light and dark colours. Blue and orange carry the meaning, as every common kind of colour vision tells them apart."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFontDatabase, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from lexituner.bundled import bundled
from lexituner.gui.preferences import preferences

MODES = {"system": "Follow the system", "light": "Light", "dark": "Dark"}
_FONTS_WITH_IPA = ("Segoe UI", "Noto Sans", "Lucida Grande", "DejaVu Sans")


@dataclass(frozen=True, eq=False)
class Colours:
    """`good` is also the accent. `series` tells curves apart, after Okabe and Ito."""

    window: str
    base: str
    line: str
    text: str
    muted: str
    selection: str
    good: str
    bad: str
    series: tuple[str, ...]


LIGHT = Colours(
    window="#f2f3f5",
    base="#ffffff",
    line="#d8dce2",
    text="#1d232b",
    muted="#5f6976",
    selection="#dcebf9",
    good="#0a64ad",
    bad="#b34700",
    series=("#0072b2", "#009e73", "#b0569a", "#b88400", "#3a9fd6", "#6a56c9"),
)
DARK = Colours(
    window="#23272e",
    base="#191c21",
    line="#3a404a",
    text="#e3e7ec",
    muted="#a0aab6",
    selection="#233c55",
    good="#6cb8f2",
    bad="#ffa057",
    series=("#56b4e9", "#2fc79c", "#dd92c0", "#e8d95a", "#9fd8f5", "#a99bf5"),
)


def tint(colour: str, opacity: float) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(opacity)
    return tinted


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.mode = str(preferences().value("theme", "system"))
        self.colours = LIGHT
        QApplication.setStyle("Fusion")
        font = QApplication.font()
        font.setFamilies([*filter(QFontDatabase.hasFamily, _FONTS_WITH_IPA), font.family()])
        QApplication.setFont(font)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    def choose(self, mode: str) -> None:
        self.mode = mode
        preferences().setValue("theme", mode)
        self._apply()

    @contextmanager
    def held_back(self) -> Iterator[None]:
        """For building a large window. Under a style sheet, widgets are styled again each time they get a parent."""
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        sheet = application.styleSheet()
        application.setStyleSheet("")
        try:
            yield
        finally:
            application.setStyleSheet(sheet)

    def _apply(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.colours = DARK if self.mode == "dark" or (self.mode != "light" and system_is_dark) else LIGHT
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.setPalette(_palette(self.colours))
        sheet = Template((bundled("resources") / "window.qss").read_text(encoding="utf-8"))
        icons = (bundled("resources") / "icons").as_posix()
        application.setStyleSheet(sheet.substitute(asdict(self.colours), icons=icons))
        self.changed.emit()


@cache
def theme() -> Theme:
    """The application's theme, which takes effect when first asked for."""
    return Theme()


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.window), QColor(colours.window))
    writing = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for colour, roles in (
        (colours.base, (role.Base, role.ToolTipBase)),
        (colours.window, (role.AlternateBase,)),
        (colours.text, (*writing, role.HighlightedText)),
        (colours.muted, (role.PlaceholderText,)),
        (colours.selection, (role.Highlight,)),
        (colours.good, (role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in writing:
        palette.setColor(QPalette.ColorGroup.Disabled, each, tint(colours.muted, 0.6))
    return palette
