"""Working out what to take from another reviewer's copy of a project. That copy is only read.

Each word is merged three ways: what they made of it and what we did, against the last state that both have known.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.packed_lexicon import read_lexicon_file
from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import Change, Dispute, Edit, Flag, Merged, Review, authors_of, raised_flags
from lexituner.lexicon.entries import Entries, Lexicon
from lexituner.project.history import History
from lexituner.project.journal import Journal
from lexituner.project.records import Record, encode
from lexituner.project.settings import read_settings

_SHARED = 0.7
"""Of a lexicon's entries, the share that a copy of the same project must have too."""
_UNDECIDED = ("open", "postponed")


@dataclass
class MergePlan:
    changes: list[Change] = field(default_factory=list)
    reviews: dict[str, Review] = field(default_factory=dict)
    flags: dict[Flag, bool] = field(default_factory=dict)
    disputes: list[Dispute] = field(default_factory=list)
    merged: Merged | None = None
    """None if there is nothing to take in."""

    @property
    def taken(self) -> list[str]:
        flagged = (flag.word for flag in self.flags if flag.word)
        return sorted({*(change.word for change in self.changes), *self.reviews, *flagged})


def read_other(folder: Path, ours: EditedLexicon, own: Sequence[Record]) -> list[Record]:
    """The other project's records, once it is known to be whole and to be a copy of this one."""
    settings, journal = read_settings(folder), Journal(folder)
    journal.read()
    for problem in journal.problems[:1]:
        remedy = "Nothing was merged. Ask for another copy, or mend or delete that line."
        raise LexiTunerError("The other project's edits are damaged here.", remedy, problem.path, problem.line)
    if own[:1] and journal.records[:1] == own[:1]:
        return journal.records
    first, known = History(journal.records).first, ours.unedited()
    try:
        theirs = read_lexicon_file(settings).lexicon.copy()
        for word, entries in first.items():
            theirs.set_entries(word, entries)
        share = min(_share_in(theirs, known), _share_in(known, theirs))
    except LexiTunerError:  # A project's folder may be sent without its lexicon.
        share = _share_in(Lexicon(entry for entries in first.values() for entry in entries), known)
        share *= settings.lexicon.name == ours.file.path.name
    if share < _SHARED:
        cause = "This is not a copy of the same project: its lexicon is another."
        raise LexiTunerError(cause, "Nothing was merged. Name the other reviewer's copy of this project.", folder)
    return journal.records


def plan_merge(ours: EditedLexicon, own: Sequence[Record], theirs: Sequence[Record]) -> MergePlan:
    base, now, plan = History(theirs[: _known(ours.done, own, theirs)]), History(theirs), MergePlan()
    seen = {edit.id for edit in base.done}
    for edit in now.done:
        if edit.id not in seen and edit.merged and _is_from(edit.merged, own):
            # What they took from us is no news.
            base.entries |= {change.word: change.after for change in edit.changes}
            base.reviews |= {review.word: review.after for review in edit.reviews}
    authors, unedited = authors_of(now.done), ours.unedited()
    for word in sorted(now.entries.keys() | now.reviews.keys()):
        first = now.first.get(word, unedited.entries(word))
        was = base.entries.get(word, first), base.reviews.get(word, Review())
        other = Dispute(word, now.entries.get(word, first), now.reviews.get(word, Review()), authors.get(word, ""))
        _merge_word(plan, (ours.lexicon.entries(word), ours.reviews.get(word, Review())), was, other)
    flags = raised_flags(now.done)
    plan.flags = {flag: flag in flags for flag in (flags ^ raised_flags(base.done)) & (flags ^ ours.flags)}
    if plan.taken or plan.flags or plan.disputes:
        credits = {word: authors[word] for word in plan.taken if word in authors}
        plan.merged = Merged(len(theirs), _digest(theirs), credits, tuple(plan.disputes))
    return plan


def _merge_word(plan: MergePlan, ours: tuple[Entries, Review], was: tuple[Entries, Review], other: Dispute) -> None:
    """To keep a word as it is, is a decision too, and disagrees with mending it."""
    (entries, review), (old_entries, old), word = ours, was, other.word
    they_decided = other.entries != old_entries or other.review.status not in (old.status, *_UNDECIDED)
    we_decided = entries != old_entries or review.status not in (old.status, *_UNDECIDED)
    disagree = they_decided and we_decided and {e.phones for e in entries} != {e.phones for e in other.entries}
    status, note = review
    if not we_decided and other.entries != old_entries:
        plan.changes.append(Change(word, entries, other.entries))
    if not we_decided and other.review.status != old.status:
        status = other.review.status
    if other.review.note not in (old.note, note):
        disagree, note = disagree or note != old.note, other.review.note if note == old.note else note
    if Review(status, note) != review:
        plan.reviews[word] = Review(status, note)
    if disagree:
        plan.disputes.append(other)


def _known(done: Sequence[Edit], own: Sequence[Record], theirs: Sequence[Record]) -> int:
    """How many of their records we have: from before the copy was made, or by an earlier merge that stands."""
    shared = next(
        (at for at, (a, b) in enumerate(zip(own, theirs, strict=False)) if a != b), min(len(own), len(theirs))
    )
    return max([shared, *(edit.merged.records for edit in done if edit.merged and _is_from(edit.merged, theirs))])


def _is_from(merged: Merged, records: Sequence[Record]) -> bool:
    return _digest(records[: merged.records]) == merged.digest


def _digest(records: Sequence[Record]) -> str:
    return hashlib.sha1(b"\n".join(map(encode, records)), usedforsecurity=False).hexdigest()


def _share_in(these: Lexicon, those: Lexicon) -> float:
    words = these.words()[:: 1 + len(these) // 2000]
    return sum(these.pronunciations(word) == those.pronunciations(word) for word in words) / len(words) if words else 1
