"""The name under which this user's decisions are recorded."""

import getpass
import os
from contextlib import suppress
from pathlib import Path

import platformdirs

from lexituner.formats.files import write_atomically


def reviewer() -> str:
    """From the variable LEXITUNER_REVIEWER, or else as it was set, or else the user's login name."""
    if name := os.environ.get("LEXITUNER_REVIEWER", "").strip():
        return name
    with suppress(OSError, ValueError):
        if name := _file().read_text("utf-8").strip():
            return name
    with suppress(OSError, KeyError):
        return getpass.getuser()
    return ""


def set_reviewer(name: str) -> None:
    """For all projects on this computer."""
    write_atomically(_file(), " ".join(name.split()).encode("utf-8", "replace"))


def _file() -> Path:
    return platformdirs.user_config_path("lexituner") / "reviewer.txt"
