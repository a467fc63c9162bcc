"""Which pronunciation each instance of a word has, and where its phones lie."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Table
from lexituner.corpus.sounds import SoundNumbers
from lexituner.lexicon.entries import Phones
from lexituner.scoring.scored_alignment import ScoredAlignment, word_means

Barred: TypeAlias = tuple[tuple[int, int], ...]
"""Instances, each with a pronunciation that it cannot have, since that is another homograph's."""


class Placement(NamedTuple):
    """The alignment of all instances of one word.

    `instances` is in ascending order. `variants` gives each one's pronunciation, as a place in the word's list.
    `phones` has a row of `scored_alignment.PLACED` for each of their phones. Unless `realigned`, all is as the user's
    aligner had it.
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
        """(instances,) CM_npost in nats per frame: the mean over each instance's phones."""
        return word_means(self.owners, self.phones["value"], len(self.instances))


class Placer:
    """Makes placements, from the user's alignment or by aligning again.

    `label_sounds` names the sound of each of the corpus's phone labels.
    """

    def __init__(self, scored: ScoredAlignment, numbers: SoundNumbers, label_sounds: list[str]) -> None:
        self._scored, self._numbers, self._label_sounds = scored, numbers, label_sounds
        self._label_symbols = [numbers.phone_set.match(label) for label in scored.corpus.phone_labels]

    def as_aligned(self, instances: IntArray, pronunciations: Sequence[Phones]) -> Placement | None:
        """Keep the aligner's choices. Returns None if some instance's phones match none of the pronunciations."""
        corpus, words = self._scored.corpus, self._scored.corpus.words[instances]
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
        return Placement(instances, variants, self._scored.as_aligned(instances), realigned=False)

    def realigned(self, instances: IntArray, pronunciations: Sequence[Phones], barred: Barred = ()) -> Placement:
        """Give each instance the pronunciation with the best Viterbi path. A tie goes to the first."""
        tried = [self._scored.realigned(instances, self._numbers.of(phones)) for phones in pronunciations]
        scores = np.array([scores for _, scores in tried])
        for instance, variant in barred:
            scores[variant, instances.searchsorted(instance)] = -np.inf
        variants = scores.argmax(axis=0)
        phones = np.concatenate([placed[variants == variant].reshape(-1) for variant, (placed, _) in enumerate(tried)])
        return Placement(instances, variants, phones[np.argsort(phones["instance"], kind="stable")], realigned=True)
