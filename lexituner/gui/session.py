"""An open project as the GUI thread sees it: nothing here blocks, and every change is a signal."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.gui.tasks import tasks
from lexituner.progress import Progress
from lexituner.project.project import Project
from lexituner.project.records import Review

if TYPE_CHECKING:
    from lexituner.review.evidence import Evidence


class Session(QObject):
    """`corpus` and `evidence` are None until `loaded`, and stay so if the project has none."""

    loaded = Signal()
    """The analysis was read, or has been done again."""
    edited = Signal(object)
    """The entries or reviews of this set of words have changed, here or in another program."""
    measure_changed = Signal()
    speaker_changed = Signal()
    notice = Signal(str)
    _heard = Signal(object)

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self.project = project
        self.corpus: Corpus | None = None
        self.evidence: Evidence | None = None
        self.is_loaded = False
        self.measure = "npost"
        self.speaker: str | None = None
        """The review shows only this speaker's instances."""
        self._heard.connect(self._relay)
        project.subscribe(self._hear)
        watch = QTimer(self, interval=1000)
        watch.timeout.connect(self._refresh)
        watch.start()

    def _hear(self, words: set[str]) -> None:
        """On whichever thread made the change. The signal carries it to the GUI thread."""
        self._heard.emit(words)

    def _relay(self, words: set[str]) -> None:
        self.edited.emit(words)

    def _refresh(self) -> None:
        def tell(words: set[str]) -> None:
            if words:
                self.notice.emit("Took in changes that were made outside this window.")

        if not tasks().is_running(self, "refresh"):
            project = self.project
            tasks().run(self, "refresh", lambda _: project.refresh(), tell, failed=self._mention)

    def _mention(self, error: LexiTunerError) -> None:
        self.notice.emit(str(error))

    def load(self) -> None:
        project = self.project

        def read(progress: Progress) -> "tuple[Corpus | None, Evidence | None]":
            # Counted on first use, which in a large lexicon must not fall to the GUI thread.
            _ = project.phone_set
            return project.corpus, project.evidence

        def failed(error: LexiTunerError) -> None:
            self._take((None, None))
            tasks().refused.emit(error)

        tasks().run(self, "load", read, self._take, failed=failed)

    def _take(self, analysis: "tuple[Corpus | None, Evidence | None]") -> None:
        self.corpus, self.evidence = analysis
        self.is_loaded = True
        if not self.corpus or self.speaker not in self.corpus.speakers:
            self.speaker = None
        self.loaded.emit()

    def analyse(self, *, afresh: bool = False) -> None:
        """Bring the analysis up to date, while the window stays in use. `afresh` overtakes one that is under way."""

        def finished(_: None) -> None:
            self.notice.emit("The analysis is up to date.")
            self.load()

        if afresh or not self.is_analysing():
            tasks().run(self, "analyse", self.project.analyze, finished, title="Analysing")

    def is_analysing(self) -> bool:
        return tasks().is_running(self, "analyse")

    def review_of(self, word: str) -> Review:
        """For a word in the lexicon's spelling, which spares the index of other spellings from being built."""
        return self.project.history.reviews.get(word, Review())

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
        tasks().stop_all()
        self.project.close()
