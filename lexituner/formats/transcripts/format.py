"""What a transcript format is, and the registry of them."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from lexituner.errors import Problem
from lexituner.formats.format import Format
from lexituner.formats.source import Source
from lexituner.formats.transcripts.passages import AudioNames, Passage
from lexituner.registry import Registry

Reader: TypeAlias = Callable[[Source, AudioNames, list[Problem]], Iterable[Passage]]


@dataclass(frozen=True)
class Writing:
    """How a format writes a text. `escapes` has a sign's forms, the one to write first. `markup` may stand within it.

    If it `quotes_cells`, the escapes hold only within quotes.
    """

    escapes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    markup: re.Pattern[str] | None = None
    quotes_cells: bool = False

    def escaped(self, text: str) -> str:
        return "".join(self.escapes.get(sign, sign)[0] for sign in text)

    def forms(self, sign: str) -> tuple[str, ...]:
        """The longest first."""
        references = (f"&#{ord(sign)};", f"&#x{ord(sign):x};", f"&#x{ord(sign):X};") * ("&" in self.escapes)
        return tuple(sorted({*self.escapes.get(sign, ()), *references, sign}, key=len, reverse=True))

    @cached_property
    def gap(self) -> re.Pattern[str]:
        """One piece of what may stand between two letters of a text, and is not part of it."""
        return re.compile(rf"\s+|{self.markup.pattern}|&nbsp;|[-–—>]" if self.markup else r"\s+|&#1[03];")


IN_XML = {"&": ("&amp;",), "<": ("&lt;",), ">": ("&gt;",), '"': ('"', "&quot;"), "'": ("'", "&apos;")}
IN_QUOTES = {'"': ('""',)}


@dataclass(frozen=True, kw_only=True)
class TranscriptFormat(Format):
    """`read` gives a file's passages, and adds any warnings to the list. Audio and overlaps are seen to afterwards.

    A file is the transcript of the recording whose name it has, unless its format is one that `names_audio`: then
    it is read to see which recordings it names. `is_loose` says that files of other kinds look the same, so the text
    itself must look like speech. `is_alignment` tells whether a file has phones too. `companions` gives the other files
    that are read with one, and `is_superseded` whether a file in a folder gives way to another beside it. `above` has
    patterns for the names under which the format's corpora keep it in the folder above the audio. Corrections are
    written back into a file only if its format has a `writing`.

    Where a recording has transcripts in two formats, the one that comes first in the registry is used.
    """

    read: Reader
    names_audio: bool = False
    is_loose: bool = False
    is_alignment: Callable[[Source], bool] = lambda source: False
    companions: Callable[[Path], list[Path]] = lambda path: []
    is_superseded: Callable[[Path], bool] = lambda path: False
    above: tuple[str, ...] = ()
    writing: Writing | None = None


FORMATS = Registry[TranscriptFormat]("transcript format", "lexituner.formats.transcripts.known")
