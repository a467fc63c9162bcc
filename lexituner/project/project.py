"""The front of a project: its folder, its edits, and the snapshot of its analysis."""

import threading
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from lexituner.analysis import absences
from lexituner.analysis.inputs import Inputs, Settings
from lexituner.analysis.packed_lexicon import keep_packed
from lexituner.errors import LexiTunerError, Problem
from lexituner.export.guard import check_output, same_file
from lexituner.formats.files import write_atomically
from lexituner.lexicon.edits import Change, add_variant, remove_variant, replace_variant
from lexituner.lexicon.entries import Lexicon, Phones, fold
from lexituner.lexicon.respelling import Respelling
from lexituner.lexicon.speech_rules import switched
from lexituner.progress import Progress
from lexituner.project import inputs, problems
from lexituner.project.editor import Editor
from lexituner.project.journal import JOURNAL_FILE
from lexituner.project.settings import CACHE_FOLDER, SETTINGS_FILE, project_folder, read_settings
from lexituner.review.search import LexiconSearch
from lexituner.store.cache import Cache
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


class Project(Editor):
    """Use `create` or `open`. The analysis is loaded, and its libraries are imported, on first use."""

    def __init__(self, folder: Path, settings: Settings) -> None:
        super().__init__(folder, settings)
        self._settings_stamp = stamp(folder / SETTINGS_FILE)
        self._snapshot: Snapshot | None = None
        self._snapshot_lock = threading.Lock()

    @classmethod
    def create(cls, folder: str | PathLike[str], **settings: Any) -> Self:
        """Make a project from the fields of `Settings`. If an input is wrong, nothing is left on disk."""
        folder, chosen = project_folder(folder), Settings(**settings)
        inputs.check_new_folder(folder, chosen)
        inputs.check_inputs(chosen, list(settings))
        project = cls(folder, chosen)
        inputs.make_folder(folder, chosen)
        project.cache, project._settings_stamp = Cache(folder / CACHE_FOLDER), stamp(folder / SETTINGS_FILE)
        keep_packed(project.original, project.cache)
        return project

    @classmethod
    def open(cls, folder: str | PathLike[str]) -> Self:
        """Open a project by its folder or its project.toml. Nothing outside its cache is written."""
        path = project_folder(folder)
        return cls(path, read_settings(path))

    def close(self) -> None:
        """Let go of the mapped files. There is nothing to save: every edit is on disk already."""
        self._subscribers = []
        self._forget_analysis()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def update_settings(self, **changes: Any) -> None:
        """Change fields of `Settings`, having checked any new file. The analysis may then be stale."""
        with self._writing() as words:
            self.settings = inputs.change_settings(self.folder, changes)
            self._settings_stamp = stamp(self.folder / SETTINGS_FILE)
            words |= self._catch_up()
        self._forget_analysis()

    def accept(self, word: str, phones: str | Sequence[str], *, replace: str | Sequence[str] | None = None) -> Change:
        """Add a pronunciation, or put it in the place of `replace`. The word may be new to the lexicon."""
        self.refresh()
        word = self._headword(word)
        new = self.styled(word, phones)
        if replace is None:
            change, label = add_variant(self.lexicon, word, new), f"Add {word}: {' '.join(new)}"
        else:
            old = self.edits.pronunciation(word, replace)
            change = replace_variant(self.lexicon, word, old, new)
            label = f"Replace {word}: {' '.join(old)} → {' '.join(new)}"
        self.apply([change], label)
        return change

    def replace(self, word: str, *, old: str | Sequence[str], new: str | Sequence[str]) -> Change:
        return self.accept(word, new, replace=old)

    def delete(self, word: str, phones: str | Sequence[str]) -> Change:
        """Remove a pronunciation. With its last one, the word goes."""
        self.refresh()
        word = self._headword(word)
        old = self.edits.pronunciation(word, phones)
        change = remove_variant(self.lexicon, word, old)
        self.apply([change], f"Delete {word}: {' '.join(old)}")
        return change

    def styled(self, word: str, phones: str | Sequence[str]) -> Phones:
        """As `Snapshot.styled`, but the analysis is loaded only if marks must be filled in."""
        parsed = self.edits.parse(phones)
        return self.snapshot.styled(word, parsed) if self.edits.lacks_marks(word, parsed) else parsed

    def export(
        self,
        path: str | PathLike[str],
        to: str | None = None,
        *,
        probabilities: bool = False,
        changed: bool = False,
        respelling: Respelling | None = None,
    ) -> list[Problem]:
        """Write the lexicon as it stands, and return what the format could not hold.

        `probabilities` writes those estimated from the speech, without making them an edit. `changed` writes only the
        words that have been edited in this project.
        """
        self.refresh()
        path, lexicon = Path(path).expanduser(), self.lexicon.copy()
        if same_file(path, self.settings.lexicon):
            if probabilities or changed or respelling or to not in (None, self.original.format):
                cause = "This is the project's own lexicon, which is saved only as it stands and in its own format."
                raise LexiTunerError(cause, "Export to another file.", path)
            return self.save_lexicon()
        check_output(self._inputs(), path)
        if probabilities:
            from lexituner.review import tuning

            for change in tuning.probabilities(self.restored_snapshot()):
                lexicon.set_entries(change.word, change.after)
        if changed:
            lexicon = Lexicon(entry for change in self.changes() for entry in lexicon.entries(change.word))
            if not len(lexicon):
                raise LexiTunerError("No word has been edited yet.", "Export the whole lexicon.", self.folder)
        data, lost = self.original.exported(respelling.of(lexicon) if respelling else lexicon, path, to)
        write_atomically(path, data, backup=True)
        return lost

    def analyze(self, progress: Progress | None = None) -> None:
        """Compute what is out of date. Steps that were finished before an interruption are not done again."""
        from lexituner.analysis.results import analyse

        self.refresh()
        absences.check_present(self.settings)
        try:
            analyse(self._inputs(), self.cache, progress or Progress())
        finally:
            self._forget_analysis()

    def realign(self, progress: Progress | None = None) -> None:
        """Align again with the lexicon as it stands, starting from the aligner that there is, and analyse that.

        A project with alignments of its own goes over to LexiTuner's aligner, and keeps their words as transcripts.
        If this is interrupted, `analyze` finishes it.
        """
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
        with self.cache.build(_REALIGNED, digest_of(edits.file.digest, changes, *rules)):
            pass
        self.analyze(progress)

    def is_stale(self) -> bool:
        """Whether `analyze` has work to do, and the files to do it with. Edits alone make none."""
        from lexituner.analysis.step import runner_for

        return not self.moved() and runner_for(self._inputs(), self.cache).is_stale()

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
        return [*self.warnings(), *self.original.problems, *(snapshot or self.restored_snapshot()).problems()]

    def warnings(self) -> list[Problem]:
        """The problems that should be told on opening: damaged edits, conflicts and files that have gone."""
        conflicts = problems.conflicts(self.history, self.settings.lexicon)
        return [*self._journal.problems, *self._file_problems, *conflicts, *absences.moved(self.settings)]

    def missing(self) -> list[str]:
        """What more input would add, a sentence each."""
        return absences.missing(self.settings)

    @cached_property
    def _following(self) -> "tuple[FollowingEvidence, FollowingCollisions]":
        from lexituner.project.following import FollowingCollisions, FollowingEvidence

        return FollowingEvidence(lambda: self.snapshot), FollowingCollisions(lambda: self.snapshot)

    def _inputs(self) -> Inputs:
        asked = self.cache.load(_REALIGNED, None) if self.settings.aligns else None
        own = self.folder / SETTINGS_FILE, self.folder / JOURNAL_FILE
        return Inputs(self.settings, self.edits, *own, asked.key if asked else None)

    def _forget_analysis(self) -> None:
        with self._snapshot_lock:
            self._snapshot = None

    def _catch_up(self) -> set[str]:
        if (now := stamp(self.folder / SETTINGS_FILE)) != self._settings_stamp:
            self.settings, self._settings_stamp = read_settings(self.folder), now
        return super()._catch_up()

    def _headword(self, word: str) -> str:
        """The lexicon's spelling, or for a new word, the case in which the lexicon would write it."""
        given, word = word.strip(), self.spelling_of(word.strip())
        if word != given and len(alike := [each for each in self.lexicon.words() if fold(each) == fold(word)]) > 1:
            raise LexiTunerError(f"{given!r} may mean {' or '.join(map(repr, alike))}.", "Give the exact spelling.")
        if word in self.lexicon or word in self.history.entries:
            return word
        if not word or any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in word):
            raise LexiTunerError(f"{word!r} cannot be a word of a lexicon.", "Give a spelling on one line.")
        if not self.original.holds(word):
            cause = f"The lexicon's format, {self.original.format}, cannot hold the spelling {word!r}."
            raise LexiTunerError(cause, "Write _ for a space, and leave out variant numbers and comment signs.")
        # Markers such as <unk> and !SIL have their own case.
        letters = "".join(other for other in self.original.lexicon.words() if other[:1].isalpha())
        return word.upper() if letters.isupper() else word.lower() if letters.islower() else word
