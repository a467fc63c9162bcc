"""project.toml: where the user's files are, and how they are to be read and analysed."""

import os
import re
import tomllib
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Literal

import tomli_w

from lexituner.errors import LexiTunerError
from lexituner.formats.files import write_atomically

SETTINGS_FILE = "project.toml"
FORMAT_VERSION = 1
_MOST_BYTES = 2**20
_REMEDY = "Mend it in a text editor. Your edits are in edits.jsonl and are not affected."


@dataclass(frozen=True)
class Settings:
    """Paths are absolute here, and relative in the file. A format or encoding of None is recognised by content."""

    lexicon: Path
    audio: Path | None = None
    alignments: Path | None = None
    posteriors: Path | None = None
    posterior_columns: Path | None = None
    language_model: Path | None = None
    confusion_transcripts: Path | None = None
    lexicon_format: str | None = None
    lexicon_encoding: str | None = None
    alignment_format: str | None = None
    alignment_encoding: str | None = None
    features: Literal["log-mel", "neural"] = "log-mel"
    confusion_model: str | None = None
    title: str | None = None
    description: str | None = None

    def __post_init__(self) -> None:
        if self.features not in ("log-mel", "neural"):
            raise LexiTunerError(f"There are no features called {self.features!r}.", "Choose log-mel or neural.")
        for name in FILE_SETTINGS:
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, _absolute(Path(given)))

    def files(self) -> dict[str, Path]:
        return {name: path for name in FILE_SETTINGS if (path := getattr(self, name))}


FILE_SETTINGS = [field.name for field in fields(Settings) if field.type in (Path, Path | None)]
_OTHER_SETTINGS = [field.name for field in fields(Settings) if field.name not in FILE_SETTINGS]


def default_of(name: str) -> Any:
    optional = {field.name: field.default for field in fields(Settings) if field.name != "lexicon"}
    if name not in optional:
        raise LexiTunerError(f"{name!r} is not an optional setting.", f"Choose from: {', '.join(optional)}.")
    return optional[name]


def project_folder(path: str | os.PathLike[str]) -> Path:
    """A project may be named by its folder or by its project.toml."""
    path = Path(path).expanduser().resolve()
    return path.parent if path.name == SETTINGS_FILE else path


def read_settings(folder: Path) -> Settings:
    path = folder / SETTINGS_FILE
    document = _read_document(path)
    version = document.get("format")
    if not isinstance(version, int) or version < 1:
        raise LexiTunerError("This is not a LexiTuner project file: it lacks the line `format = 1`.", _REMEDY, path)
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


def _absolute(path: Path) -> Path:
    """A link to a file keeps its own name, whose ending may tell the format."""
    path = path.expanduser()
    return path.resolve() if path.is_dir() else path.parent.resolve() / path.name


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # On another drive.
        return path.as_posix()


def _locate(written: str, homes: list[Path]) -> Path:
    places = [Path(os.path.normpath(home / written)) for home in homes]
    return next((place for place in places if place.exists()), places[0])
