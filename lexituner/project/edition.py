"""Which state of the lexicon's file the spelling model and the searches rest on.

A few changed entries teach the model nothing new, and the second pass follows them word by word. So a saved edit
leaves the analysis standing, until such changes add up.
"""

import zlib
from typing import TYPE_CHECKING

import numpy as np

from lexituner.arrays import IntArray

if TYPE_CHECKING:
    from lexituner.project.project import Project

_STEP = "edition"
_DRIFT = 0.02
"""The share of the entries that may be new or gone before all is learnt afresh."""


def edition(project: "Project") -> str:
    """The key of the kept edition if the file is still close to it, and otherwise that of the file itself."""
    file, kept = project.original, project.cache.load(_STEP, None)
    if kept is None or kept.meta.get("symbols") != file.phone_set.symbols:
        return file.digest
    if kept.meta["file"] == file.digest:
        return kept.key
    then, now = kept.arrays["entries"], _checksums(project)
    changed = max(len(then), len(now)) - len(np.intersect1d(then, now, assume_unique=True))
    return kept.key if changed <= _DRIFT * len(now) else file.digest


def keep_edition(project: "Project") -> str:
    """`edition`, against which later states of the file are then held."""
    file, key = project.original, edition(project)
    kept = project.cache.load(_STEP, key)
    if kept is None or kept.meta["file"] != file.digest:
        arrays = kept.arrays if kept else {"entries": _checksums(project)}
        project.cache.keep(_STEP, key, arrays, {"symbols": file.phone_set.symbols, "file": file.digest})
    return key


def _checksums(project: "Project") -> IntArray:
    lines = (" ".join((entry.word, *entry.phones)).encode(errors="replace") for entry in project.original.lexicon)
    return np.unique(np.fromiter(map(zlib.crc32, lines), np.uint32))
