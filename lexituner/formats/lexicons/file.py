"""A lexicon as it lies on disk, in whichever format: reading it, checking it, and writing it with its edits."""

import copy
import hashlib
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

from lexituner.collector import without_collection
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.lexicons.companions import carried_over, kaldi_companions, stale_companions
from lexituner.formats.lexicons.conversion import cannot_hold, listed, write_lexicon
from lexituner.formats.lexicons.document import Changes, Document, Extras
from lexituner.formats.lexicons.format import FORMATS, LexiconFormat, Record, writable
from lexituner.formats.lexicons.read_back import misread
from lexituner.formats.lexicons.reading.checks import (
    duplicates,
    lone_phones,
    past_limit,
    refuse_empty,
    refuse_long,
    refuse_prose,
)
from lexituner.formats.lexicons.reading.choices import Choices, LexiconSource
from lexituner.formats.lexicons.reading.doubts import doubts
from lexituner.formats.lexicons.reading.recognition import recognise
from lexituner.formats.packed import packing_named, plain_name
from lexituner.formats.text import Text, read_bytes
from lexituner.lexicon.entries import Entries, Lexicon, Phones
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.senses import has_senses, homographs, in_senses, paired, without_senses

_OTHER_KINDS = re.compile(
    r"\.(jsonl?|xml|html?|pdf|docx?|rtf|od[st]|xls|sqlite3?|parquet|ya?ml|toml|scm|fst|arpa|textgrid|eaf|np[yz]|pkl|zip|wav)"
)


class Parsed(NamedTuple):
    """What an earlier reading of a file found."""

    format: str
    lexicon: Lexicon
    phone_set: PhoneSet


class LexiconFile:
    """A lexicon as it was on disk. `lexicon` is not to be edited: edit a copy, and pass that to `render`.

    `digest` stands for all that its entries depend on. If they are recalled by it, the text is parsed only once its
    lines are needed. `included` are the other files in which its entries stand, if it only names them.
    `excess` says which limit it is past, if any.
    """

    def __init__(self, source: LexiconSource, format: str | None, recall: Callable[[str], Parsed | None]) -> None:
        refuse_long(source)
        self.path, self._source = source.path, source
        self._renamed: dict[object, LexiconFile] = {}
        content = f"{text.encoding} {text.content}" if (text := self._text) else source.data.hex()
        self.included = [path for each in FORMATS.values() for path in each.includes(source)] if text else []
        read = f"{format} {source.choices} {source.path.name} {content}".encode(errors="surrogatepass")
        self.digest = hashlib.sha1(b"".join([read, *map(read_bytes, self.included)]), usedforsecurity=False).hexdigest()
        self.excess: LexiTunerError | None = None
        self.is_recalled = (parsed := recall(self.digest)) is not None
        if parsed:
            self.format, self.lexicon, self.phone_set = parsed
            return
        self.format = (recognise(source) if format is None else _named(format)).name
        with without_collection():
            refuse_empty(self._document)
            if format is None and not source.choices:
                refuse_prose(self._document)
            self.excess = past_limit(self._document)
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

    def renamed(self, names: Mapping[str, str]) -> "LexiconFile":
        """As it would be with these sounds renamed, for models to learn from. The same names give the same object."""
        if (key := tuple(sorted(names.items()))) and key not in self._renamed:
            twin, current = copy.copy(self), PhoneSet(self.phone_set.counts, names).current
            symbols = {symbol: current(symbol) for symbol in self.phone_set.symbols}
            twin.lexicon = Lexicon(e._replace(phones=tuple(symbols[p] for p in e.phones)) for e in self.lexicon)
            twin.phone_set, twin.digest = PhoneSet(PhoneSet.of(twin.lexicon).counts, names), f"{self.digest} {key}"
            self._renamed.setdefault(key, twin)
        return self._renamed[key] if key else self

    def holding(self, name: str, lexicon: Callable[[], Lexicon]) -> "LexiconFile":
        """With other entries, for models to learn from. The same `name` gives the same object."""
        if (key := (("", name),)) not in self._renamed:
            twin = copy.copy(self)
            twin.lexicon, twin.digest, twin._renamed = lexicon(), f"{self.digest} {name}", {}
            twin.phone_set = PhoneSet.of(twin.lexicon)
            self._renamed.setdefault(key, twin)
        return self._renamed[key]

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

    def parts_alike(self, phones: Phones) -> bool:
        """Whether the file would give these phones back as they are. In IPA without spaces, `ts` is two."""
        return self._document.parts_alike(phones)

    def tells_apart(self, these: Entries, those: Entries) -> bool:
        """Whether the file would differ. Not every format has a place for probabilities, or for senses."""
        if (has_senses(these) or has_senses(those)) and self._document.holds_senses:
            old, new = homographs(these), homographs(those and in_senses(those, these))
            pairs = paired(new, old)
            sides = [(each.entries, old[pairs[at]].entries if at in pairs else ()) for at, each in enumerate(new)]
            return len(set(pairs.values())) < len(old) or any(self._differ(*side) for side in sides)
        return self._differ(without_senses(these), without_senses(those))

    def _differ(self, these: Entries, those: Entries) -> bool:
        if [entry.phones for entry in these if entry.phones] != [entry.phones for entry in those if entry.phones]:
            return True
        if bool(these) != bool(those):
            return True
        return any(a.probability != b.probability for a, b in zip(these, those, strict=False)) and self._document.weighs

    def render(self, edited: Lexicon, to: str | None = None) -> tuple[bytes, list[Problem]]:
        """The bytes of the edited lexicon, and what they could not hold.

        In the file's own format only the edited words' lines differ. In another, the file is new, and UTF-8.
        """
        content, problems = self._unpacked(edited, to)
        packing = self._source.packing if to is None or _named(to).name == self.format else None
        return packing.pack(content) if packing else content, problems

    def saved(self, edited: Lexicon, ever_edited: Iterable[str] = ()) -> tuple[dict[Path, bytes], list[Problem]]:
        """The new content of each file that saving changes: this one, those it includes, and its Kaldi companions.

        The companions get the words that were `ever_edited` too, in case an earlier save did not reach them.
        """
        content, problems = self.render(edited)
        changes, document = self._changes(edited), self._document
        contents = {} if document.converts_to or (not changes and self.path.exists()) else {self.path: content}
        contents |= document.rewrite_others(changes)
        if changes and self.included and not document.reads_back_others:
            (written := self._source.as_written(content)).unwritten = contents
            if wrong := misread(edited.every_entry(), partial(FORMATS[self.format].read, written)):
                raise self._refusal(wrong)
        for path in kaldi_companions(self.path):
            other, settled = read_lexicon(path), {word: self.lexicon.entries(word) for word in ever_edited}
            mended = carried_over({**settled, **changes}, other.lexicon, weighs=self.weighs)
            if other._changes(mended):
                contents[path], _ = other.render(mended)
        return contents, list(dict.fromkeys(problems + document.losses))

    def exported(self, edited: Lexicon, out: Path, to: str | None = None) -> tuple[bytes, list[Problem]]:
        """As `render`, for another file. It is compressed if its name says so."""
        problems = self.misnamed(plain_name(out), to) + stale_companions(out)
        if to in (None, self.format) and self.included and (whole := self._document.converts_to):
            cause = f"The files that hold the entries are written as one, in the {whole} format."
            content, lost = self._convert(edited, _named(whole))
            lost.append(Problem("conversion", cause, "Save the lexicon to edit each where it lies.", out))
            return packing.pack(content) if (packing := packing_named(out)) else content, lost + problems
        content, lost = self._unpacked(edited, to)
        if to is not None and _named(to).name == self.format:
            lost += _named(to).objects(self._records(edited))
        return packing.pack(content) if (packing := packing_named(out)) else content, lost + problems

    def _changes(self, edited: Lexicon) -> Changes:
        original = self.lexicon
        words = dict.fromkeys([*original.headwords(), *edited.headwords()])
        differing = ((word, now) for word in words if (now := edited.listed(word)) != original.listed(word))
        return {
            word: now and in_senses(now, original.listed(word)) if self._document.holds_senses else without_senses(now)
            for word, now in differing
            if self.tells_apart(original.listed(word), now)
            or any(entry.probability not in (None, 1.0) for entry in now)
        }

    def _unpacked(self, edited: Lexicon, to: str | None) -> tuple[bytes, list[Problem]]:
        if to is not None and _named(to).name != self.format:
            return self._convert(edited, _named(to))
        problems = self._check(changes := self._changes(edited))
        if not self._document.holds_senses and (lost := [e.word for e in edited.every_entry() if any(e.sense[1:])]):
            problems.append(cannot_hold("senses", lost, self.format))
        content = self._document.rewrite(changes) if changes else self._source.data
        problems += self._document.losses
        for data, source, warnings in self._encodings(content):
            read = partial(FORMATS[self.format].read, source.as_written(data))
            if not changes or self.included or not (wrong := misread(edited.every_entry(), read)):
                return data, problems + warnings
        raise self._refusal(wrong)

    def _refusal(self, words: list[str]) -> LexiTunerError:
        cause = f"Once saved, {listed(words)} would be read otherwise than they are meant, so nothing was written."
        return LexiTunerError(cause, "Your edits are safe in the project. Export them as tsv.", self.path)

    def _encodings(self, content: str | bytes) -> Iterator[tuple[bytes, LexiconSource, list[Problem]]]:
        """The file's own, and then UTF-8, in case that lacks a letter or would be guessed wrongly next time."""
        if isinstance(content, bytes):
            yield content, self._source, []
            return
        cause, line = f"The encoding {self.encoding} would not be recognised again.", None
        try:
            yield self._source.text.encode(content), self._source, []
        except LexiTunerError as error:
            cause, line = error.cause, error.line
        warning = Problem("conversion", f"{cause} The whole file is written as UTF-8 instead.", "", self.path, line)
        yield (
            content.encode(errors="surrogateescape"),
            LexiconSource(self.path, "utf-8", self._source.choices),
            [warning],
        )

    def misnamed(self, out: Path, to: str | None) -> list[Problem]:
        """A warning if the name of an output promises a format that was not asked for, and an error if none can."""
        named = next((name for name, format in FORMATS.items() if format.owns(out.suffix)), self.format)
        is_unwritable = _OTHER_KINDS.fullmatch(out.suffix.lower()) and (named == self.format or named not in writable())
        if not to and is_unwritable and out.suffix.lower() not in (self._source.suffix, *FORMATS[self.format].suffixes):
            cause = f"No lexicon can be written as {out.suffix}."
            raise LexiTunerError(cause, f"Choose another ending, or name one of {', '.join(writable())}.", out)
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
        return [(entry, extras.get(entry[:2]) or of_word.get(entry.word, nothing)) for entry in edited.every_entry()]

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
    past_limits: bool = False,
) -> LexiconFile:
    """The options override what the content suggests.

    `format` is one of FORMATS. `columns` numbers the word's and the phones', as in "1,3". `phones` is one of
    `choices.CUTS`, and says how a transcription is cut. A lexicon that is `past_limits` must not be analysed.
    """
    if path.is_dir() and len(metadata := list(path.glob("*metadata.json"))) == 1:
        path = metadata[0]
    file = LexiconFile(LexiconSource(path, encoding, Choices.of(columns, phones)), format, recall)
    if file.excess and not past_limits:
        raise file.excess
    return file


def _named(format: str) -> LexiconFormat:
    return FORMATS.named(format.lower())
