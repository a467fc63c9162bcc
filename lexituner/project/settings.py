"""project.toml: where the user's files are, and how they are to be read and analysed."""

import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

import tomli_w

from lexituner.analysis.inputs import ALIGNERS, FILE_SETTINGS, Settings
from lexituner.errors import LexiTunerError
from lexituner.formats.files import write_atomically

SETTINGS_FILE = "project.toml"
CACHE_FOLDER = "cache"
FORMAT_VERSION = 2
_MOST_BYTES = 2**20
_REMEDY = "Mend it in a text editor. Your edits are in edits.jsonl and are not affected."


_OTHER_SETTINGS = [field.name for field in fields(Settings) if field.name not in FILE_SETTINGS]


def default_of(name: str) -> Any:
    optional = {field.name: field.default for field in fields(Settings) if field.name != "lexicon"}
    if name not in optional:
        raise LexiTunerError(f"{name!r} is not an optional setting.", f"Choose from: {', '.join(optional)}.")
    return optional[name]


def understood(given: Mapping[str, Any], former: Settings | None = None) -> dict[str, Any]:
    """Settings from what a user may write: a file as the `aligner`, `adapt_aligner`, and `letters` as the `spelling`.

    A new aligner or source of pronunciations takes the place of the `former` one.
    """
    settings = dict(given)
    if settings.pop("adapt_aligner", False):
        settings.setdefault("aligner", "adapted")
    name = settings.get("aligner")
    if name is not None and name not in ALIGNERS and (Path(name).suffix or Path(name).expanduser().exists()):
        settings |= {"aligner": "adapted" if given.get("adapt_aligner") else "kept", "aligner_file": name}
    elif given.get("adapt_aligner") and (name != "adapted" or not (former and former.aligner_file)):
        raise LexiTunerError("Only an aligner from a file can be adapted.", "Give it with --aligner FILE.")
    elif "aligner" in settings and name not in ALIGNERS[2:]:
        settings.setdefault("aligner_file", None)
    if str(settings.get("spelling")) == "letters" and not settings.get("g2p"):
        settings |= {"spelling": None, "g2p": "letters"}
    for one, other in (("spelling", "g2p"), ("g2p", "spelling")):
        if settings.get(one):
            settings.setdefault(other, None)
    return settings


def project_folder(path: str | os.PathLike[str]) -> Path:
    """A project may be named by its folder or by its project.toml."""
    path = Path(path).expanduser().resolve()
    return path.parent if path.name == SETTINGS_FILE else path


def read_settings(folder: Path) -> Settings:
    path = folder / SETTINGS_FILE
    document = _read_document(path)
    version = document.get("format")
    if not isinstance(version, int) or version < 1:
        raise LexiTunerError(
            f"This is not a LexiTuner project file: it lacks the line `format = {FORMAT_VERSION}`.", _REMEDY, path
        )
    if version > FORMAT_VERSION:
        cause = f"The project is in format {version}, newer than this LexiTuner reads (format {FORMAT_VERSION})."
        raise LexiTunerError(cause, "Upgrade LexiTuner to open it.", path)
    files = _section(document, "files", FILE_SETTINGS, path)
    if "lexicon" not in files:
        raise LexiTunerError("The [files] section names no lexicon.", _REMEDY, path)
    homes = [folder, Path(origin)] if isinstance(origin := document.get("origin"), str) else [folder]
    values: dict[str, Any] = {name: _locate(written, homes) for name, written in files.items()}
    values |= _section(document, "settings", _OTHER_SETTINGS, path)
    try:
        return Settings(**values)
    except LexiTunerError as error:
        raise LexiTunerError(error.cause, error.remedy, path) from None


def write_settings(folder: Path, settings: Settings) -> None:
    document: dict[str, Any] = {"format": FORMAT_VERSION}
    if not all(path.is_relative_to(folder) for path in settings.files().values()):
        # Relative paths hold when project and files move together, and this when the project moves alone.
        document["origin"] = folder.as_posix()
    document["files"] = {name: _relative(path, folder) for name, path in settings.files().items()}
    document["settings"] = {name: value for name in _OTHER_SETTINGS if (value := getattr(settings, name))}
    try:
        data = tomli_w.dumps(document).encode()
    except UnicodeEncodeError:
        raise LexiTunerError("The name of a file or folder is not valid Unicode.", "Rename it.", folder) from None
    write_atomically(folder / SETTINGS_FILE, data)


def upgrade(folder: Path) -> None:
    """Before the first edit of an older project, so that older releases refuse it and do not misread it.

    Only the number changes. The journal's lines stay as they are, and each format's are read for what they are.
    """
    path = folder / SETTINGS_FILE
    if path.is_file() and _read_document(path).get("format") != FORMAT_VERSION:
        pattern = rb"""(?m)^((?:\xef\xbb\xbf)?[ \t]*["']?format["']?[ \t]*=[ \t]*)\w+"""
        try:
            write_atomically(path, re.sub(pattern, rb"\g<1>%d" % FORMAT_VERSION, path.read_bytes(), count=1))
        except LexiTunerError as error:
            cause = f"The edit could not be saved, but earlier work is safe. {error.cause}"
            raise LexiTunerError(cause, error.remedy, folder) from error


def _read_document(path: Path) -> dict[str, Any]:
    if not path.is_file():
        found = "This folder holds no project." if path.parent.is_dir() else "There is no project folder of this name."
        raise LexiTunerError(found, "Check the path, or make a project with `lexituner new`.", path.parent)
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise ValueError("it is larger than 1 MB")
        return tomllib.loads(path.read_text("utf-8-sig"))
    except (OSError, ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        cause = f"The project file cannot be read: {error}."
        raise LexiTunerError(cause, _REMEDY, path, int(line[1]) if line else None) from None


def _section(document: dict[str, Any], title: str, names: list[str], path: Path) -> dict[str, str]:
    section = document.get(title, {})
    if not isinstance(section, dict):
        raise LexiTunerError(f"`{title}` must be a section, written [{title}].", _REMEDY, path)
    for name, value in section.items():
        if name not in names:
            raise LexiTunerError(f"[{title}] has no setting {name!r}.", f"It takes: {', '.join(names)}.", path)
        if not isinstance(value, str) or "\0" in value:
            raise LexiTunerError(f"The value of {name} must be text in quotes.", _REMEDY, path)
    return section


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # On another drive.
        return path.as_posix()


def _locate(written: str, homes: list[Path]) -> Path:
    places = [Path(os.path.normpath(home / written)) for home in homes]
    return next((place for place in places if place.exists()), places[0])
