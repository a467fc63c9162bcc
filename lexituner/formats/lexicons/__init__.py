"""Lexicon files in every format: read by content, and written back with only the edited lines changed."""

import hashlib
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.collector import without_collection
from lexituner.formats.lexicons.checks import duplicates, lone_phones, refuse_empty, refuse_prose
from lexituner.formats.lexicons.conversion import cannot_hold, listed, write_lexicon
from lexituner.formats.lexicons.dialects import DIALECTS
from lexituner.formats.lexicons.document import Changes, Document, Extras
from lexituner.formats.lexicons.plain import PlainDocument
from lexituner.formats.lexicons.pls import PlsDocument
from lexituner.formats.lexicons.recognition import recognise
from lexituner.formats.lexicons.spreadsheet import SheetDocument, find_delimiter
from lexituner.formats.text import Text, read_text
from lexituner.lexicon.entries import Entry, Lexicon, Phones
from lexituner.lexicon.phones import PhoneSet


class Format(NamedTuple):
    title: str
    suffix: str


FORMATS = {
    "cmudict": Format("CMUdict 0.7b", ".dict"),
    "sphinx": Format("Sphinx", ".dict"),
    "mfa": Format("Montreal Forced Aligner", ".dict"),
    "kaldi": Format("Kaldi lexicon.txt", ".txt"),
    "kaldi-prob": Format("Kaldi lexiconp.txt", ".txt"),
    "kaldi-silprob": Format("Kaldi lexiconp_silprob.txt", ".txt"),
    "htk": Format("HTK", ".htk"),
    "pls": Format("W3C PLS", ".pls"),
    "tsv": Format("Tab-separated table", ".tsv"),
    "csv": Format("Comma-separated table", ".csv"),
}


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

    def __init__(self, path: Path, text: Text, format: str | None, recall: Callable[[str], Parsed | None]) -> None:
        self.path, self.encoding, self._text = path, text.encoding, text
        read = f"{format} {path.name} {text.encoding} {text.content}".encode(errors="surrogatepass")
        self.digest = hashlib.sha1(read, usedforsecurity=False).hexdigest()
        if parsed := recall(self.digest):
            self.format, self.lexicon, self.phone_set = parsed
            return
        self.format = recognise(text.content, path) if format is None else _known(format)
        with without_collection():
            refuse_empty(self._document)
            if format is None:
                refuse_prose(self._document)
            self.lexicon = Lexicon(self._document.entries)

    @cached_property
    def phone_set(self) -> PhoneSet:
        return PhoneSet.of(self.lexicon)

    @property
    def entry_count(self) -> int:
        return len(self._document.entries)

    @cached_property
    def _document(self) -> Document:
        text, path = self._text, self.path
        with without_collection():
            if self.format == "pls":
                return PlsDocument(text, path)
            if self.format in DIALECTS:
                return PlainDocument(text, path, DIALECTS[self.format])
            return SheetDocument(text, path, "\t" if self.format == "tsv" else find_delimiter(text.content) or ",")

    @cached_property
    def problems(self) -> list[Problem]:
        """Skipped lines, a guessed encoding, duplicate entries, and phones that only one entry has."""
        document = self._document
        problems = [*self._text.problems, *document.problems, *duplicates(document), *lone_phones(document)]
        if self.format.startswith("kaldi") and "\r" in self._text.content:
            cause = "Lines end in a carriage return, which Kaldi's validator refuses."
            problems.append(Problem("line ends", cause, "If it is meant for Kaldi, save it with Unix ones.", self.path))
        return problems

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
        if to is not None and _known(to) != self.format:
            return self._convert(edited, _known(to))
        original = self.lexicon
        words = dict.fromkeys([*original.words(), *edited.words()])
        changes = {word: edited.entries(word) for word in words if edited.entries(word) != original.entries(word)}
        problems = self._check(changes)
        content = self._document.rewrite(changes) if changes else self._text.content
        if self.format == "pls" and not self.encoding.startswith("utf"):
            return content.encode(self.encoding, "xmlcharrefreplace"), problems
        try:
            return self._text.encode(content), problems
        except LexiTunerError as error:
            cause = f"{error.cause} The whole file is written as UTF-8 instead."
            return content.encode(), [*problems, Problem("conversion", cause, "", self.path, error.line)]

    def misnamed(self, out: Path, to: str | None) -> list[Problem]:
        """A warning if the name of an output promises a format that was not asked for."""
        named = {".pls": "pls", ".csv": "csv"}.get(out.suffix.lower(), self.format)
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

    def _convert(self, edited: Lexicon, to: str) -> tuple[bytes, list[Problem]]:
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
        return content.encode(), problems


def read_lexicon(
    path: Path,
    *,
    format: str | None = None,
    encoding: str | None = None,
    recall: Callable[[str], Parsed | None] = lambda digest: None,
) -> LexiconFile:
    """`format` is one of FORMATS, and overrides what the content suggests."""
    return LexiconFile(path, read_text(path, encoding=encoding, tolerant=True), format, recall)


def _known(format: str) -> str:
    if format.lower() not in FORMATS:
        raise LexiTunerError(f"There is no lexicon format called {format!r}.", f"Choose from {', '.join(FORMATS)}.")
    return format.lower()
