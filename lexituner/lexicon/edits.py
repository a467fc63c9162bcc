"""Changes to a lexicon, as values that can be shown, stored, applied and reversed."""

from collections.abc import Mapping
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


@dataclass(frozen=True)
class Edit:
    """One step of undo. `time` is ISO 8601, in UTC."""

    id: str
    time: str
    label: str
    changes: tuple[Change, ...] = ()
    reviews: tuple[ReviewChange, ...] = ()

    @property
    def words(self) -> set[str]:
        return {change.word for change in self.changes} | {review.word for review in self.reviews}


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
