"""What the journal holds, and its form as lines of JSON."""

import json
import math
from dataclasses import dataclass
from typing import Any, TypeAlias

from lexituner.lexicon.edits import STATUSES, Change, Dispute, Edit, Flag, Merged, Review, ReviewChange
from lexituner.lexicon.entries import Entries, Entry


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


Record: TypeAlias = Edit | Undo | Redo | FileChanged


def encode(record: Record) -> bytes:
    document: dict[str, Any]
    match record:
        case Edit():
            changes = [[change.word, _plain(change.before), _plain(change.after)] for change in record.changes]
            document = {"edit": record.id, "time": record.time, "label": record.label}
            document |= {"changes": changes, "reviews": record.reviews}
            document |= {"by": record.author} if record.author else {}
            document |= {"flags": [[*flag, is_raised] for flag, is_raised in record.flags]} if record.flags else {}
            if merged := record.merged:
                disputes = [[word, _plain(entries), review, by] for word, entries, review, by in merged.disputes]
                document["merged"] = [*merged[:3], disputes]
        case Undo():
            document = {"undo": record.id}
        case Redo():
            document = {"redo": record.id}
        case FileChanged():
            document = {"file": {word: _plain(entries) for word, entries in record.words.items()}}
    # Half of a surrogate pair is not UTF-8, and its backslash form is just what JSON expects.
    return json.dumps(document, ensure_ascii=False, allow_nan=False).encode("utf-8", "backslashreplace")


def decode(line: bytes) -> Record:
    """Raises ValueError for anything that `encode` does not write."""
    match document := json.loads(line.decode("utf-8-sig")):
        case {"edit": str(id_), "time": str(time), "label": str(label), "changes": [*changes], "reviews": [*reviews]}:
            return Edit(
                id_, time, label, tuple(map(_change, changes)), tuple(map(_review_change, reviews)), *_more(document)
            )
        case {"undo": str(id_)}:
            return Undo(id_)
        case {"redo": str(id_)}:
            return Redo(id_)
        case {"file": dict(words)}:
            return FileChanged({word: _entries(word, entries) for word, entries in words.items()})
    raise ValueError("not a record")


def _plain(entries: Entries) -> list[Any]:
    return [
        " ".join(phones) if probability is None else [" ".join(phones), float(probability)]
        for _, phones, probability in entries
    ]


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
    raise ValueError("not an entry")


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
            return author, tuple(map(_flag, flags)), Merged(count, digest, names, tuple(map(_dispute, disputes)))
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
