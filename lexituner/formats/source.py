"""A user's file, as the formats are given it to recognise and to read."""

from collections.abc import Callable
from functools import cached_property, wraps
from pathlib import Path
from typing import Any, TypeVar

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.files import reading
from lexituner.formats.text import Text, decode, decode_roughly, read_bytes

_START = 2048
Answer = TypeVar("Answer")


class Source:
    """Nothing is read until it is asked for, and nothing is read twice.

    `encoding` is the one that the user named, if any. `tolerant` is as for `read_text`.
    """

    def __init__(self, path: Path, encoding: str | None = None, *, tolerant: bool = False) -> None:
        self.path, self.suffix = path, path.suffix.lower()
        self._encoding, self._tolerant = encoding, tolerant
        self._answers: dict[object, Any] = {}

    @cached_property
    def start(self) -> bytes:
        """The first two kilobytes, by which to recognise a binary format."""
        with reading(self.path) as file:
            return file.read(_START)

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
        return read_bytes(self.path)

    @cached_property
    def text(self) -> Text:
        """The whole file decoded. For a file that is not text, this raises an error that says what it is."""
        return decode(self.data, self.path, encoding=self._encoding, tolerant=self._tolerant)

    @property
    def decoding_problems(self) -> tuple[Problem, ...]:
        """Such as a guessed encoding. There are none until `text` has been asked for."""
        return self.text.problems if "text" in vars(self) else ()


def once_per_source(question: Callable[[Source], Answer]) -> Callable[[Source], Answer]:
    """Decorates a costly question that several formats ask of one file. The answer lasts as long as the source."""

    @wraps(question)
    def ask(source: Source) -> Answer:
        if question not in source._answers:
            source._answers[question] = question(source)
        return source._answers[question]

    return ask
