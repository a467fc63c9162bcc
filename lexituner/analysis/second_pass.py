"""Keeping the findings in step with the lexicon, by studying again just the words that change."""

import threading
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from lexituner.analysis.score_table import ScoreTable
from lexituner.analysis.word_scores import SpokenWord, WordScorer, WordScores
from lexituner.arrays import IntArray, Table
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.sounds import SoundNumbers
from lexituner.lexicon.entries import Phones
from lexituner.processes import map_in_processes
from lexituner.progress import Progress, cores
from lexituner.proposals.search import Proposer
from lexituner.scoring.placement import Placer
from lexituner.scoring.scored_alignment import ScoredAlignment

if TYPE_CHECKING:
    from lexituner.project.project import Project

_BATCH, _WARM_UP = 100, 10
_WORDS_PER_PROCESS = 800
"""Starting a process takes about as long as searching half as many words."""


class SecondPass:
    """`aside` gives each instance's place in `screening.REASONS`. With an empty ledger, this is the first pass too."""

    def __init__(
        self, project: "Project", scored: ScoredAlignment, label_sounds: list[str], aside: IntArray, table: ScoreTable
    ):
        self.scored, self.aside, self.usable = scored, aside, aside == 0
        self.numbers = SoundNumbers(scored.posteriors.sounds, project.phone_set)
        self.concordance = Concordance(scored.corpus, project.lexicon)
        self._project, self._table = project, table
        self._placer = Placer(scored, self.numbers, label_sounds)
        self._lock = threading.RLock()
        self._waiting = set(self.concordance.labels) | set(table.places)
        project.subscribe(self._notice, first=True)

    @cached_property
    def proposer(self) -> Proposer:
        return Proposer(self.scored, self.numbers, self._project.spelling)

    def table(self, progress: Progress | None = None) -> ScoreTable:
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
            return self._table

    def placed(self, instances: IntArray) -> Table:
        """The phones of these instances, given in ascending order, as they now stand."""
        table = self.table()
        said = table.said[instances]
        moved = table.realigned[said]
        parts = [self.scored.as_aligned(instances[~moved])]
        for place in np.unique(said[moved]).tolist():
            sounds = self.numbers.of(table.findings[place].phones)
            parts.append(self.scored.realigned(instances[said == place], sounds)[0].reshape(-1))
        phones = np.concatenate(parts)
        return phones[np.argsort(phones["instance"], kind="stable")] if len(parts) > 1 else phones

    def _notice(self, words: set[str]) -> None:
        self._waiting |= words

    def _revise(self, words: set[str], progress: Progress) -> None:
        lexicon, table = self._project.lexicon, self._table
        moved = self._respell() if any((word in lexicon) != (word in table.places) for word in words) else set()
        words |= moved
        spoken = {word: lexicon.pronunciations(word) if word in self.concordance.labels else [] for word in words}
        changed = sorted(word for word in words if spoken[word] != table.pronunciations(word) or word in moved)
        if changed:
            subjects = [self._subject(word, spoken[word]) for word in changed]
            self._table = table.revised(list(chain.from_iterable(self._rescored(subjects, progress))))

    def _respell(self) -> set[str]:
        """A word that comes or goes may take instances from one that differs from it in case, or leave them to it."""
        former, self.concordance = self.concordance.labels, Concordance(self.scored.corpus, self._project.lexicon)
        now = self.concordance.labels
        return {word for word in former.keys() | now.keys() if former.get(word) != now.get(word)}

    def _subject(self, word: str, pronunciations: list[Phones]) -> SpokenWord:
        first = self._project.history.first.get(word)
        edited = first is not None and {entry.phones for entry in first} != set(pronunciations)
        return SpokenWord(word, pronunciations, self.concordance.instances_of(word), edited)

    def _rescored(self, subjects: list[SpokenWord], progress: Progress) -> Iterator[list[WordScores]]:
        """The search is mostly Python, so threads would only get in each other's way."""
        scorer = WordScorer(self._placer, self.proposer, self.usable)
        batches = [subjects[start : start + _BATCH] for start in range(0, len(subjects), _BATCH)]
        processes = min(cores(), (len(subjects) - len(self.proposer.recalled)) // _WORDS_PER_PROCESS)
        if processes < 2:
            yield from map(scorer.score_each, progress.each(batches))
        else:
            # On a first run this compiles the kernels, which the others then find on disk.
            yield scorer.score_each(batches[0][:_WARM_UP])
            yield from map_in_processes(
                scorer.score_each, [batches[0][_WARM_UP:], *batches[1:]], progress, processes - 1, also_here=True
            )
