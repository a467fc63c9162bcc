"""An open project as the GUI thread sees it: nothing here blocks, and every change is a signal."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication, QLineEdit

from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.gui.tasks import tasks
from lexituner.gui.write_queue import ProjectState, Write, WriteQueue
from lexituner.lexicon.edits import TRANSCRIPT, Change, Review
from lexituner.lexicon.entries import Lexicon, Sense
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.speech_rules import in_force
from lexituner.progress import Progress
from lexituner.project.editing.entries import changing
from lexituner.project.project import Project
from lexituner.project.samples import is_scratch
from lexituner.scoring.confidence import MEASURES

if TYPE_CHECKING:
    from lexituner.analysis.snapshot import Snapshot
    from lexituner.review.evidence import Evidence

Result = TypeVar("Result")
CATCH_UP_MS = 4000
"""After so long without another correction, the scores are brought into line with the transcripts."""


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
    amended = Signal()
    """A transcript, a boundary or the phone set has changed."""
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
        """The words of which the latest write has set an instance aside, taken one back, or given it a sense."""
        self.measure = next(iter(MEASURES))
        self.speaker: str | None = None
        """The review shows only this speaker's instances."""
        self.last_fix: Change | None = None
        """The change to a word's phones that was last accepted in the review, while it stands."""
        self.writes = WriteQueue(project, self)
        self.writes.arrived.connect(self._take_state)
        self._catching_up = QTimer(self, singleShot=True, interval=CATCH_UP_MS)
        self._catching_up.timeout.connect(self._catch_up)
        watch = QTimer(self, interval=1000)
        watch.timeout.connect(self.refresh)
        watch.start()

    @property
    def lexicon(self) -> Lexicon:
        return self.state.edits.lexicon

    @property
    def phone_set(self) -> PhoneSet:
        return self.state.edits.phone_set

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
        was, self.state = self.state.edits, state
        former, flags, chosen = (
            was.lexicon,
            was.flags,
            {flag for flag, _ in was.chosen.items() ^ state.edits.chosen.items()},
        )
        self.reweighed = {flag.word for flag in (flags ^ state.edits.flags) | chosen}
        self.revision += sum(
            former.listed(word) != self.lexicon.listed(word) or word in self.reweighed for word in words
        )
        if self.snapshot and self.snapshot.edits is not state.edits:
            self.snapshot = self.snapshot.after(state.edits)
        if self.last_fix and self.lexicon.listed(self.last_fix.word) != self.last_fix.after:
            self.note_fix(None)
        tried = self.snapshot.analysis.tried if self.snapshot else None
        if tried and in_force(tried.rules, flags) != in_force(tried.rules, state.edits.flags):
            self.analyse(afresh=True)  # which searches the words that the rule touches, and shows how far it is
        elif self.corpus and was.renamed != state.edits.renamed:
            self.analyse(afresh=True)
        elif self.corpus and was.amended.get(TRANSCRIPT) != state.edits.amended.get(TRANSCRIPT):
            self._catching_up.start()
        if words:
            self.edited.emit(words)
        if was.amended != state.edits.amended:
            self.amended.emit()
        self.state_changed.emit()

    def notify(self, text: str) -> None:
        """Say this in the status bar."""
        self.notice.emit(text)

    def note_fix(self, fix: Change | None) -> None:
        self.last_fix = fix
        self.fixed.emit()

    def apply(self, changes: Sequence[Change], label: str, notice: str, origin: str) -> None:
        """Queue these changes as one step of undo, and give `notice` once they are on disk."""
        expected = changing(self.state.edits, changes, label)
        self.writes.put(
            Write(
                lambda project: project.apply(changes, label, origin),
                lambda _: self.notify(notice),
                expect=lambda forecast: forecast.expect(
                    expected.reviews, [each.word for each in changes], status="accepted"
                ),
            )
        )

    def amend(self, edit: Callable[[Project], object], then: Callable[[], object] | None = None) -> None:
        """Queue any other edit, and say what it did."""

        def work(project: Project) -> str:
            former = project.history.done[-1:]
            edit(project)
            return latest[0].label if (latest := project.history.done[-1:]) != former else "Nothing was changed."

        def done(label: str) -> None:
            self.notify(label)
            if then:
                then()

        self.writes.put(Write(work, done))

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

    def _catch_up(self) -> None:
        """A new analysis takes the keyboard and mouse away for a moment, so it is shown only when they are at rest."""

        def show(_: object = None) -> None:
            if isinstance(QApplication.focusWidget(), QLineEdit) or QApplication.mouseButtons():
                QTimer.singleShot(CATCH_UP_MS // 4, self, show)
            elif not self._catching_up.isActive():
                self.load()

        tasks().run(self, "analyse", self.project.analyze, show, title="Scoring the corrections")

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

    def will_analyse(self) -> bool:
        return self._catching_up.isActive()

    def is_analysing(self) -> bool:
        return tasks().is_running(self, "analyse")

    def review_of(self, word: str, senses: Sequence[Sense] = ()) -> Review:
        """As it will be once the queued edits are written. The word must be in the lexicon's spelling."""
        return self.writes.forecast.review_of(*self.state.edits.review_keys(word, senses))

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
        self._catching_up.stop()
        self.writes.close()
        tasks().stop_all()
        self.project.close()
