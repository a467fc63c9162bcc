"""The words that may come next, gathered while the reviewer looks at this one."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from PySide6.QtCore import QObject

from lexituner.analysis.snapshot import Snapshot
from lexituner.gui.session import Session
from lexituner.gui.tasks import tasks
from lexituner.lexicon.entries import Phones, fold
from lexituner.progress import Progress
from lexituner.review.word_evidence import (
    Candidate,
    Comparison,
    WordEvidence,
    compare_first,
    find_candidates,
    gather_evidence,
    weigh_risks,
    worth_showing,
)

if TYPE_CHECKING:
    from lexituner.confusion.risk import Risk

Key: TypeAlias = tuple[str, Phones | None]


class Gathered(NamedTuple):
    """`revision` is the session's at the time, and `comparison` is of the first instance and the first candidate."""

    revision: int
    word_evidence: WordEvidence
    candidates: list[Candidate]
    comparison: Comparison | None
    risks: "dict[Phones, Risk]"


class Neighbours(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._gathered: dict[Key, Gathered] = {}
        session.edited.connect(self._follow_edit)
        session.speaker_changed.connect(self._forget)
        session.loaded.connect(self._forget)
        session.amended.connect(self._forget)

    def find(self, word: str, phones: Phones | None) -> Gathered | None:
        """It outlasts an edit of one other word, as a decision makes. That outdates only its risks and its figures."""
        found = self._gathered.get((word, phones))
        return found if found and self._session.revision <= found.revision + 1 else None

    def gather(self, wanted: Iterable[Key]) -> None:
        """These, in this order, in the place of all others."""
        speaker, revision, keys = self._session.speaker, self._session.revision, list(wanted)
        self._gathered = {key: each for key, each in self._gathered.items() if key in keys}
        measure = self._session.measure
        key = next((key for key in keys if key not in self._gathered or self._gathered[key].revision != revision), None)
        if key is None:
            return

        def gather(snapshot: Snapshot, progress: Progress) -> Gathered:
            word_evidence = gather_evidence(snapshot, *key, None, speaker)
            candidates = find_candidates(snapshot, word_evidence)
            comparison = compare_first(snapshot, word_evidence, candidates, None, measure)
            risks = weigh_risks(snapshot, word_evidence, worth_showing(candidates), progress)
            return Gathered(revision, word_evidence, candidates, comparison, risks)

        def keep(gathered: Gathered) -> None:
            self._gathered[key] = gathered
            self.gather(keys)

        # Any trouble with a word is told when its turn comes.
        self._session.ask(self, "gather", gather, keep, failed=lambda _: None)

    def stop(self) -> None:
        tasks().cancel(self, "gather")

    def _forget(self) -> None:
        self.stop()
        self._gathered = {}

    def _follow_edit(self, words: set[str]) -> None:
        """A word may also take instances from one that differs from it in case."""
        self.stop()
        edited = set(map(fold, words))
        self._gathered = {key: each for key, each in self._gathered.items() if fold(key[0]) not in edited}
