"""Keeping the findings in step with the lexicon, by studying again just the words that change."""

import threading
from collections import defaultdict
from functools import cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from lexituner.arrays import IntArray, Table
from lexituner.corpus.sounds import SoundNumbers
from lexituner.lexicon.entries import Phones, fold
from lexituner.progress import Progress
from lexituner.project.ledger import Ledger, Study
from lexituner.proposals.search import Proposer
from lexituner.scoring.hearing import Hearing
from lexituner.scoring.placement import Placement, Placer

if TYPE_CHECKING:
    from lexituner.project.project import Project

_BATCH = 50


class SecondPass:
    """`aside` gives each instance's place in `screening.REASONS`. With an empty ledger, this is the first pass too."""

    def __init__(self, project: "Project", hearing: Hearing, label_sounds: list[str], aside: IntArray, ledger: Ledger):
        self.hearing, self.aside, self.usable = hearing, aside, aside == 0
        self.numbers = SoundNumbers(hearing.posteriors.sounds, project.phone_set)
        self._project, self._ledger = project, ledger
        self._placer = Placer(hearing, self.numbers, label_sounds)
        self._lock = threading.RLock()
        self._labels: dict[str, list[int]] = {}
        self._spellings: list[str] = []
        self._spell()
        self._waiting = set(self._labels) | set(ledger.places)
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

    def words(self) -> list[str]:
        """Every word that is spoken, as the lexicon spells it if it has it."""
        return list(self._labels)

    def word_of(self, instance: int) -> str:
        return self._spellings[self.hearing.corpus.words["label"][instance]]

    def instances_of(self, word: str) -> IntArray:
        order, bounds = self._by_label
        labels = self._labels.get(word if word in self._project.lexicon else fold(word), [])
        found = [order[bounds[label] : bounds[label + 1]] for label in labels]
        return found[0] if len(found) == 1 else np.sort(np.concatenate([order[:0], *found]))

    def placed(self, instances: IntArray) -> Table:
        """The phones of these instances, given in ascending order, as they now stand."""
        ledger = self.ledger()
        said = ledger.said[instances]
        moved = np.array([*(finding.realigned for finding in ledger.findings), False])[said]
        parts = [self.hearing.as_aligned(instances[~moved])]
        for place in np.unique(said[moved]).tolist():
            sounds = self.numbers.of(ledger.findings[place].phones)
            parts.append(self.hearing.realigned(instances[said == place], sounds)[0].reshape(-1))
        phones = np.concatenate(parts)
        return phones[np.argsort(phones["instance"], kind="stable")] if len(parts) > 1 else phones

    def _notice(self, words: set[str]) -> None:
        self._waiting |= words

    def _revise(self, words: set[str], progress: Progress) -> None:
        lexicon, former = self._project.lexicon, self._labels
        # A word that comes or goes may take instances from one that differs from it in case, or leave them to it.
        self._spell()
        moved = {word for word in former.keys() | self._labels.keys() if former.get(word) != self._labels.get(word)}
        spoken = {word: lexicon.pronunciations(word) if word in self._labels else [] for word in words | moved}
        changed = sorted(word for word in spoken if spoken[word] != self._ledger.pronunciations(word) or word in moved)
        if changed:
            study = partial(self._study, self.proposer, spoken)
            batches = progress.map(study, [changed[start : start + _BATCH] for start in range(0, len(changed), _BATCH)])
            self._ledger = self._ledger.revised(list(chain.from_iterable(batches)))

    def _study(self, proposer: Proposer, spoken: dict[str, list[Phones]], words: list[str]) -> list[Study]:
        return [
            Study.of(proposer, word, spoken[word], self._place(word, spoken[word]), self.usable)
            if spoken[word]
            else Study.without_entry(word, self.instances_of(word))
            for word in words
        ]

    def _place(self, word: str, pronunciations: list[Phones]) -> Placement:
        """The user's own alignment stands until the word is edited, unless the lexicon does not agree with it."""
        instances, first = self.instances_of(word), self._project.history.first.get(word)
        unedited = first is None or {entry.phones for entry in first} == set(pronunciations)
        aligned = self._placer.as_aligned(instances, pronunciations) if unedited else None
        return aligned or self._placer.realigned(instances, pronunciations)

    def _spell(self) -> None:
        find = self._project.lexicon.find
        spellings = [find(label) or fold(label) for label in self.hearing.corpus.word_labels]
        labels = defaultdict(list)
        for label, word in enumerate(spellings):
            labels[word].append(label)
        self._spellings, self._labels = spellings, dict(labels)

    @cached_property
    def _by_label(self) -> tuple[IntArray, IntArray]:
        labels = self.hearing.corpus.words["label"]
        return np.argsort(labels, kind="stable"), np.concatenate([[0], np.cumsum(np.bincount(labels))])
