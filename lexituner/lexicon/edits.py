"""Changes to a lexicon, as values that can be shown, stored, applied and reversed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias, get_args

from lexituner.lexicon.entries import NO_SENSE, Entry, Lexicon, Phones, Sense
from lexituner.lexicon.senses import in_senses, nearest_sense, tidied

Status: TypeAlias = Literal["open", "accepted", "kept", "postponed"]
STATUSES: tuple[Status, ...] = get_args(Status)
PERSON = "person"
"""The origin of an edit that a reviewer decided on by itself."""
SOUNDING = "g2p"
METHODS = frozenset([SOUNDING, "tune", "pattern", "rule", "related", "unused", "probabilities", "alternatives"])
"""The other origins. Each stands in the place of the author."""
TRANSCRIPT, BOUNDARY, INSTANCE, PHONE, RENAMING = "transcript", "boundary", "instance", "phone", "renaming"
CLASS = "class"
"""The kinds of `Amendment`."""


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
    """`word` is a `review_key`."""

    word: str
    before: Review
    after: Review


def review_key(word: str, sense: Sense) -> str:
    """A homograph's review is kept under this. Until it has one, that of the bare word holds for it."""
    return f"{word}\t{sense.id}" if sense.id else word


def word_of(key: str) -> str:
    return key.partition("\t")[0]


def review_under(reviews: Mapping[str, Review], keys: Iterable[str]) -> Review:
    """One review for several homographs: the least settled status, and all notes."""
    each = [reviews.get(key) or reviews.get(word_of(key)) or Review() for key in keys]
    if len(each) == 1:
        return each[0]
    status = min((review.status for review in each), key=("open", "postponed", "accepted", "kept").index)
    return Review(status, "; ".join(dict.fromkeys(review.note for review in each if review.note)))


class Amendment(NamedTuple):
    """A change to anything but entries and reviews. The `kind` says what its texts mean, and "" is no value."""

    kind: str
    subject: str
    before: str
    after: str


class Amended(NamedTuple):
    """The `value` that a subject now has, and all that it has had, the first first."""

    value: str
    versions: tuple[str, ...]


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

    `authors` names who decided each word that was taken. Each of the `clashes` leads from our value to theirs.
    """

    records: int
    digest: str
    authors: Mapping[str, str]
    disputes: tuple[Dispute, ...]
    clashes: tuple[Amendment, ...] = ()


@dataclass(frozen=True)
class Draft:
    """An edit that is yet to be made. `reviews` go by `review_key`, and `values` by an amendment's kind and subject."""

    label: str
    changes: Sequence[Change] = ()
    reviews: Mapping[str, Review] = field(default_factory=dict)
    flags: Mapping[Flag, bool] = field(default_factory=dict)
    values: Mapping[tuple[str, str], tuple[str, str]] = field(default_factory=dict)
    """Each is the value that was seen, and the new one."""
    origin: str = PERSON
    merged: Merged | None = None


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
    amendments: tuple[Amendment, ...] = ()
    origin: str = PERSON

    @property
    def inverse(self) -> "Edit":
        """The edit that takes this one back."""
        return replace(
            self,
            changes=tuple(Change(each.word, each.after, each.before) for each in reversed(self.changes)),
            reviews=tuple(ReviewChange(word, after, before) for word, before, after in self.reviews),
            flags=tuple((flag, not is_raised) for flag, is_raised in self.flags),
            amendments=tuple(each._replace(before=each.after, after=each.before) for each in self.amendments),
        )

    @property
    def decided(self) -> set[str]:
        """The words whose entries or review it sets."""
        return {change.word for change in self.changes} | {word_of(review.word) for review in self.reviews}

    @property
    def words(self) -> set[str]:
        assigned = {word_of(each.subject) for each in self.amendments if each.kind == INSTANCE}
        return self.decided | {flag.word for flag, _ in self.flags if flag.word} | assigned


def raised_flags(edits: Iterable[Edit]) -> frozenset[Flag]:
    states = {flag: is_raised for edit in edits for flag, is_raised in edit.flags}
    return frozenset(flag for flag, is_raised in states.items() if is_raised)


def authors_of(edits: Iterable[Edit]) -> dict[str, str]:
    """Who or what last decided each word."""
    return {
        word: edit.merged.authors.get(word, edit.author)
        if edit.merged
        else edit.author
        if edit.origin == PERSON
        else edit.origin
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


def open_clashes(edits: Iterable[Edit]) -> dict[str, Amendment]:
    """Those of merges by their subjects, but for the ones that have been amended since."""
    clashes: dict[str, Amendment] = {}
    for edit in edits:
        for amendment in edit.amendments:
            clashes.pop(amendment.subject, None)
        clashes |= {clash.subject: clash for clash in (edit.merged.clashes if edit.merged else ())}
    return clashes


def _only_in(these: tuple[Entry, ...], those: tuple[Entry, ...]) -> list[Phones]:
    if those and these and bool(those[0].sense.id) != bool(these[0].sense.id):
        these, those = (tuple(entry.in_sense(NO_SENSE) for entry in side) for side in (these, those))
    others = {(entry.sense.id, entry.phones) for entry in those}
    found = [entry.phones for entry in these if entry.phones and (entry.sense.id, entry.phones) not in others]
    return list(dict.fromkeys(found))


def add_variant(lexicon: Lexicon, word: str, phones: Phones, sense: Sense | None = None) -> Change:
    """Without a `sense`, it goes to the homograph that sounds most like it."""
    before = lexicon.listed(word)
    sense = sense or nearest_sense(before, phones)
    own = [place for place, entry in enumerate(before) if entry.sense.id == sense.id]
    if any(before[place].phones == phones for place in own):
        return Change(word, before, before)
    # Beside weighted variants a new one needs a weight too; 1 is what readers assume of a line without.
    probability = 1.0 if any(entry.probability is not None for entry in before) else None
    end = own[-1] + 1 if own else len(before)
    return Change(
        word, before, tidied((*before[:end], Entry(word, phones, probability).in_sense(sense), *before[end:]))
    )


def replace_variant(lexicon: Lexicon, word: str, old: Phones, new: Phones, sense: Sense | None = None) -> Change:
    """The new phones take the old ones' place and probability, unless they are there already.

    Without a `sense`, this is done in every homograph that has the old ones.
    """
    before = lexicon.listed(word)
    having = {entry.sense.id for entry in before if entry.phones == new != old}
    after = (
        entry._replace(phones=new) if is_meant else entry
        for entry in before
        if not ((is_meant := _is_meant(entry, old, sense)) and entry.sense.id in having)
    )
    return Change(word, before, tuple(after))


def remove_variant(lexicon: Lexicon, word: str, phones: Phones, sense: Sense | None = None) -> Change:
    """A sense outlives its last pronunciation."""
    before = lexicon.listed(word)
    after = (
        entry._replace(phones=(), probability=None) if _is_meant(entry, phones, sense) else entry for entry in before
    )
    return Change(word, before, tidied(after))


def set_variants(lexicon: Lexicon, word: str, probabilities: Mapping[Phones, float | None]) -> Change:
    """Give the word just these pronunciations, in this order."""
    before = lexicon.listed(word)
    after = tuple(Entry(word, phones, probability) for phones, probability in probabilities.items())
    return Change(word, before, in_senses(after, before))


def _is_meant(entry: Entry, phones: Phones, sense: Sense | None) -> bool:
    return entry.phones == phones and (sense is None or entry.sense.id == sense.id)
