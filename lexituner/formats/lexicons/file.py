"""A lexicon as it lies on disk, in whichever format: reading it, checking it, and writing it with its edits."""

import hashlib
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.collector import without_collection
from lexituner.formats.lexicons.companions import carried_over, kaldi_companions, stale_companions
from lexituner.formats.lexicons.conversion import cannot_hold, listed, write_lexicon
from lexituner.formats.lexicons.document import Changes, Document, Extras
from lexituner.formats.lexicons.format import FORMATS, LexiconFormat, Record
from lexituner.formats.lexicons.reading.checks import duplicates, lone_phones, refuse_empty, refuse_prose
from lexituner.formats.lexicons.reading.choices import Choices, LexiconSource
from lexituner.formats.lexicons.reading.doubts import doubts
from lexituner.formats.lexicons.reading.recognition import recognise
from lexituner.formats.packed import packing_named, plain_name
from lexituner.formats.text import Text, read_bytes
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
    lines are needed. `included` are the other files in which its entries stand, if it only names them.
    """

    def __init__(self, source: LexiconSource, format: str | None, recall: Callable[[str], Parsed | None]) -> None:
        self.path, self._source = source.path, source
        content = f"{text.encoding} {text.content}" if (text := self._text) else source.data.hex()
        self.included = [path for each in FORMATS.values() for path in each.includes(source)] if text else []
        read = f"{format} {source.choices} {source.path.name} {content}".encode(errors="surrogatepass")
        self.digest = hashlib.sha1(b"".join([read, *map(read_bytes, self.included)]), usedforsecurity=False).hexdigest()
        if parsed := recall(self.digest):
            self.format, self.lexicon, self.phone_set = parsed
            return
        self.format = (recognise(source) if format is None else _named(format)).name
        with without_collection():
            refuse_empty(self._document)
            if format is None and not source.choices:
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

    @property
    def layout(self) -> str:
        """In words, which part of the file was taken for what."""
        return self._document.layout or "the word first; the phones parted by spaces"

    @property
    def weighs(self) -> bool:
        """Whether the file has a place for probabilities."""
        return self._document.weighs

    @cached_property
    def _document(self) -> Document:
        with without_collection():
            return FORMATS[self.format].read(self._source)

    @cached_property
    def problems(self) -> list[Problem]:
        """Doubts, skipped lines, a guessed encoding, duplicates, and phones that one entry alone has."""
        document = self._document
        first = [*self._source.decoding_problems, *doubts(document)]
        return [*first, *document.problems, *duplicates(document), *lone_phones(document), *document.objections]

    def first_records(self, count: int) -> list[Record]:
        return [(entry, self._document.extras(index)) for index, entry in enumerate(self._document.entries[:count])]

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
        content, problems = self._unpacked(edited, to)
        packing = self._source.packing if to is None or _named(to).name == self.format else None
        return packing.pack(content) if packing else content, problems

    def saved(self, edited: Lexicon) -> tuple[dict[Path, bytes], list[Problem]]:
        """The new content of each file that saving writes: this one, those it includes, and its Kaldi companions."""
        content, problems = self.render(edited)
        changes, document = self._changes(edited), self._document
        contents = document.rewrite_others(changes) if self.included else {self.path: content}
        for path in kaldi_companions(self.path):
            other = read_lexicon(path)
            contents[path], _ = other.render(carried_over(changes, other.lexicon, weighs=self.weighs))
        return contents, list(dict.fromkeys(problems + document.losses))

    def exported(self, edited: Lexicon, out: Path, to: str | None = None) -> tuple[bytes, list[Problem]]:
        """As `render`, for another file. It is compressed if its name says so."""
        problems = self.misnamed(plain_name(out), to) + stale_companions(out)
        if self.included and to in (None, self.format):
            to, cause = "mfa", "The speakers' dictionaries are written as one, in MFA's format."
            problems.append(Problem("conversion", cause, "Save the lexicon to edit each where it lies.", out))
        content, lost = self._unpacked(edited, to)
        if to is not None and _named(to).name == self.format:
            lost += _named(to).objects(self._records(edited))
        return packing.pack(content) if (packing := packing_named(out)) else content, lost + problems

    def _changes(self, edited: Lexicon) -> Changes:
        original = self.lexicon
        words = dict.fromkeys([*original.words(), *edited.words()])
        return {word: edited.entries(word) for word in words if edited.entries(word) != original.entries(word)}

    def _unpacked(self, edited: Lexicon, to: str | None) -> tuple[bytes, list[Problem]]:
        if to is not None and _named(to).name != self.format:
            return self._convert(edited, _named(to))
        problems = self._check(changes := self._changes(edited))
        content = self._document.rewrite(changes) if changes else self._source.data
        problems += self._document.losses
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
        if to or named == self.format or out.suffix.lower() == self._source.suffix:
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

    def _records(self, edited: Lexicon) -> list[Record]:
        document, nothing = self._document, Extras()
        extras: dict[tuple[str, Phones], Extras] = {}
        of_word: dict[str, Extras] = {}
        for index, entry in enumerate(document.entries):
            if (found := document.extras(index)) != nothing:
                extras.setdefault((entry.word, entry.phones), found)
                of_word.setdefault(entry.word, found._replace(comment=""))
        return [(entry, extras.get(entry[:2]) or of_word.get(entry.word, nothing)) for entry in edited]

    def _convert(self, edited: Lexicon, to: LexiconFormat) -> tuple[bytes, list[Problem]]:
        with without_collection():
            content, problems = write_lexicon(self._records(edited), to)
        if remarks := self._document.remarks:
            cause = f"Lines that are not entries, such as comments, are left out: {remarks:,}."
            problems.append(Problem("conversion", cause))
        return content, problems


def read_lexicon(
    path: Path,
    *,
    format: str | None = None,
    encoding: str | None = None,
    columns: str | None = None,
    phones: str | None = None,
    recall: Callable[[str], Parsed | None] = lambda digest: None,
) -> LexiconFile:
    """The options override what the content suggests.

    `format` is one of FORMATS. `columns` numbers the word's and the phones', as in "1,3". `phones` is one of
    `choices.CUTS`, and says how a transcription is cut.
    """
    return LexiconFile(LexiconSource(path, encoding, Choices.of(columns, phones)), format, recall)


def _named(format: str) -> LexiconFormat:
    return FORMATS.named(format.lower())
