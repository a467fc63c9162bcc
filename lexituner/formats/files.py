"""Finding, reading and writing the user's files, with trouble told in the user's terms."""

import errno
import os
import secrets
import shutil
import stat
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO

from lexituner.errors import LexiTunerError

MAX_DEPTH = 32
"""How many folders deep a corpus is searched."""
_IN_USE = (32, 33)
"""Windows's errors for a file that another program holds."""
_DRAFT = ".lexituner-{}.tmp"
_ABANDONED = 3600
"""Seconds after which a draft is taken for one that a killed program left."""


def explain(error: OSError, path: Path, *, writing: bool = False) -> LexiTunerError:
    """What the operating system refused, and what to do about it."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return LexiTunerError("The disk is full, so nothing was written.", "Free some space and try again.", path)
    if path.is_dir():
        return LexiTunerError("This is a folder, where a file is needed.", "Name a file.", path)
    if getattr(error, "winerror", None) in _IN_USE:
        return _in_use(path)
    if writing and error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return LexiTunerError("The file or its folder is read-only.", "Allow writing, or choose another place.", path)
    if isinstance(error, FileNotFoundError) and not writing:
        return LexiTunerError("There is no such file.", "Check the path.", path)
    cause = f"The file cannot be {'written' if writing else 'read'}: {error.strerror or error}."
    return LexiTunerError(cause, "Check the path and its permissions.", path)


def _in_use(path: Path) -> LexiTunerError:
    return LexiTunerError("Another program has the file open.", "Close it there, and try again.", path)


def _draft_in(folder: Path) -> Path:
    return folder / _DRAFT.format(secrets.token_hex(6))


def is_writable(folder: Path) -> bool:
    """Found by trying, since on Windows `os.access` says so of every folder."""
    probe = _draft_in(folder)
    try:
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    return True


@contextmanager
def reading(path: Path) -> Iterator[BinaryIO]:
    try:
        mode = path.stat().st_mode
        if not stat.S_ISREG(mode) and not stat.S_ISDIR(mode):
            raise LexiTunerError("This is a pipe or a device, not a file.", "Save its content to a file first.", path)
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise explain(error, path) from error


def files_under(path: Path) -> list[Path]:
    """The file itself, or a folder's files at any depth, in order. Links are followed; hidden files are left out."""
    if not path.is_dir():
        if not path.exists():
            raise LexiTunerError("There is no such file or folder.", "Check the path.", path)
        return [path]
    return list(_walk(path, ()))


def namesakes(path: Path, suffixes: Iterable[str]) -> list[Path]:
    """The files beside this one that differ from it only by one of these suffixes, in small letters or capitals."""
    forms = ((path.with_suffix(suffix), path.with_suffix(suffix.upper())) for suffix in suffixes)
    return [found for pair in forms if (found := next(filter(os.path.isfile, pair), None))]


def _walk(folder: Path, ancestors: tuple[str, ...]) -> Iterator[Path]:
    real = os.path.realpath(folder)
    if real in ancestors:
        return
    if len(ancestors) > MAX_DEPTH:
        raise LexiTunerError(f"Folders are nested more than {MAX_DEPTH} deep.", "Name a folder further in.", folder)
    try:
        with os.scandir(folder) as listing:
            children = sorted(listing, key=lambda child: child.name)
    except OSError as error:
        if ancestors:
            return
        raise LexiTunerError("The folder cannot be listed.", "Check its permissions.", folder) from error
    for child in children:
        if child.name.startswith(".") or child.name == "__MACOSX":
            continue
        # Unlike the entry's own method, this does not raise on a link that leads to itself.
        is_folder = os.path.isdir(child) if child.is_symlink() else child.is_dir()  # noqa: PTH112
        if is_folder:
            yield from _walk(folder / child.name, (*ancestors, real))
        else:
            yield folder / child.name


@contextmanager
def replacing(path: Path, *, backup: bool = False) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is complete and on disk, and never before.

    With `backup`, what it replaces is kept as `NAME.bak`, then `NAME.bak2` and so on: no backup is overwritten.
    """
    target = Path(os.path.realpath(path))
    draft = _draft_in(target.parent)
    try:
        if target.exists() and not target.is_file():
            raise LexiTunerError("This is a folder or a device, where a file is needed.", "Name a file.", path)
        target.parent.mkdir(parents=True, exist_ok=True)
        _sweep(target.parent)
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            with suppress(OSError):  # Some network and FAT drives keep no permissions.
                shutil.copymode(target, draft)
            if backup:
                write_atomically(_free_backup(target), target.read_bytes())
        _put_in_place(draft, target)
    except OSError as error:
        raise explain(error, path, writing=True) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _put_in_place(draft: Path, target: Path) -> None:
    """Windows refuses while a virus scanner or a syncing program looks at either file, which is soon over."""
    for pause in (0.05, 0.2, 0.5, 1.0, None):
        try:
            draft.replace(target)
            return
        except PermissionError as error:
            if not hasattr(error, "winerror") or not os.access(target, os.W_OK):
                raise
            if pause is None:
                raise _in_use(target) from error
            time.sleep(pause)


@lru_cache(256)
def _sweep(folder: Path) -> None:
    with suppress(OSError):
        for draft in folder.glob(_DRAFT.format("[0-9a-f]" * 12)):
            if draft.stat().st_mtime < time.time() - _ABANDONED:
                draft.unlink()


def write_atomically(path: Path, data: bytes, *, backup: bool = False) -> None:
    with replacing(path, backup=backup) as file:
        file.write(data)


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Several files that must agree, each with a backup. If one fails, the error says which were written."""
    written: list[str] = []
    for path, data in contents.items():
        try:
            write_atomically(path, data, backup=True)
        except LexiTunerError as error:
            if not written:
                raise
            why = error.cause.replace(", so nothing was written", "")
            cause = f"{' and '.join(written)} was saved, but this file was not. {why}"
            raise LexiTunerError(cause, f"{error.remedy} The next save brings it into line.", path) from error
        written.append(path.name)


def _free_backup(path: Path) -> Path:
    candidate, number = path.with_name(f"{path.name}.bak"), 1
    while candidate.exists():
        number += 1
        candidate = path.with_name(f"{path.name}.bak{number}")
    return candidate
