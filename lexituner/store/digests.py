"""Digests of files' contents, remembered for as long as the files stay untouched."""

import hashlib
import json
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from lexituner.errors import LexiTunerError
from lexituner.formats.files import reading, write_atomically
from lexituner.store.disk import stamp

_SECOND = 10**9


def digest_of(*parts: Any) -> str:
    """Of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]


class Digests:
    """`memo` is the file in which digests are kept between runs. Losing it only costs time."""

    def __init__(self, memo: Path) -> None:
        self._memo = memo
        self._known: dict[str, Any] | None = None
        self._lock = threading.Lock()

    def of(self, paths: Sequence[Path], *, reread: bool = False) -> list[str]:
        """A digest per file; an empty one if the file cannot be read."""
        with self._lock:
            if self._known is None:
                self._known = self._recall()
            known, digests, learnt = self._known, [], False
            for path in paths:
                now = stamp(path)
                match known.get(str(path)):
                    case [then, str(digest)] if then == now and not reread:
                        pass
                    case remembered:
                        lasting = now is not None and _has_settled(now)
                        digest = _read_digest(path)
                        known[str(path)] = [now, digest] if lasting and digest else None
                        learnt |= known[str(path)] != remembered
                digests.append(digest)
            if learnt:
                # What was learnt of files that have since gone is of no more use.
                self._known = known = {name: seen for name, seen in known.items() if seen and stamp(Path(name))}
                with suppress(OSError, LexiTunerError):
                    self._memo.parent.mkdir(exist_ok=True)
                    write_atomically(self._memo, json.dumps(known).encode())
            return digests

    def _recall(self) -> dict[str, Any]:
        try:
            known = json.loads(self._memo.read_bytes())
        except (OSError, ValueError, RecursionError):
            return {}
        return known if isinstance(known, dict) else {}


def _has_settled(file_stamp: list[int]) -> bool:
    """A second write within one tick of the disk's clock would leave the same stamp. Some disks tick in seconds."""
    modified = file_stamp[1]
    tick = _SECOND // 50 if modified % _SECOND else 2 * _SECOND
    return abs(time.time_ns() - modified) > tick


def _read_digest(path: Path) -> str:
    digest = hashlib.sha1(usedforsecurity=False)
    try:
        with reading(path) as file:
            while block := file.read(1 << 18):
                digest.update(block)
    except LexiTunerError:
        return ""
    return digest.hexdigest()
