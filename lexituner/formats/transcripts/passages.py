"""Text as a transcript file gives it, before it has been paired with audio."""

import os
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from lexituner.errors import Problem
from lexituner.formats.audio import SUFFIXES, UNSUPPORTED, preference

_MEDIA_SUFFIX = re.compile(f"(?i)(?<=.)({'|'.join(map(re.escape, SUFFIXES + UNSUPPORTED))})$")
_CLOCK = re.compile(r"(?:(?:(\d{1,3}):)?(\d{1,4}):)?(\d{1,12}(?:[.,]\d*)?|[.,]\d+)([eE][+-]?\d\d?)?")


class Passage(NamedTuple):
    """A stretch of text. What a file does not say is None.

    `audio` is the name or path of the recording as the file writes it; without it, the file is named after its
    recording. `span` is in seconds from the start of the audio, and may end at infinity. `channel` counts from 0.
    """

    text: str
    line: int | None = None
    audio: str | None = None
    speaker: str | None = None
    span: tuple[float, float] | None = None
    channel: int | None = None
    translation: str = ""


class AudioNames:
    """The audio files that transcripts are sought for. `name in names` asks about a name or a path as written."""

    def __init__(self, files: Iterable[Path]) -> None:
        self.files = list(files)
        self._stems: dict[str, list[Path]] = {}
        for path in self.files:
            self._stems.setdefault(_folded(path.stem), []).append(path)

    def __contains__(self, written: str) -> bool:
        return self.has_stem(without_suffix(written).rpartition("/")[2])

    def called(self, stem: str) -> list[Path]:
        """The files of one name, in the order in which they are preferred."""
        return sorted(self._stems.get(_folded(stem), ()), key=preference)

    def has_stem(self, stem: str) -> bool:
        return _folded(stem) in self._stems


def _folded(name: str) -> str:
    """File systems differ in letter case, and in how they compose accents."""
    return unicodedata.normalize("NFC", name).casefold()


def without_suffix(written: str) -> str:
    """A recording's name or path with forward slashes. Only the suffix of audio goes, as a name may hold stops."""
    return _MEDIA_SUFFIX.sub("", written.strip().replace("\\", "/"))


def located(written: str, listing: Path) -> Path | None:
    """The audio file that a list names by its path, which may count from the list's folder or from one above it."""
    written = written.strip().replace("\\", "/")
    # A path to another computer is not followed: asking about it would send the user's login there.
    if written.startswith("//") or not _MEDIA_SUFFIX.search(written):
        return None
    return next(filter(os.path.isfile, (folder / written for folder in listing.absolute().parents)), None)


def seconds(written: str) -> float | None:
    """From `12.5`, `12,5`, `1.25E+01`, `1:02.5` or `00:01:02,500`."""
    if not (found := _CLOCK.fullmatch(written.strip())):
        return None
    return 3600 * int(found[1] or 0) + 60 * int(found[2] or 0) + float(found[3].replace(",", ".") + (found[4] or ""))


def broken_line(cause: str, path: Path, line: int | None, remedy: str = "Mend or remove it.") -> Problem:
    return Problem("skipped line", cause, remedy, path, line)
