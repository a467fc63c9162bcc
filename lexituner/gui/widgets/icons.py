"""The program's icon, and line icons in the theme's colour."""

from PySide6.QtGui import QIcon, QPixmap

from lexituner.bundled import bundled
from lexituner.gui.theme import theme


def icon(name: str) -> QIcon:
    drawing = (bundled("resources") / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    picture = QPixmap()
    picture.loadFromData(drawing.replace("currentColor", theme().colours.text).encode())
    return QIcon(picture)
