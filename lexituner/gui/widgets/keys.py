"""Shortcuts as each system's users expect them. Qt itself turns Ctrl into Command on macOS."""

import sys
from collections.abc import Iterable

_ON_MACOS = {
    "Ctrl+Tab": ("Meta+Tab", "Ctrl+}"),  # Command+Tab belongs to the system, and Qt's Meta is the Control key.
    "Ctrl+Y": (),
    "Del": ("Del", "Backspace"),
    "F1": ("Ctrl+?", "F1"),
    "F5": ("Ctrl+Shift+A", "F5"),
}


def native_keys(keys: Iterable[str], platform: str = sys.platform) -> list[str]:
    return [each for key in keys for each in (_ON_MACOS.get(key, (key,)) if platform == "darwin" else (key,))]
