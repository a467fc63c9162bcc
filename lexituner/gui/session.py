"""An open project as the GUI thread sees it: nothing here blocks, and every change is a signal."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.gui.tasks import tasks
from lexituner.gui.write_queue import ProjectState, Write, WriteQueue
from lexituner.lexicon.edits import Change
from lexituner.progress import Progress
from lexituner.project.project import Project
from lexituner.project.records import Review
from lexituner.scoring.confidence import MEASURES

if TYPE_CHECKING:
    from lexituner.review.evidence import Evidence


class Session(QObject):
    """`corpus` and `evidence` are None until `loaded`, and stay so if the project has none.

    Every change to the project goes through `writes`. Only workers may call the methods of `project`.
    """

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
        self.state = ProjectState((), (), {}, [], 0, [])
        self.corpus: Corpus | None = None
        self.evidence: Evidence | None = None
        self.is_loaded = False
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

    def refresh(self) -> None:
        """Take in what other programs have changed."""

        def tell(words: set[str]) -> None:
            if words:
                self.notify("Took in changes that were made outside this window.")

        if self.writes.is_empty():
            self.writes.put(Write(Project.refresh, tell, lambda error: self.notify(str(error)), only_reads=True))

    def _take_state(self, state: ProjectState, words: set[str]) -> None:
        self.state = state
        if self.last_fix and self.project.lexicon.entries(self.last_fix.word) != self.last_fix.after:
            self.note_fix(None)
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
        project = self.project

        def read(progress: Progress) -> "tuple[Corpus | None, Evidence | None]":
            # Counted on first use, which in a large lexicon must not fall to the GUI thread.
            _ = project.phone_set
            return project.corpus, project.evidence

        def failed(error: LexiTunerError) -> None:
            self._take((None, None))
            tasks().refused.emit(error)

        def begin(_: object) -> None:
            tasks().run(self, "load", read, self._take, failed=failed)

        self.writes.put(Write(lambda _: None, begin, only_reads=True))

    def _take(self, analysis: "tuple[Corpus | None, Evidence | None]") -> None:
        self.corpus, self.evidence = analysis
        self.is_loaded = True
        if not self.corpus or self.speaker not in self.corpus.speakers:
            self.speaker = None
        self.loaded.emit()

    def analyse(self, *, afresh: bool = False) -> None:
        """Bring the analysis up to date, while the window stays in use. `afresh` overtakes one that is under way."""

        def finished(_: None) -> None:
            self.notify("The analysis is up to date.")
            self.load()

        if afresh or not self.is_analysing():
            tasks().run(self, "analyse", self.project.analyze, finished, title="Analysing")

    def is_analysing(self) -> bool:
        return tasks().is_running(self, "analyse")

    def review_of(self, word: str) -> Review:
        """As it will be once the queued edits are written. The word must be in the lexicon's spelling."""
        return self.writes.forecast.review_of(word)

    def why_no_evidence(self) -> str:
        """For a panel that would show the speech."""
        settings = self.project.settings
        if not self.is_loaded:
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
