"""A user's file, as the formats are given it to recognise and to read."""

from collections.abc import Callable
from functools import cached_property, wraps
from pathlib import Path
from typing import Any, Self, TypeVar

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.files import reading
from lexituner.formats.packed import Packing, packing_of, plain_name
from lexituner.formats.text import Text, decode, decode_roughly, read_bytes

_START = 2048
Answer = TypeVar("Answer")
Asked = TypeVar("Asked", bound="Source")


class Source:
    """Nothing is read until it is asked for, and nothing is read twice.

    `encoding` is the one that the user named, if any. `tolerant` is as for `read_text`. With `unpacks`, a compressed
    file stands for its content, and `name` and `suffix` are those of that content.
    """

    def __init__(
        self, path: Path, encoding: str | None = None, *, tolerant: bool = False, unpacks: bool = False
    ) -> None:
        named = plain_name(path) if unpacks else path
        self.path, self.name, self.suffix = path, named.name, named.suffix.lower()
        self._encoding, self._tolerant, self._unpacks = encoding, tolerant, unpacks
        self._answers: dict[object, Any] = {}
        self.unwritten: dict[Path, bytes] = {}
        """What other files are about to hold."""

    @classmethod
    def of(cls, path: Path, data: bytes, encoding: str | None = None, *, tolerant: bool = False) -> "Source":
        """A file that is yet to be written."""
        return cls(path, encoding, tolerant=tolerant)._filled(data)

    def _filled(self, data: bytes) -> Self:
        vars(self).update(data=data, _stored_start=data[:_START])
        return self

    def holding(self, data: bytes) -> "Source":
        """The same file, as it would be with this content."""
        return Source.of(self.path, data, self.text.encoding, tolerant=self._tolerant)

    def beside(self, path: Path) -> "Source":
        """Another file that this one names."""
        return Source.of(path, self.unwritten[path]) if path in self.unwritten else Source(path)

    @cached_property
    def _stored_start(self) -> bytes:
        with reading(self.path) as file:
            return file.read(_START)

    @cached_property
    def packing(self) -> Packing | None:
        return packing_of(self._stored_start) if self._unpacks else None

    @cached_property
    def start(self) -> bytes:
        """The first two kilobytes, by which to recognise a binary format."""
        if self.packing is None:
            return self._stored_start
        with reading(self.path) as file:
            return self.packing.beginning(file, self.path, _START)

    @cached_property
    def head(self) -> str:
        """The same as text, decoded well enough to recognise a format. It is empty if the file cannot be read."""
        try:
            return decode_roughly(self.start)
        except LexiTunerError:
            return ""

    @cached_property
    def data(self) -> bytes:
        """The whole file."""
        stored = read_bytes(self.path)
        return self.packing.unpack(stored, self.path) if self.packing else stored

    @cached_property
    def text(self) -> Text:
        """The whole file decoded. For a file that is not text, this raises an error that says what it is."""
        return decode(self.data, self.path, encoding=self._encoding, tolerant=self._tolerant)

    @property
    def decoding_problems(self) -> tuple[Problem, ...]:
        """Such as a guessed encoding. There are none until `text` has been asked for."""
        return self.text.problems if "text" in vars(self) else ()


def once_per_source(question: Callable[[Asked], Answer]) -> Callable[[Asked], Answer]:
    """Decorates a costly question that several formats ask of one file. The answer lasts as long as the source."""

    @wraps(question)
    def ask(source: Asked) -> Answer:
        if question not in source._answers:
            source._answers[question] = question(source)
        return source._answers[question]

    return ask
