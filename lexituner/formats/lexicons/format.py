"""What a lexicon format is, and the registry of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path
from typing import Literal, TypeAlias

from lexituner.errors import Problem
from lexituner.formats.format import Format
from lexituner.formats.lexicons.document import Document, Extras
from lexituner.formats.source import Source
from lexituner.lexicon.entries import Entry
from lexituner.registry import Registry

Record: TypeAlias = tuple[Entry, Extras]
Detail: TypeAlias = Literal["spaces", "probabilities", "silence", "comments", "output", "pause", "senses"]
"""What only some formats have a place for: spaces in words, probabilities, the fields of `Extras`, and senses."""


class Clue(IntEnum):
    """What a format is recognised by. Formats with a stronger clue are asked first."""

    SIGNATURE = 0
    """Something that no other kind of file has."""
    SYNTAX = 1
    """A general syntax, such as XML, that other formats may have too."""
    CELLS = 2
    """Rows that a delimiter parts into cells."""
    ODD_FIELDS = 3
    """Lines with fields that no tool's own format has."""
    FIELDS = 4
    """Lines that white space parts into fields, which is true of any text."""


@dataclass(frozen=True, kw_only=True)
class LexiconFormat(Format):
    """`read` parses a file. `write` gives the content of a whole new one, in which text is saved as UTF-8.

    `write` gets each word's records together, and adds any warnings to the list. It never gets a duplicate entry, a
    control character, an entry of which `misreads` is true, or a space in a word unless the format `holds` "spaces".
    The user is told of those, and of every other detail that the format does not hold. A format without `write` is
    saved and edited, but nothing is converted to it. `objects` says what its own tools would refuse or misread.
    `includes` gives the other files in which a file's entries stand. It is asked about files of every kind.
    """

    read: Callable[[Source], Document]
    write: Callable[[Sequence[Record], list[Problem]], str | bytes] | None = None
    holds: tuple[Detail, ...] = ()
    misreads: Callable[[Entry], bool] = lambda entry: False
    objects: Callable[[Sequence[Record]], Iterable[Problem]] = lambda records: ()
    includes: Callable[[Source], list[Path]] = lambda source: []
    clue: Clue = Clue.SIGNATURE


FORMATS = Registry[LexiconFormat]("lexicon format", "lexituner.formats.lexicons.known")


def writable() -> dict[str, LexiconFormat]:
    """The formats to which a lexicon can be converted."""
    return {name: format for name, format in FORMATS.items() if format.write}
