"""An open project as the GUI thread sees it: nothing here blocks, and every change is a signal."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.gui.tasks import tasks
from lexituner.gui.write_queue import ProjectState, Write, WriteQueue
from lexituner.lexicon.edits import Change, Review
from lexituner.lexicon.entries import Lexicon
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.speech_rules import in_force
from lexituner.progress import Progress
from lexituner.project.project import Project
from lexituner.project.samples import is_scratch
from lexituner.scoring.confidence import MEASURES

if TYPE_CHECKING:
    from lexituner.analysis.snapshot import Snapshot
    from lexituner.review.evidence import Evidence

Result = TypeVar("Result")


class Session(QObject):
    """Holds the one snapshot that the window shows, and swaps it whole. There is none until `loaded`.

    Questions go through `ask`, and changes through `writes`. Only workers may call the methods of `project`.
    """

    expired = Signal()
    """Another analysis is about to be `loaded`, in which the numbers of instances and recordings mean other things."""
    loaded = Signal()
    """The analysis was read, or has been done again."""
    edited = Signal(object)
    """The entries or reviews of this set of words have changed, here or in another program."""
    state_changed = Signal()
    """There is a new `state`: after an edit, but also after saving."""
    fixed = Signal()
    """There is a new `last_fix`, or it has been undone."""
    finishing = Signal()
    """Whatever the user has typed and not yet entered must go into `writes` now."""
    measure_changed = Signal()
    speaker_changed = Signal()
    notice = Signal(str)

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self.project = project
        self.state = ProjectState(project.edits, [], 0, [])
        self.snapshot: Snapshot | None = None
        self.revision = 0
        """Goes up by one for each word whose entries or instances change."""
        self.reweighed: set[str] = set()
        """The words of which the latest write has set an instance aside, or taken one back."""
        self.measure = next(iter(MEASURES))
        self.speaker: str | None = None
        """The review shows only this speaker's instances."""
        self.last_fix: Change | None = None
        """The change to a word's phones that was last accepted in the review, while it stands."""
        self.writes = WriteQueue(project, self)
        self.writes.arrived.connect(self._take_state)
        watch = QTimer(self, interval=1000)
        watch.timeout.connect(self.refresh)
        watch.start()

    @property
    def lexicon(self) -> Lexicon:
        return self.state.edits.lexicon

    @property
    def phone_set(self) -> PhoneSet:
        return self.state.edits.file.phone_set

    @property
    def corpus(self) -> Corpus | None:
        return self.snapshot.corpus if self.snapshot else None

    @property
    def evidence(self) -> "Evidence | None":
        """Of the present snapshot, if its speech is scored. Most of its methods are for workers."""
        if self.snapshot is None:
            return None
        from lexituner.review.evidence import evidence_of

        return evidence_of(self.snapshot)

    def ask(
        self,
        owner: QObject,
        name: str,
        question: "Callable[[Snapshot, Progress], Result]",
        done: Callable[[Result], object],
        *,
        failed: Callable[[LexiTunerError], object] | None = None,
        title: str = "",
    ) -> None:
        """Put a question to the present snapshot on a worker, as `Tasks.run` does."""
        held, project = self.snapshot, self.project
        tasks().run(
            owner, name, lambda progress: question(held or project.snapshot, progress), done, failed=failed, title=title
        )

    def refresh(self) -> None:
        """Take in what other programs have changed."""

        def tell(words: set[str]) -> None:
            if words:
                self.notify("Took in changes that were made outside this window.")

        if self.writes.is_empty():
            self.writes.put(Write(Project.refresh, tell, lambda error: self.notify(str(error)), only_reads=True))

    def _take_state(self, state: ProjectState, words: set[str]) -> None:
        former, flags, self.state = self.lexicon, self.state.edits.flags, state
        self.reweighed = {flag.word for flag in flags ^ state.edits.flags}
        self.revision += sum(
            former.entries(word) != self.lexicon.entries(word) or word in self.reweighed for word in words
        )
        if self.snapshot and self.snapshot.edits is not state.edits:
            self.snapshot = self.snapshot.after(state.edits)
        if self.last_fix and self.lexicon.entries(self.last_fix.word) != self.last_fix.after:
            self.note_fix(None)
        tried = self.snapshot.analysis.tried if self.snapshot else None
        if tried and in_force(tried.rules, flags) != in_force(tried.rules, state.edits.flags):
            self.analyse(afresh=True)  # which searches the words that the rule touches, and shows how far it is
        if words:
            self.edited.emit(words)
        self.state_changed.emit()

    def notify(self, text: str) -> None:
        """Say this in the status bar."""
        self.notice.emit(text)

    def note_fix(self, fix: Change | None) -> None:
        self.last_fix = fix
        self.fixed.emit()

    def apply(self, changes: Sequence[Change], label: str, notice: str) -> None:
        """Queue these changes as one step of undo, and give `notice` once they are on disk."""
        changed, settled = (
            [each.word for each in changes],
            [each.word for each in changes if each.added or each.removed],
        )
        self.writes.put(
            Write(
                lambda project: project.apply(changes, label),
                lambda _: self.notify(notice),
                expect=lambda forecast: forecast.edit(settled, changed, status="accepted"),
            )
        )

    def when_written(self, do: Callable[[], object]) -> None:
        """Do this once every edit is on disk, with any note that is still being typed. Not if one of them fails."""
        self.finishing.emit()
        self.writes.when_written(do)

    def load(self) -> None:
        """Take up the project's last analysis. A sample, or a project that has lost its own, is analysed then."""
        project = self.project

        def read(_: Progress) -> "tuple[Snapshot, bool]":
            snapshot = project.snapshot
            is_new_sample = is_scratch(project.folder) and not snapshot.is_scored and project.is_stale()
            return snapshot, is_new_sample or project.has_lost_scores()

        def failed(error: LexiTunerError) -> None:
            self.loaded.emit()
            tasks().refused.emit(error)

        def begin(_: object) -> None:
            tasks().run(self, "load", read, lambda found: self._swap(*found), failed=failed)

        self.writes.put(Write(lambda _: None, begin, only_reads=True))

    def _swap(self, snapshot: "Snapshot", needs_analysis: bool) -> None:
        if self.snapshot and self.snapshot.analysis is not snapshot.analysis:
            self.expired.emit()
        self.snapshot = snapshot if snapshot.edits is self.state.edits else snapshot.after(self.state.edits)
        if not self.corpus or self.speaker not in self.corpus.speakers:
            self.speaker = None
        if needs_analysis:
            self.analyse()
        self.loaded.emit()

    def analyse(self, *, afresh: bool = False) -> None:
        """Bring the analysis up to date, while the window stays in use. `afresh` overtakes one that is under way."""
        if afresh or not self.is_analysing():
            self._run_analysis(self.project.analyze, "The analysis is up to date.")

    def realign(self) -> None:
        """Align and train again, with every edit that has been asked for."""
        self.when_written(
            lambda: self._run_analysis(self.project.realign, "Aligned and trained again, with your edits.")
        )

    def _run_analysis(self, work: Callable[[Progress], None], success: str) -> None:
        def finished(_: None) -> None:
            self.notify(success)
            self.load()

        tasks().run(self, "analyse", work, finished, title="Analysing")

    def is_analysing(self) -> bool:
        return tasks().is_running(self, "analyse")

    def review_of(self, word: str) -> Review:
        """As it will be once the queued edits are written. The word must be in the lexicon's spelling."""
        return self.writes.forecast.review_of(word)

    def why_no_evidence(self) -> str:
        """For a panel that would show the speech."""
        settings = self.project.settings
        if self.snapshot is None:
            return "Reading the analysis…"
        if not settings.audio and not (settings.alignments and settings.posteriors):
            return " ".join([*self.project.missing(), "Add them under File ▸ Project files."])
        if self.is_analysing():
            return "The speech is being analysed. Meanwhile you can browse and edit the lexicon."
        return "The speech has not been analysed yet. Press F5 to start."

    def set_measure(self, measure: str) -> None:
        self.measure = measure
        self.measure_changed.emit()

    def set_speaker(self, speaker: str | None) -> None:
        self.speaker = speaker
        self.speaker_changed.emit()

    def admit(self, recording: int) -> None:
        """Show all speakers, if the one that is chosen would hide this recording."""
        if self.corpus and self.speaker not in (None, self.corpus.recordings[recording].speaker):
            self.set_speaker(None)

    def close(self) -> None:
        """Call this once all is written. Nothing is signalled after it."""
        self.writes.close()
        tasks().stop_all()
        self.project.close()
