"""A lexicon as it lies on disk, in whichever format: reading it, checking it, and writing it with its edits."""

import hashlib
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.collector import without_collection
from lexituner.formats.lexicons.checks import duplicates, lone_phones, refuse_empty, refuse_prose
from lexituner.formats.lexicons.conversion import cannot_hold, listed, write_lexicon
from lexituner.formats.lexicons.document import Changes, Document, Extras
from lexituner.formats.lexicons.format import FORMATS, LexiconFormat
from lexituner.formats.lexicons.recognition import recognise
from lexituner.formats.source import Source
from lexituner.formats.text import Text
from lexituner.lexicon.entries import Entry, Lexicon, Phones
from lexituner.lexicon.phones import PhoneSet


class Parsed(NamedTuple):
    """What an earlier reading of a file found."""

    format: str
    lexicon: Lexicon
    phone_set: PhoneSet


class LexiconFile:
    """A lexicon as it was on disk. `lexicon` is not to be edited: edit a copy, and pass that to `render`.

    `digest` stands for all that its entries depend on. If they are recalled by it, the text is parsed only once its
    lines are needed.
    """

    def __init__(self, source: Source, format: str | None, recall: Callable[[str], Parsed | None]) -> None:
        self.path, self._source = source.path, source
        content = f"{text.encoding} {text.content}" if (text := self._text) else source.data.hex()
        read = f"{format} {source.path.name} {content}".encode(errors="surrogatepass")
        self.digest = hashlib.sha1(read, usedforsecurity=False).hexdigest()
        if parsed := recall(self.digest):
            self.format, self.lexicon, self.phone_set = parsed
            return
        self.format = (recognise(source) if format is None else _named(format)).name
        with without_collection():
            refuse_empty(self._document)
            if format is None:
                refuse_prose(self._document)
            self.lexicon = Lexicon(self._document.entries)

    @property
    def encoding(self) -> str:
        return self._text.encoding if self._text else "binary"

    @cached_property
    def _text(self) -> Text | None:
        """None for a format that is not text, such as a workbook."""
        try:
            return self._source.text
        except LexiTunerError:
            return None

    @cached_property
    def phone_set(self) -> PhoneSet:
        return PhoneSet.of(self.lexicon)

    @property
    def entry_count(self) -> int:
        return len(self._document.entries)

    @cached_property
    def _document(self) -> Document:
        with without_collection():
            return FORMATS[self.format].read(self._source)

    @cached_property
    def problems(self) -> list[Problem]:
        """Skipped lines, a guessed encoding, duplicate entries, and phones that only one entry has."""
        document = self._document
        guessed = self._source.decoding_problems
        return [*guessed, *document.problems, *duplicates(document), *lone_phones(document), *document.objections]

    def holds(self, word: str) -> bool:
        """Whether the file's format can hold this spelling."""
        return word in self.lexicon or self._document.holds(word)

    def tells_apart(self, these: Sequence[Entry], those: Sequence[Entry]) -> bool:
        """Whether the file would differ. Not every format has a place for probabilities."""
        if [entry.phones for entry in these] != [entry.phones for entry in those]:
            return True
        return these != those and self._document.weighs

    def render(self, edited: Lexicon, to: str | None = None) -> tuple[bytes, list[Problem]]:
        """The bytes of the edited lexicon, and what they could not hold.

        In the file's own format only the edited words' lines differ. In another, the file is new, and UTF-8.
        """
        if to is not None and _named(to).name != self.format:
            return self._convert(edited, _named(to))
        original = self.lexicon
        words = dict.fromkeys([*original.words(), *edited.words()])
        changes = {word: edited.entries(word) for word in words if edited.entries(word) != original.entries(word)}
        problems = self._check(changes)
        content = self._document.rewrite(changes) if changes else self._source.data
        if isinstance(content, bytes):
            return content, problems
        try:
            return self._source.text.encode(content), problems
        except LexiTunerError as error:
            cause = f"{error.cause} The whole file is written as UTF-8 instead."
            return content.encode(), [*problems, Problem("conversion", cause, "", self.path, error.line)]

    def misnamed(self, out: Path, to: str | None) -> list[Problem]:
        """A warning if the name of an output promises a format that was not asked for."""
        named = next((name for name, format in FORMATS.items() if format.owns(out.suffix)), self.format)
        if to or named == self.format or out.suffix == self.path.suffix:
            return []
        cause = f"The file is written as {self.format}, whatever its name."
        return [Problem("conversion", cause, f"Ask for {named} if you want that.", out)]

    def _check(self, changes: Changes) -> list[Problem]:
        document = self._document
        if unfit := [word for word in changes if not self.holds(word)]:
            cause = f"The {self.format} format cannot hold the spelling of {listed(unfit)}."
            raise LexiTunerError(cause, "Delete it, or write _ for each space, or export as tsv.", self.path)
        weighted = [
            word for word, entries in changes.items() for entry in entries if entry.probability not in (None, 1.0)
        ]
        return [cannot_hold("probabilities", weighted, self.format)] if weighted and not document.weighs else []

    def _convert(self, edited: Lexicon, to: LexiconFormat) -> tuple[bytes, list[Problem]]:
        document, nothing = self._document, Extras()
        extras: dict[tuple[str, Phones], Extras] = {}
        of_word: dict[str, Extras] = {}
        with without_collection():
            for index, entry in enumerate(document.entries):
                if (found := document.extras(index)) != nothing:
                    extras.setdefault((entry.word, entry.phones), found)
                    of_word.setdefault(entry.word, found._replace(comment=""))
            records = [(entry, extras.get(entry[:2]) or of_word.get(entry.word, nothing)) for entry in edited]
            content, problems = write_lexicon(records, to)
        if document.remarks:
            cause = f"Lines that are not entries, such as comments, are left out: {document.remarks:,}."
            problems.append(Problem("conversion", cause))
        return content, problems


def read_lexicon(
    path: Path,
    *,
    format: str | None = None,
    encoding: str | None = None,
    recall: Callable[[str], Parsed | None] = lambda digest: None,
) -> LexiconFile:
    """`format` is one of FORMATS, and overrides what the content suggests."""
    return LexiconFile(Source(path, encoding, tolerant=True), format, recall)


def _named(format: str) -> LexiconFormat:
    return FORMATS.named(format.lower())
