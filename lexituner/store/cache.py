"""All that can be computed again, as steps of memory-mapped arrays.

A step's arrays lie in a folder of their own, and the manifest `STEP.json` names that folder. Replacing the manifest
publishes the step at one stroke, and leaves alone the files that another program may still have mapped.
"""

import errno
import json
import os
import secrets
import shutil
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from lexituner.errors import LexiTunerError
from lexituner.formats.files import is_writable, write_atomically
from lexituner.progress import Progress
from lexituner.store.digests import Digests, digest_of
from lexituner.store.disk import locked, writing

_LAYOUT = 2
_PARSING = threading.Lock()
"""NumPy reads a file's header with `ast`, which in Python 3.11 can fail if two threads use it at once."""


@dataclass(frozen=True, eq=False)
class Stored:
    """`origin` is the runner's record of what the result was made from."""

    key: str
    arrays: dict[str, NDArray[Any]]
    meta: Any
    origin: dict[str, Any]


class Builder:
    """Collects a step's arrays. `meta` is anything that JSON can hold."""

    def __init__(self, folder: Path) -> None:
        self.meta: Any = {}
        self.origin: dict[str, Any] = {}
        self.files: dict[str, Path] = {}
        self._folder = folder
        self._maps: list[np.memmap[Any, Any]] = []

    def save(self, name: str, array: NDArray[Any]) -> None:
        np.save(self._file(name), array, allow_pickle=False)

    def create(self, name: str, shape: int | tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
        """A writable map of zeros."""
        path = self._file(name)
        sizes = tuple(int(size) for size in np.atleast_1d(shape))
        mapped = np.lib.format.open_memmap(path, mode="w+", dtype=dtype, shape=sizes)
        _reserve(path)
        self._maps.append(mapped)
        return np.asarray(mapped)

    def sync(self) -> None:
        for mapped in self._maps:
            mapped.flush()
        self._maps.clear()
        for path in self.files.values():
            with path.open("r+b") as file:
                os.fsync(file.fileno())

    def _file(self, name: str) -> Path:
        return self.files.setdefault(name, self._folder / f"{name}.npy")


class Cache:
    """The steps in `folder`. If that cannot be written to, new steps go to the user's own cache folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder if _is_writable(folder) else _spare_folder(folder)
        self._readable = list(dict.fromkeys([self.folder, folder]))
        self._inputs = Digests(self.folder / "inputs.digests")
        self._manifests: dict[str, tuple[str, Any]] = {}
        self._arrays = Digests(self.folder / "arrays.digests")

    def fingerprint(self, paths: Iterable[Path]) -> str:
        """Of the files' contents and their names below the folder that they share, so it survives a move."""
        paths = list(paths)
        names = [path.parts for path in paths]
        shared = len(list(takewhile(lambda parts: len(set(parts)) == 1, zip(*names, strict=False))))
        return digest_of(sorted(zip((name[shared:] for name in names), self._inputs.of(paths), strict=True)))

    def digests(self, paths: list[Path]) -> list[str]:
        """Of each file's content alone."""
        return self._inputs.of(paths)

    def require(self, step: str) -> Stored:
        """A step that has just been built."""
        if (loaded := self.load(step, None)) is None:
            raise LexiTunerError(
                "The analysis could not be read back.", "Check the disk, and analyse again.", self.folder
            )
        return loaded

    def load(self, step: str, key: str | None) -> Stored | None:
        """None if the step is absent, damaged or has another key. With no key, any sound step will do."""
        for root in self._readable:
            manifest = self._manifest(root, step)
            if manifest and key in (None, manifest["key"]) and (files := self._sound_files(root, manifest)) is not None:
                with suppress(OSError, ValueError), _PARSING:
                    arrays = {name: np.asarray(np.load(path, mmap_mode="r")) for name, path in files.items()}
                    return Stored(manifest["key"], arrays, manifest["meta"], manifest["origin"])
        return None

    @contextmanager
    def build(self, step: str, key: str) -> Iterator[Builder]:
        """The step appears when the block ends well. Until then, and otherwise, the former one stays."""
        with self.exclusive(step, Progress()):
            # What a killed run left goes first, since it may be what fills the disk.
            self._sweep(step)
            folder = self.folder / f"{step}.{secrets.token_hex(4)}"
            try:
                folder.mkdir()
                builder = Builder(folder)
                yield builder
                builder.sync()
                digests = dict(zip(builder.files, self._arrays.of(list(builder.files.values())), strict=True))
                described = {"key": key, "origin": builder.origin, "meta": builder.meta}
                body = json.dumps(described | {"folder": folder.name, "arrays": digests})
                write_atomically(self.folder / f"{step}.json", f'["{digest_of(_LAYOUT, body)}",\n{body}\n]'.encode())
            finally:
                self._sweep(step)

    def confirm(self, step: str, key: str, other: str) -> None:
        """Note that the result under `key` was found to serve for `other` too. Losing the note only costs time."""
        with suppress(LexiTunerError):
            write_atomically(self.folder / f"{step}.confirmed", f"{key} {other}".encode())

    def is_confirmed(self, step: str, key: str, other: str) -> bool:
        with suppress(OSError):
            return (self.folder / f"{step}.confirmed").read_bytes() == f"{key} {other}".encode()
        return False

    def ever_held(self, step: str) -> bool:
        """Whether the step was finished once, even if its result is damaged, or another release's."""
        return any((root / f"{step}.json").exists() for root in self._readable)

    def drop(self, step: str) -> None:
        if (manifest := self.folder / f"{step}.json").exists():
            with self.exclusive(step, Progress()):
                manifest.unlink(missing_ok=True)
                self._sweep(step)

    def drop_unreadable(self) -> None:
        """Free the room of steps that are damaged, or were left by a release with another layout."""
        for manifest in self.folder.glob("*.json"):
            if not self._manifest(self.folder, manifest.stem):
                self.drop(manifest.stem)

    def verify(self) -> None:
        """Read every array again, to catch damage that left no trace in a file's times."""
        for root in self._readable:
            self._arrays.of(sorted(root.glob("*/*.npy")), reread=True)

    @contextmanager
    def exclusive(self, name: str, progress: Progress) -> Iterator[None]:
        """Keep other programs and threads from the work of this name."""
        with writing("The analysis", self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
            with locked(self.folder / f"{name}.lock", progress):
                yield

    def _manifest(self, root: Path, step: str) -> dict[str, Any] | None:
        try:
            text = (root / f"{step}.json").read_text("ascii")
            if (known := self._manifests.get(step)) is None or known[0] != text:
                head, body, _ = text.splitlines()
                known = self._manifests[step] = (
                    text,
                    json.loads(body) if head == f'["{digest_of(_LAYOUT, body)}",' else None,
                )
        except (OSError, ValueError, RecursionError):
            return None
        match known[1]:
            case {"key": str(), "folder": str(), "arrays": dict(), "origin": dict(), "meta": _}:
                return known[1]
        return None

    def _sound_files(self, root: Path, manifest: dict[str, Any]) -> dict[str, Path] | None:
        files = {name: root / manifest["folder"] / f"{name}.npy" for name in manifest["arrays"]}
        return files if self._arrays.of(list(files.values())) == list(manifest["arrays"].values()) else None

    def _sweep(self, step: str) -> None:
        manifest = self._manifest(self.folder, step)
        for folder in self.folder.glob(f"{step}.{'[0-9a-f]' * 8}"):
            if not manifest or folder.name != manifest["folder"]:
                shutil.rmtree(folder, ignore_errors=True)


def _reserve(path: Path) -> None:
    """A full disk must show now, as an error: while a map is being filled, it would kill the process."""
    size = path.stat().st_size
    if hasattr(os, "posix_fallocate"):
        with path.open("r+b") as file:
            os.posix_fallocate(file.fileno(), 0, size)
    elif shutil.disk_usage(path).free < size:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def _is_writable(folder: Path) -> bool:
    return is_writable(folder if folder.exists() else folder.parent)


def _spare_folder(folder: Path) -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("lexituner", appauthor=False) / digest_of(str(folder))
