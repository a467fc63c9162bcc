"""A lexicon file with a journal of edits laid over it: the part of a project that cannot be computed again."""

import inspect
import secrets
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.inputs import Settings
from lexituner.analysis.packed_lexicon import read_lexicon_file
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.files import write_atomically
from lexituner.lexicon.edits import STATUSES, Change, Edit, Flag, Merged, Review, ReviewChange, Status, raised_flags
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.speech_rules import SpeechRule
from lexituner.project.history import History, merge
from lexituner.project.journal import Journal
from lexituner.project.merging import MergePlan, plan_merge, read_other
from lexituner.project.records import Record, Redo, Undo
from lexituner.project.reviewer import reviewer
from lexituner.project.settings import CACHE_FOLDER, project_folder
from lexituner.store.cache import Cache
from lexituner.store.disk import stamp

Subscriber = Callable[[set[str]], object]


class Editor:
    """`lexicon` is as it now stands, and stays the same object. `original` is its file as last read.
    `edits` holds both as they are at one moment, and is what other threads should read.

    Each write first takes in what other programs did, under a lock that is held only for that write. So any number
    of programs may have one project open.
    """

    def __init__(self, folder: Path, settings: Settings) -> None:
        self.folder = folder
        self.settings = settings
        self.cache = Cache(folder / CACHE_FOLDER)
        self.revision = 0
        """Goes up with every edit, undo, redo and change from outside."""
        self._lock = threading.RLock()
        self._subscribers: list[Callable[[], Subscriber | None]] = []
        self._journal = Journal(folder)
        self._journal.read()
        self._file_state, self._file_problems = self._current_file_state(), list[Problem]()
        self.original = read_lexicon_file(settings, self.cache)
        self._included_state = list(map(stamp, self.original.included))
        self.lexicon = self.original.lexicon.copy()
        self._replay()
        self._show(self.history.entries)

    @property
    def phone_set(self) -> PhoneSet:
        """The phones of the lexicon's file."""
        return self.original.phone_set

    def subscribe(self, callback: Subscriber) -> None:
        """Call back with the words concerned after each change, on the thread that made it.

        A bound method is held weakly, and ends with its object.
        """
        reference = weakref.WeakMethod(callback) if inspect.ismethod(callback) else lambda: callback
        with self._lock:
            self._subscribers = [*(known for known in self._subscribers if known()), reference]

    def refresh(self) -> set[str]:
        """Take in other programs' edits and changes to the lexicon's file. Costs two `stat` calls if there are none."""
        with self._lock:
            words = self._catch_up()
        self._notify(words)
        return words

    def apply(self, changes: Sequence[Change], label: str) -> Edit | None:
        """One step of undo, or None if nothing changed. Words whose phones change count as reviewed and accepted.

        Changes that were prepared before other edits of the same word are merged with those.
        """
        with self._writing() as words:
            after = {change.word: self.lexicon.entries(change.word) for change in changes}
            for change in changes:
                after[change.word] = merge(change.before, change.after, after[change.word])
            net = [Change(word, self.lexicon.entries(word), entries) for word, entries in after.items()]
            net = [change for change in net if change.before != change.after]
            settled = {c.word: self.review(c.word)._replace(status="accepted") for c in net if c.added or c.removed}
            return self._edit(label, net, settled, words)

    def review(self, word: str) -> Review:
        return self.edits.review(word)

    def set_status(self, word: str, status: Status) -> None:
        if status not in STATUSES:
            raise LexiTunerError(f"There is no review status {status!r}.", f"Choose from: {', '.join(STATUSES)}.")
        with self._writing() as words:
            word = self.spelling_of(word)
            self._edit(f"Mark {word} as {status}", [], {word: self.review(word)._replace(status=status)}, words)

    def set_note(self, word: str, text: str) -> None:
        with self._writing() as words:
            word = self.spelling_of(word)
            self._edit(f"Note on {word}", [], {word: self.review(word)._replace(note=text)}, words)

    def set_flag(self, flag: Flag, is_raised: bool, label: str) -> None:
        """Put an instance or a pattern aside, or take it back, as one step of undo."""
        with self._writing() as words:
            self._edit(label, [], {}, words, {flag: is_raised})

    def switch_speech_rule(self, rule: str | SpeechRule, *, on: bool = True) -> SpeechRule:
        """Write a rule of connected speech, or switch one on or off, as one step of undo."""
        rule = SpeechRule.typed(rule, self.phone_set) if isinstance(rule, str) else rule
        with self._writing() as words:
            self._edit(f"Switch {'on' if on else 'off'} {rule}", [], {}, words, dict(rule.switch(on=on)))
        return rule

    def merge(self, other: str | PathLike[str]) -> MergePlan:
        """Take in the decisions of another copy of the project, as one step of undo. Where they differ, ours stay."""
        folder = project_folder(other)
        with self._writing() as words:
            own = self._journal.records
            plan = plan_merge(self.edits, own, read_other(folder, self.edits, own))
            self._edit(f"Merge {folder.name}", plan.changes, plan.reviews, words, plan.flags, plan.merged)
            return plan

    def settle(self, word: str, *, theirs: bool) -> None:
        """End a disagreement with a merged copy, by taking their decision or by standing by ours."""
        with self._writing() as words:
            if (dispute := self.edits.disputes.get(word := self.spelling_of(word))) is None:
                raise LexiTunerError(f"No merged copy disagrees about {word!r}.", "It may have been settled already.")
            review, entries = self.review(word), self.lexicon.entries(word)
            changes = [Change(word, entries, dispute.entries)] * (theirs and entries != dispute.entries)
            chosen = dispute.review._replace(note=dispute.review.note or review.note) if theirs else review
            self._edit(f"{'Take their' if theirs else 'Keep our'} decision on {word}", changes, {word: chosen}, words)

    def spelling_of(self, word: str) -> str:
        """The word as the lexicon or an earlier edit spells it; failing those, as given."""
        return self.edits.spelling_of(word)

    def undo(self) -> Edit | None:
        """Reverse the latest edit and return it, if there is one."""
        with self._writing() as words:
            return self._step(self.history.done, Undo, words)

    def redo(self) -> Edit | None:
        with self._writing() as words:
            return self._step(self.history.undone, Redo, words)

    def changes(self) -> list[Change]:
        """The net change to each edited word since the project began, whether or not it has been saved."""
        return self.edits.changes()

    def unsaved(self) -> list[Change]:
        """What saving would change in the lexicon's file."""
        return self.edits.unsaved()

    def save_lexicon(self) -> list[Problem]:
        """Write the edits into the lexicon's own file, with a backup. Returns what the format could not hold."""
        with self._writing() as words:
            if self._file_problems and self.settings.lexicon.exists():
                cause = "The lexicon's file was changed and can no longer be read, so it is not overwritten."
                raise LexiTunerError(cause, "Mend it, or export to another file.", self.settings.lexicon)
            contents, problems = self.original.saved(self.lexicon)
            if self.unsaved() or self._file_problems:
                for path, content in contents.items():
                    write_atomically(path, content, backup=True)
                words |= self._catch_up()
            if self._pending:
                self._record([])
            return problems

    @contextmanager
    def _writing(self) -> Iterator[set[str]]:
        """Up to date and alone. Subscribers hear of the words in the yielded set once the locks are free."""
        words: set[str] = set()
        try:
            with self._lock, self._journal.exclusive():
                words |= self._catch_up()
                yield words
        finally:
            self._notify(words)

    def _edit(
        self,
        label: str,
        changes: list[Change],
        reviews: dict[str, Review],
        words: set[str],
        flags: Mapping[Flag, bool] | None = None,
        merged: Merged | None = None,
    ) -> Edit | None:
        was, unsettled = self.history.reviews, self.history.conflicts.keys() | self.edits.disputes.keys()
        marks = [ReviewChange(word, was.get(word, Review()), review) for word, review in reviews.items()]
        marks = [mark for mark in marks if mark.before != mark.after or mark.word in unsettled]
        turned = tuple(each for each in sorted((flags or {}).items()) if (each[0] in self.edits.flags) != each[1])
        if not (changes or marks or turned or merged):
            return None
        time = datetime.now(UTC).isoformat(timespec="seconds")
        edit = Edit(secrets.token_hex(4), time, label, tuple(changes), tuple(marks), reviewer(), turned, merged)
        self._record([edit])
        words |= edit.words
        self._show(edit.words)
        return edit

    def _step(self, stack: list[Edit], kind: type[Undo | Redo], words: set[str]) -> Edit | None:
        if not stack:
            return None
        edit = stack[-1]
        self._record([kind(edit.id)])
        words |= edit.words
        self._show(edit.words)
        return edit

    def _record(self, records: list[Record]) -> None:
        self._journal.append([*self._pending, *records])
        self._pending: list[Record] = []
        for record in records:
            self.history.add(record)
        self._publish()

    def _replay(self) -> None:
        history = History(self._journal.records)
        # Merely opening a project writes nothing, so news of the file waits for the next write.
        self._pending = [news] if (news := history.news_in(self.original.lexicon)) else []
        for record in self._pending:
            history.add(record)
        self.history = history
        self._publish()

    def _publish(self) -> None:
        history = self.history
        words = history.first.copy(), history.on_disk.copy(), history.entries.copy(), history.reviews.copy()
        self.edits = EditedLexicon(self.original, *words, tuple(history.done), tuple(history.undone))

    def _show(self, words: Iterable[str]) -> set[str]:
        """Bring these words of `lexicon` into line with the history, and return those that had to change."""
        changed = set()
        for word in words:
            entries = self.history.entries.get(word, self.original.lexicon.entries(word))
            if entries != self.lexicon.entries(word):
                self.lexicon.set_entries(word, entries)
                changed.add(word)
        return changed

    def _catch_up(self) -> set[str]:
        new_records, new_file = self._journal.read(), self._reread_file()
        if not new_records and not new_file:
            return set()
        former = self.history
        self._replay()
        words = self._show([*self.original.lexicon.words(), *self.lexicon.words()] if new_file else former.entries)
        words |= self._show(self.history.entries)
        words |= {word for word, _ in former.reviews.items() ^ self.history.reviews.items()}
        words |= {flag.word for flag in raised_flags(former.done) ^ self.edits.flags if flag.word}
        return words | (former.conflicts.keys() ^ self.history.conflicts.keys())

    def _current_file_state(self) -> object:
        path = self.settings.lexicon
        return path, self.settings.lexicon_reading, stamp(path)

    def _reread_file(self) -> bool:
        state, included = self._current_file_state(), list(map(stamp, self.original.included))
        if (state, included) == (self._file_state, self._included_state):
            return False
        self._file_state, self._included_state = state, included
        try:
            self.original = read_lexicon_file(self.settings, self.cache)
        except LexiTunerError as error:
            self._file_problems = [error.as_problem("lexicon unreadable")]
            return False
        self._file_problems = []
        return True

    def _notify(self, words: set[str]) -> None:
        if words:
            with self._lock:
                self.revision += 1
            for reference in self._subscribers:
                if callback := reference():
                    callback(set(words))
