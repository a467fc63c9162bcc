"""What every outside format says of itself, whether it holds lexicons, alignments or posteriors."""

from collections.abc import Callable
from dataclasses import dataclass

from lexituner.formats.source import Source


@dataclass(frozen=True, kw_only=True)
class Format:
    """`name` is for options and settings, and `title` for menus and messages.

    `suffixes` are in small letters with their point, the usual one first. `owns_suffixes` says that a file with one of
    them is meant to be in this format: set it to False for a suffix that other files have too, such as `.json`.
    `recognises` tells by the content whether a file is in this format. It is asked about files of every kind.
    """

    name: str
    title: str
    suffixes: tuple[str, ...]
    recognises: Callable[[Source], bool]
    owns_suffixes: bool = True

    @property
    def suffix(self) -> str:
        return self.suffixes[0]

    def owns(self, suffix: str) -> bool:
        return self.owns_suffixes and suffix.lower() in self.suffixes
