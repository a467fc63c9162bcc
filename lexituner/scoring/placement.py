"""Which pronunciation each instance of a word has, and where its phones lie."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Table
from lexituner.corpus.sounds import SoundNumbers
from lexituner.lexicon.entries import Phones
from lexituner.scoring.scored_alignment import ScoredAlignment, word_means


class Placement(NamedTuple):
    """A word's instances in ascending order, the place of each one's pronunciation among the word's, and its phones.

    Unless `realigned`, all is as the user's aligner had it.
    """

    instances: IntArray
    variants: IntArray
    phones: Table
    realigned: bool

    @property
    def owners(self) -> IntArray:
        """For each phone, the place of its instance in `instances`."""
        return np.searchsorted(self.instances, self.phones["instance"])

    def npost(self) -> FloatArray:
        """CM_npost of each instance: the mean over its phones."""
        return word_means(self.owners, self.phones["value"], len(self.instances))


class Placer:
    """`label_sounds` names the sound of each of the corpus's phone labels."""

    def __init__(self, scored: ScoredAlignment, numbers: SoundNumbers, label_sounds: list[str]) -> None:
        self._hearing, self._numbers, self._label_sounds = scored, numbers, label_sounds
        self._label_symbols = [numbers.phone_set.match(label) for label in scored.corpus.phone_labels]

    def as_aligned(self, instances: IntArray, pronunciations: Sequence[Phones]) -> Placement | None:
        """As the user's aligner chose, or None if it gave some instance phones that are none of these."""
        corpus, words = self._hearing.corpus, self._hearing.corpus.words[instances]
        labels = corpus.phones["label"]
        spans = zip(words["first"].tolist(), words["count"].tolist(), strict=True)
        strings = [tuple(labels[first : first + count].tolist()) for first, count in spans]
        sounds = [self._numbers.phone_set.sounds_of(phones) for phones in pronunciations]
        chosen = {}
        for string in set(strings):
            symbols = tuple(self._label_symbols[label] for label in string)
            unmarked = tuple(self._label_sounds[label] for label in string)
            if unmarked not in sounds:
                return None
            chosen[string] = pronunciations.index(symbols) if symbols in pronunciations else sounds.index(unmarked)
        variants = np.array([chosen[string] for string in strings], np.int64)
        return Placement(instances, variants, self._hearing.as_aligned(instances), realigned=False)

    def realigned(self, instances: IntArray, pronunciations: Sequence[Phones]) -> Placement:
        """Each instance takes the pronunciation with the best path, and the first of equals."""
        tried = [self._hearing.realigned(instances, self._numbers.of(phones)) for phones in pronunciations]
        variants = np.argmax([scores for _, scores in tried], axis=0)
        phones = np.concatenate([placed[variants == variant].reshape(-1) for variant, (placed, _) in enumerate(tried)])
        return Placement(instances, variants, phones[np.argsort(phones["instance"], kind="stable")], realigned=True)
