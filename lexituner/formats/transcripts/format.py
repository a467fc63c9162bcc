"""What a transcript format is, and the registry of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from lexituner.errors import Problem
from lexituner.formats.format import Format
from lexituner.formats.source import Source
from lexituner.formats.transcripts.passages import AudioNames, Passage
from lexituner.registry import Registry

Reader: TypeAlias = Callable[[Source, AudioNames, list[Problem]], Iterable[Passage]]


@dataclass(frozen=True, kw_only=True)
class TranscriptFormat(Format):
    """`read` gives a file's passages, and adds any warnings to the list. Audio and overlaps are seen to afterwards.

    A file is the transcript of the recording whose name it has, unless its format is one that `names_audio`: then
    it is read to see which recordings it names. `is_loose` says that files of other kinds look the same, so the text
    itself must look like speech. `is_alignment` tells whether a file has phones too. `companions` gives the other files
    that are read with one, and `is_superseded` whether a file in a folder gives way to another beside it. `above` has
    patterns for the names under which the format's corpora keep it in the folder above the audio.

    Where a recording has transcripts in two formats, the one that comes first in the registry is used.
    """

    read: Reader
    names_audio: bool = False
    is_loose: bool = False
    is_alignment: Callable[[Source], bool] = lambda source: False
    companions: Callable[[Path], list[Path]] = lambda path: []
    is_superseded: Callable[[Path], bool] = lambda path: False
    above: tuple[str, ...] = ()


FORMATS = Registry[TranscriptFormat]("transcript format", "lexituner.formats.transcripts.known")
