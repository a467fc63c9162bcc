"""What an alignment format is, and the registry of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from lexituner.errors import Problem
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.layers import Layer, Layout
from lexituner.formats.format import Format
from lexituner.formats.source import Source
from lexituner.registry import Registry


class Companions(ABC):
    """Files without times that a format's layers depend on, such as those of a Kaldi data folder."""

    NAMES: ClassVar[tuple[str, ...]]
    """What such files are called."""

    @staticmethod
    @abstractmethod
    def find(alignments: list[Path], nearby: list[Path]) -> list[Path]:
        """The companions of these alignment files. `nearby` are the files among which they and the audio lie."""

    @abstractmethod
    def __init__(self, files: list[Path], problems: list[Problem]) -> None: ...

    @abstractmethod
    def prepare(self, layer: Layer) -> Layer:
        """Called for each file, before words and phones are joined."""

    @abstractmethod
    def describe(self, drafts: list[Draft]) -> None:
        """Called once they are joined, to fill in what the alignments do not say."""


@dataclass(frozen=True, kw_only=True)
class AlignmentFormat(Format):
    """`read` gives a draft for each recording and speaker in a file, and adds any warnings to the list.

    Silences, overlaps, audio and speakers are seen to afterwards. For a file that has only words or only phones,
    `read` gives a layer instead, and the format needs a `layout` that says how to find the other.
    """

    read: Callable[[Source, list[Problem]], list[Draft] | Layer]
    layout: Layout | None = None
    companions: type[Companions] | None = None


FORMATS = Registry[AlignmentFormat]("alignment format", "lexituner.formats.alignments.known")
