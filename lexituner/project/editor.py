"""A lexicon file with a journal of edits laid over it: the part of a project that cannot be computed again."""

import inspect
import secrets
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.inputs import Settings
from lexituner.analysis.packed_lexicon import read_lexicon_file
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.files import write_together
from lexituner.lexicon.edits import (
    PERSON,
    STATUSES,
    Amendment,
    Change,
    Draft,
    Edit,
    Flag,
    Review,
    ReviewChange,
    Status,
    review_under,
    word_of,
)
from lexituner.lexicon.entries import Sense
from lexituner.lexicon.limits import check_length, check_size
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.speech_rules import SpeechRule
from lexituner.lexicon.steps import Steps
from lexituner.project import problems
from lexituner.project.editing import entries
from lexituner.project.history import History
from lexituner.project.journal import Journal
from lexituner.project.merging import MergePlan, plan_merge, read_other
from lexituner.project.records import FileChanged, Redo, Undo
from lexituner.project.reviewer import reviewer
from lexituner.project.settings import CACHE_FOLDER, project_folder, upgrade
from lexituner.store.cache import Cache
from lexituner.store.disk import stamp
from lexituner.wording import counted

Subscriber = Callable[[set[str]], object]
Senses = str | Sense | list[Sense] | None
"""One homograph, by a name or as it is, or several; with None, all."""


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
        self._journal, self._is_upgraded = Journal(folder), False
        self._journal.read()
        self._file_state, self._file_problems = self._current_file_state(), list[Problem]()
        # A project of a release that had no limits must still open.
        self.original = read_lexicon_file(settings, self.cache, past_limits=True)
        self._included_state = list(map(stamp, self.original.included))
        self.lexicon = self.original.lexicon.copy()
        self._replay()
        self._show(self.history.entries)

    @property
    def phone_set(self) -> PhoneSet:
        """The phones of the lexicon's file, and those that were added here."""
        return self.edits.phone_set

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

    def commit(self, draft: Callable[[EditedLexicon], Draft]) -> Edit | None:
        """Make one step of undo from the state as it is under the lock. Returns None if nothing changed."""
        with self._writing() as words:
            return self._edit(draft(self.edits), words)

    def apply(self, changes: Sequence[Change], label: str, origin: str = PERSON) -> Edit | None:
        """Words whose phones change count as reviewed and accepted. `origin` names what chose the changes."""
        return self.commit(lambda edits: entries.changing(edits, changes, label, origin))

    def review(self, word: str, *, sense: Senses = None) -> Review:
        word = self.spelling_of(word)
        return self.edits.review(word, _meant(self.edits, word, sense))

    def set_status(self, word: str, status: Status, *, sense: Senses = None) -> None:
        """Of one homograph or several, or else of all the word's."""
        if status not in STATUSES:
            raise LexiTunerError(f"There is no review status {status!r}.", f"Choose from: {', '.join(STATUSES)}.")
        self._review(word, sense, f"Mark {{}} as {status}", status=status)

    def set_note(self, word: str, text: str, *, sense: Senses = None) -> None:
        self._review(word, sense, "Note on {}", note=text)

    def _review(self, given: str, sense: Senses, label: str, **fields: str) -> None:
        def draft(edits: EditedLexicon) -> Draft:
            senses = _meant(edits, word := edits.spelling_of(given), sense)
            return entries.reviewing(edits, word, senses, label.format(entries.named(edits, word, senses)), **fields)

        self.commit(draft)

    def set_flag(self, flag: Flag, is_raised: bool, label: str) -> None:
        """Put an instance or a pattern aside, or take it back, as one step of undo."""
        self.commit(lambda _: Draft(label, flags={flag: is_raised}))

    def switch_speech_rule(self, rule: str | SpeechRule, *, on: bool = True) -> SpeechRule:
        """Write a rule of connected speech, or switch one on or off, as one step of undo."""
        meant = SpeechRule.typed(rule, self.phone_set) if isinstance(rule, str) else rule
        self.commit(lambda _: Draft(f"Switch {'on' if on else 'off'} {meant}", flags=dict(meant.switch(on=on))))
        return meant

    def merge(self, other: str | PathLike[str]) -> MergePlan:
        """Take in the decisions of another copy of the project or its journal, as one step of undo.

        Where they differ, ours stay.
        """
        path = project_folder(other)
        with self._writing() as words:
            plan = plan_merge(self.edits, self._journal, read_other(path, self.edits, self._journal))
            self._edit(plan.draft(f"Merge {path.name}"), words)
            return plan

    def settle(self, word: str, *, theirs: bool) -> None:
        """End a disagreement with a merged copy, by taking their decision or by standing by ours."""
        self.commit(lambda edits: entries.settling(edits, word, theirs=theirs))

    def restore(self, *, dismiss: bool = False) -> list[str]:
        """Make again the saved edits that an older copy of the lexicon's file lacks, or `dismiss` them."""
        with self._writing() as words:
            lost, edits = self.history.lost.copy(), self.edits
            changes = [Change(word, self.lexicon.listed(word), saved) for word, saved in lost.items() if not dismiss]
            keys = [key for word in lost if dismiss for key in edits.review_keys(word)]
            reviews = {key: review_under(edits.reviews, [key])._replace(status="open") for key in keys}
            label = f"{'Give up' if dismiss else 'Restore'} the saved edits of {counted(len(lost), 'word')}"
            self._edit(Draft(label, changes, reviews), words)
            return sorted(lost)

    def journal_warnings(self) -> list[Problem]:
        """Damaged edits, conflicted copies, and what has happened to the lexicon's file beneath the edits."""
        history, path, stray = self.history, self.settings.lexicon, []
        for copy in self._journal.copies():
            try:
                has_news = plan_merge(self.edits, self._journal, read_other(copy, self.edits, self._journal)).merged
                stray += [problems.conflicted_copy(copy)] * bool(has_news)
            except LexiTunerError as error:
                stray.append(error.as_problem("damaged edit"))
        found = [*self._journal.problems, *stray, *self._file_problems, *problems.lost_edits(history, path)]
        return found + problems.conflicts(history, path)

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
            contents, lost = self.original.saved(self.lexicon, self.history.entries)
            if not self.unsaved() and not self._file_problems:
                contents.pop(self.original.path, None)
            try:
                write_together(contents)
            finally:
                words |= self._catch_up()
            if self._pending:
                self._record([])
            return lost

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

    def _edit(self, draft: Draft, words: set[str]) -> Edit | None:
        edits, history = self.edits, self.history
        unsettled = {*history.conflicts, *history.lost, *edits.disputes}
        marks = [ReviewChange(key, review_under(edits.reviews, [key]), now) for key, now in draft.reviews.items()]
        marks = [mark for mark in marks if mark.before != mark.after or word_of(mark.word) in unsettled]
        turned = tuple(each for each in sorted(draft.flags.items()) if (each[0] in edits.flags) != each[1])
        amendments = tuple(
            Amendment(kind, subject, *values)
            for (kind, subject), values in draft.values.items()
            if values[0] != values[1] or subject in edits.clashes
        )
        if not (draft.changes or marks or turned or draft.merged or amendments):
            return None
        _check_limits(edits, draft.changes)
        time, author = (
            datetime.now(UTC).isoformat(timespec="seconds"),
            reviewer() if draft.origin == PERSON else draft.origin,
        )
        made = tuple(draft.changes), tuple(marks), author, turned, draft.merged, amendments, draft.origin
        self._record([edit := Edit(secrets.token_hex(4), time, draft.label, *made)])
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

    def _record(self, records: Sequence[Edit | Undo | Redo]) -> None:
        if not self._is_upgraded:
            upgrade(self.folder)
            self._is_upgraded = True
        self._journal.append([*self._pending, *records])
        self._pending: list[FileChanged] = []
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
        words = history.first.copy(), history.on_disk.copy(), history.entries.copy()
        amended = {kind: known.copy() for kind, known in history.amended.items()}
        self.edits = EditedLexicon(self.original, *words, Steps(history), amended)

    def _show(self, words: Iterable[str]) -> set[str]:
        """Bring these words of `lexicon` into line with the history, and return those that had to change."""
        changed = set()
        for word in words:
            if (now := self.edits.lexicon.listed(word)) != self.lexicon.listed(word):
                self.lexicon.set_entries(word, now)
                changed.add(word)
        return changed

    def _catch_up(self) -> set[str]:
        new_records, new_file = self._journal.read(), self._reread_file()
        if not new_records and not new_file:
            return set()
        former, was = self.history, self.edits
        self._replay()
        everything = [*self.original.lexicon.headwords(), *self.lexicon.headwords()] if new_file else former.entries
        words = self._show(everything) | self._show(self.history.entries)
        words |= {word_of(key) for key, _ in former.reviews.items() ^ self.history.reviews.items()}
        flags = (was.flags ^ self.edits.flags) | {flag for flag, _ in was.chosen.items() ^ self.edits.chosen.items()}
        words |= {flag.word for flag in flags if flag.word}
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
            self.original = read_lexicon_file(self.settings, self.cache, past_limits=bool(self.original.excess))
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


def _meant(edits: EditedLexicon, word: str, senses: Senses) -> list[Sense]:
    return list(filter(None, (edits.sense(word, each) for each in (senses if isinstance(senses, list) else [senses]))))


def _check_limits(edits: EditedLexicon, changes: Sequence[Change]) -> None:
    """Or the lexicon, once saved, could not be analysed."""
    added = [(change.word, phones) for change in changes for phones in change.added]
    if not added:
        return
    for word, phones in added:
        check_length(word, phones)
    new = {phone for _, phones in added for phone in phones}.difference(known := edits.phone_set.symbols)
    check_size(len(edits.lexicon) + len(added), len(known) + len(new) if new else 0)
