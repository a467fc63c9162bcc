"""The projects that this user opened last."""

import json
from contextlib import suppress
from pathlib import Path

from platformdirs import user_state_path

from lexituner.errors import LexiTunerError
from lexituner.formats.files import write_atomically
from lexituner.project.samples import is_scratch
from lexituner.project.settings import SETTINGS_FILE
from lexituner.store.disk import stamp

_MOST = 10


def recent_projects() -> list[Path]:
    """Latest first. A project that is out of reach, as on an unplugged disk, is left out but not forgotten."""
    return [folder for folder in _listed() if stamp(folder / SETTINGS_FILE)]


def remember_project(folder: Path) -> None:
    """Put the project at the head of the list. Failing to is no reason to trouble the user."""
    if not is_scratch(folder):
        folders = list(dict.fromkeys([folder, *_listed()]))[:_MOST]
        with suppress(OSError, LexiTunerError):
            _file().parent.mkdir(parents=True, exist_ok=True)
            write_atomically(_file(), json.dumps([str(folder) for folder in folders]).encode())


def _listed() -> list[Path]:
    try:
        return [Path(name) for name in json.loads(_file().read_bytes())]
    except (OSError, ValueError, TypeError):
        return []


def _file() -> Path:
    return user_state_path("lexituner", appauthor=False) / "recent.json"
