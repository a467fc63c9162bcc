"""Keeping the findings in step with the lexicon, by studying again just the words that change."""

import threading
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from lexituner.arrays import IntArray, Table
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.sounds import SoundNumbers
from lexituner.lexicon.entries import Phones
from lexituner.processes import map_in_processes
from lexituner.progress import Progress, cores
from lexituner.project.ledger import Ledger
from lexituner.project.study import Examiner, Study, Subject
from lexituner.proposals.search import Proposer
from lexituner.scoring.hearing import Hearing
from lexituner.scoring.placement import Placer

if TYPE_CHECKING:
    from lexituner.project.project import Project

_BATCH, _WARM_UP = 100, 10
_WORDS_PER_PROCESS = 800
"""Starting a process takes about as long as searching half as many words."""


class SecondPass:
    """`aside` gives each instance's place in `screening.REASONS`. With an empty ledger, this is the first pass too."""

    def __init__(self, project: "Project", hearing: Hearing, label_sounds: list[str], aside: IntArray, ledger: Ledger):
        self.hearing, self.aside, self.usable = hearing, aside, aside == 0
        self.numbers = SoundNumbers(hearing.posteriors.sounds, project.phone_set)
        self.concordance = Concordance(hearing.corpus, project.lexicon)
        self._project, self._ledger = project, ledger
        self._placer = Placer(hearing, self.numbers, label_sounds)
        self._lock = threading.RLock()
        self._waiting = set(self.concordance.labels) | set(ledger.places)
        project.subscribe(self._notice, first=True)

    @cached_property
    def proposer(self) -> Proposer:
        return Proposer(self.hearing, self.numbers, self._project.spelling)

    def ledger(self, progress: Progress | None = None) -> Ledger:
        """The findings for the lexicon as it now stands."""
        with self._lock:
            while self._waiting:
                words = self._waiting.copy()
                self._waiting -= words
                try:
                    self._revise(words, progress or Progress())
                except BaseException:
                    self._waiting |= words
                    raise
            return self._ledger

    def placed(self, instances: IntArray) -> Table:
        """The phones of these instances, given in ascending order, as they now stand."""
        ledger = self.ledger()
        said = ledger.said[instances]
        moved = ledger.realigned[said]
        parts = [self.hearing.as_aligned(instances[~moved])]
        for place in np.unique(said[moved]).tolist():
            sounds = self.numbers.of(ledger.findings[place].phones)
            parts.append(self.hearing.realigned(instances[said == place], sounds)[0].reshape(-1))
        phones = np.concatenate(parts)
        return phones[np.argsort(phones["instance"], kind="stable")] if len(parts) > 1 else phones

    def _notice(self, words: set[str]) -> None:
        self._waiting |= words

    def _revise(self, words: set[str], progress: Progress) -> None:
        lexicon, ledger = self._project.lexicon, self._ledger
        moved = self._respell() if any((word in lexicon) != (word in ledger.places) for word in words) else set()
        words |= moved
        spoken = {word: lexicon.pronunciations(word) if word in self.concordance.labels else [] for word in words}
        changed = sorted(word for word in words if spoken[word] != ledger.pronunciations(word) or word in moved)
        if changed:
            subjects = [self._subject(word, spoken[word]) for word in changed]
            self._ledger = ledger.revised(list(chain.from_iterable(self._studies(subjects, progress))))

    def _respell(self) -> set[str]:
        """A word that comes or goes may take instances from one that differs from it in case, or leave them to it."""
        former, self.concordance = self.concordance.labels, Concordance(self.hearing.corpus, self._project.lexicon)
        now = self.concordance.labels
        return {word for word in former.keys() | now.keys() if former.get(word) != now.get(word)}

    def _subject(self, word: str, pronunciations: list[Phones]) -> Subject:
        first = self._project.history.first.get(word)
        edited = first is not None and {entry.phones for entry in first} != set(pronunciations)
        return Subject(word, pronunciations, self.concordance.instances_of(word), edited)

    def _studies(self, subjects: list[Subject], progress: Progress) -> Iterator[list[Study]]:
        """The search is mostly Python, so threads would only get in each other's way."""
        examiner = Examiner(self._placer, self.proposer, self.usable)
        batches = [subjects[start : start + _BATCH] for start in range(0, len(subjects), _BATCH)]
        processes = min(cores(), (len(subjects) - len(self.proposer.recalled)) // _WORDS_PER_PROCESS)
        if processes < 2:
            yield from map(examiner.study_each, progress.each(batches))
        else:
            # On a first run this compiles the kernels, which the others then find on disk.
            yield examiner.study_each(batches[0][:_WARM_UP])
            yield from map_in_processes(
                examiner.study_each, [batches[0][_WARM_UP:], *batches[1:]], progress, processes - 1, also_here=True
            )
