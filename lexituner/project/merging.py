"""Working out what to take from another reviewer's copy of a project. That copy is only read.

Each homograph and each amendment is merged three ways: what they made of it and what we did, against the last state
that both have known.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.packed_lexicon import read_lexicon_file
from lexituner.corpus.corrections import both
from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import (
    TRANSCRIPT,
    Amended,
    Amendment,
    Change,
    Dispute,
    Draft,
    Edit,
    Flag,
    Merged,
    Review,
    authors_of,
    raised_flags,
    review_key,
    review_under,
    word_of,
)
from lexituner.lexicon.entries import NO_SENSE, Entries, Lexicon, Sense
from lexituner.lexicon.senses import as_known, has_senses, in_senses, numbered_id, senses_of
from lexituner.project.history import History, merge
from lexituner.project.journal import Journal
from lexituner.project.settings import read_settings
from lexituner.wording import counted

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
    values: dict[tuple[str, str], tuple[str, str]] = field(default_factory=dict)
    clashes: list[Amendment] = field(default_factory=list)

    @property
    def taken(self) -> list[str]:
        flagged = (flag.word for flag in self.flags if flag.word)
        return sorted({*(change.word for change in self.changes), *map(word_of, self.reviews), *flagged})

    @property
    def summary(self) -> str:
        others = f" and {counted(len(self.values), 'other edit')}" * bool(self.values)
        return counted(len(self.taken), "word") + others

    def draft(self, label: str) -> Draft:
        return Draft(label, self.changes, self.reviews, self.flags, self.values, merged=self.merged)


class _Side(NamedTuple):
    entries: Entries
    reviews: Mapping[str, Review]

    def of(self, word: str, sense: Sense) -> tuple[Entries, Review]:
        own = tuple(entry for entry in self.entries if entry.sense.id == sense.id)
        return own, review_under(self.reviews, [review_key(word, sense)])


def read_other(path: Path, ours: EditedLexicon, own: Journal) -> Journal:
    """Another project's journal, or a stray copy of ours, once it is known to be whole and of this project."""
    settings = None if path.is_file() else read_settings(path)
    journal = Journal(path) if settings else Journal(path.parent, path.name)
    journal.read()
    for problem in journal.problems[:1]:
        if journal.has_unknown_records:
            cause, remedy = "The other project has edits of a later release.", "Upgrade LexiTuner to merge it."
        else:
            cause = "The other project's edits are damaged here."
            remedy = "Nothing was merged. Ask for another copy, or mend or delete that line."
        raise LexiTunerError(cause, remedy, problem.path, problem.line)
    if (own.lines[:1] and journal.lines[:1] == own.lines[:1]) or journal.path.parent == own.path.parent:
        return journal
    first, known = History(journal.records).first, ours.unedited()
    share = _share_in(Lexicon(entry for entries in first.values() for entry in entries), known)
    try:
        if settings:
            theirs = read_lexicon_file(settings, past_limits=True).lexicon.copy()
            for word, entries in first.items():
                theirs.set_entries(word, entries)
            share = min(_share_in(theirs, known), _share_in(known, theirs))
    except LexiTunerError:  # A project's folder may be sent without its lexicon.
        share *= settings is not None and settings.lexicon.name == ours.file.path.name
    if share < _SHARED:
        cause = "This is not a copy of the same project: its lexicon is another."
        raise LexiTunerError(cause, "Nothing was merged. Name the other reviewer's copy of this project.", path)
    return journal


def plan_merge(ours: EditedLexicon, own: Journal, theirs: Journal) -> MergePlan:
    base, now, plan = History(theirs.records[: _known(ours.done, own, theirs)]), History(theirs.records), MergePlan()
    seen = {edit.id for edit in base.done}
    for edit in now.done:
        if edit.id not in seen and edit.merged and _is_from(edit.merged, own):
            # What they took from us is no news.
            base.entries |= {change.word: change.after for change in edit.changes}
            base.reviews |= {review.word: review.after for review in edit.reviews}
            for kind, subject, _, after in edit.amendments:
                if after in ours.amended.get(kind, {}).get(subject, Amended("", ())).versions:
                    base.amended.setdefault(kind, {})[subject] = Amended(after, ())
    authors, unedited = authors_of(now.done), ours.unedited()
    for word in sorted(now.entries.keys() | set(map(word_of, [*now.reviews, *base.reviews]))):
        first = now.first.get(word, unedited.listed(word))
        sides = _comparable(ours.lexicon.listed(word), base.entries.get(word, first), now.entries.get(word, first))
        here, before, there = map(_Side, sides, (ours.reviews, base.reviews, now.reviews))
        _merge_word(plan, word, here, before, there, authors.get(word, ""))
        if plan.changes and (last := plan.changes[-1]).word == word:
            plan.changes[-1] = Change(word, ours.lexicon.listed(word), last.after)
    for kind, amended in now.amended.items():
        for subject, (value, versions) in amended.items():
            was, ours_now = (side.get(kind, {}).get(subject, versions)[0] for side in (base.amended, ours.amended))
            _merge_value(plan, Amendment(kind, subject, ours_now, value), was)
    flags = raised_flags(now.done)
    plan.flags = {flag: flag in flags for flag in (flags ^ raised_flags(base.done)) & (flags ^ ours.flags)}
    if plan.taken or plan.flags or plan.disputes or plan.values or plan.clashes:
        credits, count = {word: authors[word] for word in plan.taken if word in authors}, len(theirs.lines)
        plan.merged = Merged(count, theirs.digest(count), credits, tuple(plan.disputes), tuple(plan.clashes))
    return plan


def _comparable(ours: Entries, was: Entries, theirs: Entries) -> tuple[Entries, Entries, Entries]:
    """With senses in all three, if any has them. A word that had none was the first of its homographs."""
    sides = ours, was, theirs
    if not (model := next(filter(has_senses, sides), ())):
        return sides
    first = Sense(numbered_id(model[0].word, 1))
    if first in senses_of(model):
        ours, was, theirs = (side if has_senses(side) else tuple(e.in_sense(first) for e in side) for side in sides)
        return ours, was, theirs
    was = was and (in_senses(was, model) if not has_senses(was) else was)
    ours, theirs = (side and in_senses(side, was or model) for side in (ours, theirs))
    return ours, was, theirs if was else theirs and as_known(theirs, ours) if _are_alike(ours, theirs) else theirs


def _are_alike(ours: Entries, theirs: Entries) -> bool:
    return [(entry.phones, entry.sense.gloss) for entry in ours] == [(e.phones, e.sense.gloss) for e in theirs]


def _merge_word(plan: MergePlan, word: str, ours: _Side, was: _Side, theirs: _Side, author: str) -> None:
    """To keep an entry as it is, is a decision too, and disagrees with mending it. To weigh it is none."""
    merged: Entries = ()
    by_them: Entries = ()
    disputed: list[Review] = []
    senses = senses_of([*ours.entries, *theirs.entries, *was.entries]) or [NO_SENSE]
    for sense in senses:
        (entries, review), (old_entries, old), (other_entries, other) = (s.of(word, sense) for s in (ours, was, theirs))
        now, before, others = ([entry.phones for entry in each] for each in (entries, old_entries, other_entries))
        they_decided = others != before or other.status not in (old.status, *_UNDECIDED)
        we_decided = now != before or review.status not in (old.status, *_UNDECIDED)
        disagree = they_decided and we_decided and set(now) != set(others)
        status, note = review
        if not we_decided or now == before == others:
            entries = merge(old_entries, other_entries, entries)
        if not we_decided and other.status != old.status:
            status = other.status
        if other.note not in (old.note, note):
            disagree, note = disagree or note != old.note, other.note if note == old.note else note
        if Review(status, note) != review:
            key = review_key(word, sense)
            plan.reviews[key if len(senses) > 1 or key in ours.reviews else word] = Review(status, note)
        merged, by_them = merged + entries, by_them + (other_entries if disagree else entries)
        disputed += [other] * disagree
    if set(merged) != set(ours.entries) or (len(senses) == 1 and merged != ours.entries):
        plan.changes.append(Change(word, ours.entries, merged))
    if disputed:
        notes = "; ".join(dict.fromkeys(review.note for review in disputed if review.note))
        plan.disputes.append(Dispute(word, by_them, Review(disputed[0].status, notes), author))


def _merge_value(plan: MergePlan, difference: Amendment, was: str) -> None:
    """Two corrections of one transcript are both taken, unless they touch."""
    kind, subject, ours, theirs = difference
    if theirs in (was, ours):
        return
    value = theirs if ours == was else both(was, ours, theirs) if kind == TRANSCRIPT else None
    if value is None:
        plan.clashes.append(difference)
    elif value != ours:
        plan.values[kind, subject] = ours, value


def _known(done: Sequence[Edit], own: Journal, theirs: Journal) -> int:
    """How many of their records we have: from before the copy was made, or by an earlier merge that stands."""
    pairs = enumerate(zip(own.lines, theirs.lines, strict=False))
    shared = next((at for at, (a, b) in pairs if a != b), min(len(own.lines), len(theirs.lines)))
    return max([shared, *(edit.merged.records for edit in done if edit.merged and _is_from(edit.merged, theirs))])


def _is_from(merged: Merged, journal: Journal) -> bool:
    return journal.digest(merged.records) == merged.digest


def _share_in(these: Lexicon, those: Lexicon) -> float:
    words = these.words()[:: 1 + len(these) // 2000]
    return sum(these.pronunciations(word) == those.pronunciations(word) for word in words) / len(words) if words else 1
