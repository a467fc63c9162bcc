"""Changes to a lexicon, as values that can be shown, stored, applied and reversed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, get_args

from lexituner.lexicon.entries import Entry, Lexicon, Phones

Status: TypeAlias = Literal["open", "accepted", "kept", "postponed"]
STATUSES: tuple[Status, ...] = get_args(Status)


@dataclass(frozen=True)
class Change:
    """All of a word's entries before and after an edit."""

    word: str
    before: tuple[Entry, ...]
    after: tuple[Entry, ...]

    @property
    def added(self) -> list[Phones]:
        return _only_in(self.after, self.before)

    @property
    def removed(self) -> list[Phones]:
        return _only_in(self.before, self.after)


class Review(NamedTuple):
    status: Status = "open"
    note: str = ""


class ReviewChange(NamedTuple):
    word: str
    before: Review
    after: Review


class Flag(NamedTuple):
    """Something that a reviewer has put aside: one of a `word`'s instances, or a pattern, which has no word."""

    word: str
    key: str


class Dispute(NamedTuple):
    """What another reviewer made of a word, where it differs from what was made of it here."""

    word: str
    entries: tuple[Entry, ...]
    review: Review
    author: str


class Merged(NamedTuple):
    """How far another copy's journal was taken in: so many `records`, with this `digest`.

    `authors` names who decided each word that was taken.
    """

    records: int
    digest: str
    authors: Mapping[str, str]
    disputes: tuple[Dispute, ...]


@dataclass(frozen=True)
class Edit:
    """One step of undo. `time` is ISO 8601, in UTC. It raises those `flags` that have True, and lowers the rest."""

    id: str
    time: str
    label: str
    changes: tuple[Change, ...] = ()
    reviews: tuple[ReviewChange, ...] = ()
    author: str = ""
    flags: tuple[tuple[Flag, bool], ...] = ()
    merged: Merged | None = None

    @property
    def decided(self) -> set[str]:
        """The words whose entries or review it sets."""
        return {change.word for change in self.changes} | {review.word for review in self.reviews}

    @property
    def words(self) -> set[str]:
        return self.decided | {flag.word for flag, _ in self.flags if flag.word}


def raised_flags(edits: Iterable[Edit]) -> frozenset[Flag]:
    states = {flag: is_raised for edit in edits for flag, is_raised in edit.flags}
    return frozenset(flag for flag, is_raised in states.items() if is_raised)


def authors_of(edits: Iterable[Edit]) -> dict[str, str]:
    """Who last decided each word."""
    return {
        word: edit.merged.authors.get(word, edit.author) if edit.merged else edit.author
        for edit in edits
        for word in edit.decided
    }


def open_disputes(edits: Iterable[Edit]) -> dict[str, Dispute]:
    """Those of merges, but for the words that have been decided since."""
    disputes: dict[str, Dispute] = {}
    for edit in edits:
        for word in edit.decided if disputes else ():
            disputes.pop(word, None)
        disputes |= {dispute.word: dispute for dispute in (edit.merged.disputes if edit.merged else ())}
    return disputes


def _only_in(these: tuple[Entry, ...], those: tuple[Entry, ...]) -> list[Phones]:
    others = {entry.phones for entry in those}
    return [entry.phones for entry in these if entry.phones not in others]


def add_variant(lexicon: Lexicon, word: str, phones: Phones) -> Change:
    before = lexicon.entries(word)
    if phones in lexicon.pronunciations(word):
        return Change(word, before, before)
    # Beside weighted variants a new one needs a weight too; 1 is what readers assume of a line without.
    probability = 1.0 if any(entry.probability is not None for entry in before) else None
    return Change(word, before, (*before, Entry(word, phones, probability)))


def replace_variant(lexicon: Lexicon, word: str, old: Phones, new: Phones) -> Change:
    """The new phones take the old ones' place and probability, unless the word has them already."""
    if new != old and new in lexicon.pronunciations(word):
        return remove_variant(lexicon, word, old)
    before = lexicon.entries(word)
    after = (entry._replace(phones=new) if entry.phones == old else entry for entry in before)
    return Change(word, before, tuple(after))


def remove_variant(lexicon: Lexicon, word: str, phones: Phones) -> Change:
    before = lexicon.entries(word)
    return Change(word, before, tuple(entry for entry in before if entry.phones != phones))


def set_variants(lexicon: Lexicon, word: str, probabilities: Mapping[Phones, float | None]) -> Change:
    """Give the word just these pronunciations, in this order."""
    after = tuple(Entry(word, phones, probability) for phones, probability in probabilities.items())
    return Change(word, lexicon.entries(word), after)
