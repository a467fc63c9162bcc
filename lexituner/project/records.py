"""What the journal holds, and its form as lines of JSON."""

import json
import math
from dataclasses import dataclass
from typing import Any, TypeAlias

from lexituner.lexicon.edits import (
    PERSON,
    STATUSES,
    Amendment,
    Change,
    Dispute,
    Edit,
    Flag,
    Merged,
    Review,
    ReviewChange,
)
from lexituner.lexicon.entries import Entries, Entry, Sense


@dataclass(frozen=True)
class Undo:
    id: str


@dataclass(frozen=True)
class Redo:
    id: str


@dataclass(frozen=True)
class FileChanged:
    """The lexicon's file, saved by us or changed by someone else, now has these entries for words that were edited."""

    words: dict[str, Entries]


@dataclass(frozen=True)
class Unknown:
    """A kind of record that only a later release knows."""


Record: TypeAlias = Edit | Undo | Redo | FileChanged | Unknown
_KINDS = {"edit", "undo", "redo", "file"}
_OF_FORMAT_1 = {"Tune by ": "tune", "Estimate probabilities": "probabilities"}
"""Format 1 kept no origin, but the label of an edit may tell it."""


def encode(record: Edit | Undo | Redo | FileChanged) -> bytes:
    document: dict[str, Any]
    match record:
        case Edit():
            changes = [[change.word, _plain(change.before), _plain(change.after)] for change in record.changes]
            document = {"edit": record.id, "time": record.time, "label": record.label}
            document |= {"changes": changes, "reviews": record.reviews}
            document |= {"by": record.author} if record.author else {}
            document |= {"origin": record.origin} | ({"amendments": record.amendments} if record.amendments else {})
            document |= {"flags": [[*flag, is_raised] for flag, is_raised in record.flags]} if record.flags else {}
            if merged := record.merged:
                disputes = [[word, _plain(entries), review, by] for word, entries, review, by in merged.disputes]
                document["merged"] = [*merged[:3], disputes]
                document |= {"clashes": merged.clashes} if merged.clashes else {}
        case Undo():
            document = {"undo": record.id}
        case Redo():
            document = {"redo": record.id}
        case FileChanged():
            document = {"file": {word: _plain(entries) for word, entries in record.words.items()}}
    return _line(document)


def _line(document: object) -> bytes:
    # Half of a surrogate pair is not UTF-8, and its backslash form is just what JSON expects.
    return json.dumps(document, ensure_ascii=False, allow_nan=False).encode("utf-8", "backslashreplace")


def as_written(line: bytes) -> bytes:
    """A line as the release that wrote it did, whatever an editor or git has made of its spacing and its end."""
    return _line(json.loads(line.decode("utf-8-sig")))


def decode(line: bytes) -> Record:
    """Raises ValueError for a line that no release writes."""
    match document := json.loads(line.decode("utf-8-sig")):
        case {"edit": str(id_), "time": str(time), "label": str(label), "changes": [*changes], "reviews": [*reviews]}:
            told = next((origin for start, origin in _OF_FORMAT_1.items() if label.startswith(start)), PERSON)
            made = tuple(map(_change, changes)), tuple(map(_review_change, reviews))
            amendments, origin = _amendments(document.get("amendments", [])), str(document.get("origin", told))
            author, flags, merged = _more(document)
            return Edit(id_, time, label, *made, author, flags, merged, amendments, origin)
        case {"undo": str(id_)}:
            return Undo(id_)
        case {"redo": str(id_)}:
            return Redo(id_)
        case {"file": dict(words)}:
            return FileChanged({word: _entries(word, entries) for word, entries in words.items()})
        case dict() if document and _KINDS.isdisjoint(document) and "changes" not in document:
            return Unknown()
    raise ValueError("not a record")


def _plain(entries: Entries) -> list[Any]:
    return list(map(_plain_entry, entries))


def _plain_entry(entry: Entry) -> Any:
    phones, probability = " ".join(entry.phones), None if entry.probability is None else float(entry.probability)
    if entry.sense.id:
        return [phones, probability, entry.sense]
    return phones if probability is None else [phones, probability]


def _entries(word: str, plain: Any) -> Entries:
    if not isinstance(plain, list):
        raise ValueError("not a list of entries")
    return tuple(_entry(word, item) for item in plain)


def _entry(word: str, plain: Any) -> Entry:
    match plain:
        case str(phones) if phones:
            return Entry(word, tuple(phones.split(" ")))
        case [str(phones), float(probability)] if phones and math.isfinite(probability):
            return Entry(word, tuple(phones.split(" ")), probability)
        case [str(phones), float() | None as probability, [*fields, [*sounds]]] if len(fields) == 5:
            if all(isinstance(text, str) for text in (*fields, *sounds)) and math.isfinite(probability or 0):
                sense = Sense._make([*fields, tuple(sounds)])
                return Entry(word, tuple(phones.split(" ")) if phones else (), probability).in_sense(sense)
    raise ValueError("not an entry")


def _amendments(plain: Any) -> tuple[Amendment, ...]:
    if isinstance(plain, list) and all(isinstance(each, list) and list(map(type, each)) == [str] * 4 for each in plain):
        return tuple(map(Amendment._make, plain))
    raise ValueError("not amendments")


def _change(plain: Any) -> Change:
    match plain:
        case [str(word), before, after]:
            return Change(word, _entries(word, before), _entries(word, after))
    raise ValueError("not a change")


def _review_change(plain: Any) -> ReviewChange:
    match plain:
        case [str(word), [was, str(old_note)], [now, str(note)]] if was in STATUSES and now in STATUSES:
            return ReviewChange(word, Review(was, old_note), Review(now, note))
    raise ValueError("not a review")


def _more(document: dict[str, Any]) -> tuple[str, tuple[tuple[Flag, bool], ...], Merged | None]:
    """The fields that an edit need not have."""
    match document.get("by", ""), document.get("flags", []), document.get("merged"):
        case str(author), [*flags], None:
            return author, tuple(map(_flag, flags)), None
        case str(author), [*flags], [int(count), str(digest), dict(authors), [*disputes]]:
            names = {word: str(name) for word, name in authors.items()}
            disagreed = tuple(map(_dispute, disputes)), _amendments(document.get("clashes", []))
            return author, tuple(map(_flag, flags)), Merged(count, digest, names, *disagreed)
    raise ValueError("not an edit")


def _flag(plain: Any) -> tuple[Flag, bool]:
    match plain:
        case [str(word), str(key), bool(is_raised)]:
            return Flag(word, key), is_raised
    raise ValueError("not a flag")


def _dispute(plain: Any) -> Dispute:
    match plain:
        case [str(word), entries, [status, str(note)], str(author)] if status in STATUSES:
            return Dispute(word, _entries(word, entries), Review(status, note), author)
    raise ValueError("not a dispute")
