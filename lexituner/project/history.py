"""What the journal's records add up to, also when the lexicon's file has changed beneath them."""

from collections.abc import Iterable
from dataclasses import dataclass

from lexituner.lexicon.edits import Edit, Review
from lexituner.lexicon.entries import Entries, Lexicon, Phones
from lexituner.project.records import FileChanged, Record, Redo, Undo


@dataclass(frozen=True)
class Conflict:
    """A word that was edited here, from `base` to `ours`, and differently in the file, to `theirs`."""

    word: str
    base: Entries
    ours: Entries
    theirs: Entries


class History:
    """`done` is oldest first, and the last of `undone` is the next to redo.

    For each word that was ever edited, `first` has its entries before that, `on_disk` has them as the file does,
    and `entries` as they now stand.
    """

    def __init__(self, records: Iterable[Record] = ()) -> None:
        self.done: list[Edit] = []
        self.undone: list[Edit] = []
        self.first: dict[str, Entries] = {}
        self.on_disk: dict[str, Entries] = {}
        self.entries: dict[str, Entries] = {}
        self.reviews: dict[str, Review] = {}
        self.conflicts: dict[str, Conflict] = {}
        for record in records:
            self.add(record)

    def add(self, record: Record) -> None:
        match record:
            case Edit():
                self.undone.clear()
                self._do(record)
            case Undo() if self.done and self.done[-1].id == record.id:
                self._undo(self.done.pop())
            case Redo() if self.undone and self.undone[-1].id == record.id:
                self._do(self.undone.pop())
            case FileChanged():
                for word in record.words.keys() & self.entries.keys():
                    self._follow_file(word, record.words[word])

    def news_in(self, file: Lexicon) -> FileChanged | None:
        """The record that would bring this history up to date with the lexicon's file."""
        words = {word: file.entries(word) for word, seen in self.on_disk.items() if file.entries(word) != seen}
        return FileChanged(words) if words else None

    def _do(self, edit: Edit) -> None:
        for change in edit.changes:
            word = change.word
            if word not in self.entries:
                self.first[word] = self.on_disk[word] = self.entries[word] = change.before
            self.entries[word] = merge(change.before, change.after, self.entries[word])
        self.reviews.update({review.word: review.after for review in edit.reviews})
        self._settle(edit)
        self.done.append(edit)

    def _undo(self, edit: Edit) -> None:
        for change in reversed(edit.changes):
            self.entries[change.word] = merge(change.after, change.before, self.entries[change.word])
        self.reviews.update({review.word: review.before for review in edit.reviews})
        self._settle(edit)
        self.undone.append(edit)

    def _settle(self, edit: Edit) -> None:
        if self.conflicts:
            for word in edit.words:
                self.conflicts.pop(word, None)

    def _follow_file(self, word: str, theirs: Entries) -> None:
        base, ours = self.on_disk[word], self.entries[word]
        if _phones(ours) == _phones(theirs):
            self.conflicts.pop(word, None)
        elif _phones(base) not in (_phones(ours), _phones(theirs)):
            self.conflicts[word] = Conflict(word, base, ours, theirs)
        self.on_disk[word], self.entries[word] = theirs, merge(base, ours, theirs)


def merge(base: Entries, ours: Entries, theirs: Entries) -> Entries:
    """Both sides' changes to one word: what either added is there, and what either removed is gone."""
    if theirs in (base, ours):
        return ours
    if ours == base:
        return theirs
    was, other = ({entry.phones: entry for entry in side} for side in (base, theirs))
    merged = [
        # A probability is theirs if they changed it, else ours.
        entry if other.get(entry.phones) == was.get(entry.phones) or entry.phones not in was else other[entry.phones]
        for entry in ours
        if entry.phones in other or entry.phones not in was
    ]
    known = _phones(base) | _phones(ours)
    return (*merged, *(entry for entry in theirs if entry.phones not in known))


def _phones(entries: Entries) -> set[Phones]:
    return {entry.phones for entry in entries}
