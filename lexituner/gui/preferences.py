"""What the window remembers about its user, apart from any project."""

from platformdirs import user_config_path
from PySide6.QtCore import QSettings


def preferences() -> QSettings:
    return QSettings(str(user_config_path("lexituner", appauthor=False) / "window.ini"), QSettings.Format.IniFormat)


def is_on(name: str, default: bool = False) -> bool:
    return bool(preferences().value(name, default, bool))
