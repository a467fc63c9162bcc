"""A project's settings and its analysis, with the snapshot that follows its edits."""

import threading
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lexituner.analysis import absences
from lexituner.analysis.inputs import Inputs, Settings
from lexituner.errors import LexiTunerError, Problem
from lexituner.lexicon.edits import TRANSCRIPT
from lexituner.lexicon.speech_rules import switched
from lexituner.progress import Progress
from lexituner.project import inputs
from lexituner.project.journal import JOURNAL_FILE
from lexituner.project.settings import SETTINGS_FILE, read_settings
from lexituner.project.starting.sounding import SoundingEditor
from lexituner.review.search import LexiconSearch
from lexituner.store.digests import digest_of
from lexituner.store.disk import stamp

if TYPE_CHECKING:
    from lexituner.analysis.snapshot import Snapshot
    from lexituner.corpus.corpus import Corpus
    from lexituner.project.following import FollowingCollisions, FollowingEvidence

_REALIGNED = "realigned"
"""An empty result in the cache, whose key is `Inputs.realigned`."""
_SCORES = ("word-scores", "findings")
"""The last step of an analysis, as this release and earlier ones name it."""


class AnalysedEditor(SoundingEditor):
    """The analysis is loaded, and its libraries are imported, on first use."""

    def __init__(self, folder: Path, settings: Settings) -> None:
        super().__init__(folder, settings)
        self._settings_stamp = stamp(folder / SETTINGS_FILE)
        self._snapshot: Snapshot | None = None
        self._snapshot_lock = threading.Lock()

    def update_settings(self, **changes: Any) -> None:
        """Change fields of `Settings`, having checked any new file. The analysis may then be stale."""
        with self._writing() as words:
            self.settings = inputs.change_settings(self.folder, changes)
            self._settings_stamp = stamp(self.folder / SETTINGS_FILE)
            words |= self._catch_up()
        self._forget_analysis()

    def analyze(self, progress: Progress | None = None) -> None:
        """Compute what is out of date. Steps that were finished before an interruption are not done again."""
        from lexituner.analysis.results import analyse

        self.refresh()
        absences.check_present(self.settings)
        if excess := self._excess():
            raise excess
        try:
            self._sound_out(self._inputs(), progress := progress or Progress())
            analyse(self._inputs(), self.cache, progress)
        finally:
            self._forget_analysis()

    def realign(self, progress: Progress | None = None) -> None:
        """Align again with the lexicon as it stands, starting from the aligner that there is, and analyse that.

        A project with alignments of its own goes over to LexiTuner's aligner, and keeps their words as transcripts.
        If this is interrupted, `analyze` finishes it.
        """
        from lexituner.formats.audio import audio_files

        self.refresh()
        if self.settings.audio is None:
            raise LexiTunerError(
                "Aligning needs the audio.", "Add it with `lexituner set PROJECT --audio DIR`.", self.folder
            )
        absences.check_present(self.settings)
        if not self.settings.aligns:
            self.update_settings(aligner="trained")
        edits = self.edits
        changes, rules = [(each.word, each.after) for each in edits.unsaved()], switched(edits.flags, on=True)
        heard = self.cache.fingerprint(audio_files(self.settings.audio))
        asked = digest_of(edits.file.digest, heard, changes, *rules, *edits.values(TRANSCRIPT).items())
        with self.cache.build(_REALIGNED, asked):
            pass
        self.analyze(progress)

    def is_stale(self) -> bool:
        """Whether `analyze` has work to do, and the files to do it with. Edits alone make none."""
        from lexituner.analysis.step import runner_for

        return not self.moved() and (self._has_new_source() or runner_for(self._inputs(), self.cache).is_stale())

    @property
    def snapshot(self) -> "Snapshot":
        """The last analysis with the lexicon as it now stands. Hold one to get answers that agree with each other."""
        from lexituner.analysis.snapshot import Snapshot

        with self._snapshot_lock:
            held = self._snapshot
            if held is None or held.settings != self.settings:
                held = Snapshot.load(self._inputs(), self.cache)
            edits = self.edits
            self._snapshot = held if held.edits is edits else held.after(edits)
            return self._snapshot

    def restored_snapshot(self, progress: Progress | None = None) -> "Snapshot":
        """The snapshot, with lost scores made again."""
        if self.has_lost_scores():
            self.analyze(progress)
        return self.snapshot

    def has_lost_scores(self) -> bool:
        """Whether scores that the project once had are damaged, or another release's, and can be made again."""
        return not self.snapshot.is_scored and any(map(self.cache.ever_held, _SCORES)) and self.is_stale()

    @property
    def evidence(self) -> "FollowingEvidence | None":
        """None until analysed, and without audio or posteriors."""
        return self._following[0] if self.restored_snapshot().is_scored else None

    def require_evidence(self) -> "FollowingEvidence":
        """The evidence, or an error that says why there is none."""
        if (evidence := self.evidence) is None:
            raise absences.no_evidence_error(self.folder, self.settings)
        return evidence

    @property
    def collisions(self) -> "FollowingCollisions":
        self.restored_snapshot()
        return self._following[1]

    @property
    def corpus(self) -> "Corpus | None":
        return self.snapshot.corpus

    @cached_property
    def search(self) -> LexiconSearch:
        return LexiconSearch(lambda: self.edits)

    def moved(self) -> dict[str, Path]:
        """The settings whose file or folder is no longer there."""
        return absences.absent(self.settings)

    def problems(self, snapshot: "Snapshot | None" = None) -> list[Problem]:
        """All that is wrong with the project's files and does not stop the work, by this snapshot or the newest."""
        return [
            *self.warnings(),
            *self.original.problems,
            *self.sounding_problems(),
            *(snapshot or self.restored_snapshot()).problems(),
        ]

    def warnings(self) -> list[Problem]:
        """The problems that should be told on opening: damaged edits, conflicts, lost files, a lexicon too large."""
        large = [excess.as_problem("past a limit")] if (excess := self._excess()) else []
        return [*self.journal_warnings(), *absences.moved(self.settings), *large]

    def missing(self) -> list[str]:
        """What more input would add, a sentence each."""
        return absences.missing(self.settings)

    @cached_property
    def _following(self) -> "tuple[FollowingEvidence, FollowingCollisions]":
        from lexituner.project.following import FollowingCollisions, FollowingEvidence

        return FollowingEvidence(lambda: self.snapshot), FollowingCollisions(lambda: self.snapshot)

    def _excess(self) -> LexiTunerError | None:
        if (excess := self.original.excess) is None:
            return None
        remedy = f"{excess.remedy} Until that is saved, the project can be edited and exported, but not analysed."
        return LexiTunerError(excess.cause, remedy, excess.path, excess.line)

    def _inputs(self) -> Inputs:
        asked = self.cache.load(_REALIGNED, None) if self.settings.aligns else None
        own = self.folder / SETTINGS_FILE, self.folder / JOURNAL_FILE
        return Inputs(self.settings, self.edits, *own, asked.key if asked else None, self.sounded)

    def _forget_analysis(self) -> None:
        with self._snapshot_lock:
            self._snapshot = None

    def _catch_up(self) -> set[str]:
        if (now := stamp(self.folder / SETTINGS_FILE)) != self._settings_stamp:
            self.settings, self._settings_stamp = read_settings(self.folder), now
        return super()._catch_up()
