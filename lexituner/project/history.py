"""What the journal's records add up to, also when the lexicon's file has changed beneath them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from lexituner.lexicon.edits import Amended, Change, Edit, Review
from lexituner.lexicon.entries import Entries, Entry, Lexicon, Phones
from lexituner.lexicon.senses import as_known, has_senses, in_senses, tidied
from lexituner.lexicon.steps import Steps
from lexituner.project.records import FileChanged, Record, Redo, Undo


@dataclass(frozen=True)
class Conflict:
    """A word that was edited here, from `base` to `ours`, and differently in the file, to `theirs`."""

    word: str
    base: Entries
    ours: Entries
    theirs: Entries


class History(Steps):
    """The steps of a project, and all that they have changed.

    For each word that was ever edited, `first` has its entries before that, `on_disk` has them as the file does,
    and `entries` as they now stand. `lost` has the saved entries of the words that the file has since gone back on.
    `amended` goes by kind, and then by subject.
    """

    def __init__(self, records: Iterable[Record] = ()) -> None:
        super().__init__()
        self.first: dict[str, Entries] = {}
        self.on_disk: dict[str, Entries] = {}
        self.entries: dict[str, Entries] = {}
        self.amended: dict[str, dict[str, Amended]] = {}
        self.conflicts: dict[str, Conflict] = {}
        self.lost: dict[str, Entries] = {}
        self._once_on_disk: dict[str, list[set[Phones]]] = {}
        for record in records:
            self.add(record)

    def add(self, record: Record) -> None:
        match record:
            case Edit():
                self.do(record)
            case Undo() if self.done and self.done[-1].id == record.id:
                self.undo()
            case Redo() if self.undone and self.undone[-1].id == record.id:
                self.redo()
            case FileChanged():
                for word in record.words.keys() & self.entries.keys():
                    self._follow_file(word, record.words[word])

    def news_in(self, file: Lexicon) -> FileChanged | None:
        """The record that would bring this history up to date with the lexicon's file."""
        words = {word: file.listed(word) for word, seen in self.on_disk.items() if file.listed(word) != seen}
        return FileChanged(words) if words else None

    def _apply(self, edit: Edit, reviews: Mapping[str, Review | None]) -> None:
        super()._apply(edit, reviews)
        for change in edit.changes:
            word = change.word
            if word not in self.entries:
                self.first[word] = self.on_disk[word] = self.entries[word] = change.before
            self.entries[word] = applied(change, self.entries[word])
        for kind, subject, before, after in edit.amendments:
            known = self.amended.setdefault(kind, {})
            versions = known[subject].versions if subject in known else ()
            known[subject] = Amended(after, tuple(dict.fromkeys((*versions, before, after))))
        if self.conflicts or self.lost:
            for word in edit.decided:
                self.conflicts.pop(word, None)
                self.lost.pop(word, None)

    def _follow_file(self, word: str, read: Entries) -> None:
        base, ours = self.on_disk[word], self.entries[word]
        if has_senses(read) and not has_senses(ours) and not has_senses(base):
            # The edits are from a format of project or lexicon that had no senses.
            base = in_senses(base, read) if base else base
            ours = in_senses(ours, base or read) if ours or base else ours
            self.first[word] = in_senses(first, base or read) if (first := self.first[word]) else first
        elif has_senses(read) and not has_senses(ours):
            ours = in_senses(ours, base) if ours else ours
        base, theirs = (as_known(each, ours) if each else each for each in (base, read))
        was, now, other = map(_sounds, (base, ours, theirs))
        earlier = self._once_on_disk.setdefault(word, [])
        if now == other:
            self.conflicts.pop(word, None)
        elif was not in (now, other):
            self.conflicts[word] = Conflict(word, base, ours, theirs)
        elif was == now and other in earlier:
            self.lost.setdefault(word, ours)
        if word in self.lost and _sounds(self.lost[word]) == other:
            del self.lost[word]
        earlier.append(was)
        is_saved = now == other and not has_senses(read) and has_senses(ours)
        self.on_disk[word], self.entries[word] = read, ours if is_saved else merge(base, ours, theirs)


def applied(change: Change, now: Entries) -> Entries:
    """A word's entries after a change that may have been made for others, or with no thought of senses."""
    before, after = change.before, change.after
    if has_senses(now) and not has_senses(before) and not has_senses(after):
        before = in_senses(before, now) if before else before
        after = in_senses(after, before or now) if after else after
    elif now and not has_senses(now) and has_senses(before):
        now = in_senses(now, before)
    return merge(before, after, now)


def merge(base: Entries, ours: Entries, theirs: Entries) -> Entries:
    """Both sides' changes to one word: what either added is there, and what either removed is gone."""
    if theirs in (base, ours):
        return ours
    if ours == base:
        return theirs
    was, other = ({_key(entry): entry for entry in side} for side in (base, theirs))
    merged = [
        # A probability is theirs if they changed it, else ours.
        entry
        if other.get(key := _key(entry)) == was.get(key) or key not in was
        else _reweighed(entry, was[key], other[key])
        for entry in ours
        if _key(entry) in other or _key(entry) not in was
    ]
    known = {*was, *map(_key, ours)}
    merged += [entry for entry in theirs if _key(entry) not in known]
    if not has_senses(merged):
        return tuple(merged)
    senses = {entry.sense.id: entry.sense for entry in merged if entry.sense.id}
    senses |= {
        entry.sense.id: entry.sense for entry in theirs if entry.sense.id and entry.sense not in {e.sense for e in base}
    }
    first = next(iter(senses.values()))
    found = dict.fromkeys(entry.in_sense(senses.get(entry.sense.id, first)) for entry in merged)
    return tidied(sorted(found, key=lambda entry: list(senses).index(entry.sense.id)))


def _reweighed(ours: Entry, was: Entry, theirs: Entry) -> Entry:
    return ours if theirs.probability == was.probability else theirs


def _key(entry: Entry) -> tuple[str, Phones]:
    return entry.sense.id, entry.phones


def _sounds(entries: Entries) -> set[Phones]:
    return {entry.phones for entry in entries if entry.phones}
