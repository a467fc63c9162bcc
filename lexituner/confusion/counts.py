"""Counts of a recogniser's phone confusions: for the heat map, and as mappings in context (Levit et al., 2003)."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lexituner.arrays import IntArray
from lexituner.confusion.matching import match
from lexituner.confusion.model import TRIPHONE, ConfusionModel, context_keys
from lexituner.confusion.observations import Observations
from lexituner.confusion.phonemes import Phonemes
from lexituner.lexicon.comparison import Pair


class Example(NamedTuple):
    """One observation, with its spoken and heard phones aligned. `instance` is None if it is from a transcript."""

    word: str
    instance: int | None
    alignment: list[Pair]


class ContextMapping(NamedTuple):
    """The phone `given` yields `yielded` between `left` and `right`, where "" is no phone or the edge of the word.

    That happened `times` out of the `seen` times that the context occurred, in the numbered `observations`.
    `probability` is the model's.
    """

    given: str
    yielded: str
    left: str
    right: str
    probability: float
    times: int
    seen: int
    observations: IntArray

    @property
    def rule(self) -> str:
        return f"{self.given or '∅'} → {self.yielded or '∅'} / {self.left or '#'} _ {self.right or '#'}"


"""The name by which the window imports it."""


class ConfusionCounts:
    """Counts over the observations, as `model` aligns them. The model's outputs must be single phones or none."""

    def __init__(self, model: ConfusionModel, observations: Observations, phonemes: Phonemes) -> None:
        self.names = phonemes.names
        self._model, self._observations, self._phonemes = model, observations, phonemes
        self._matches = matches = match(model, observations.spoken, observations.heard)
        contexts, (places, inserted) = matches.contexts, matches.insertions()
        spoken = np.flatnonzero(contexts[:, 1])
        # An insertion is no phone between the phone at its position and the next.
        gaps = np.stack([contexts[:, 1], 0 * contexts[:, 1], contexts[:, 2]], axis=1)
        self._opportunities = np.concatenate([contexts[spoken], gaps])
        self._contexts = np.concatenate([contexts[spoken], gaps[places]])
        self._yielded = np.concatenate([matches.outputs[spoken], inserted])
        self._owners = matches.owners[np.concatenate([spoken, places])]

    @cached_property
    def counts(self) -> IntArray:
        """(spoken, heard) counts by phoneme number. Row 0 counts insertions, and column 0 deletions."""
        size = len(self.names)
        return np.bincount(self._contexts[:, 1] * size + self._yielded, minlength=size * size).reshape(size, size)

    def in_cell(self, spoken: int, heard: int) -> IntArray:
        """The numbers of the observations that are counted in one cell of `counts`."""
        return np.unique(self._owners[(self._contexts[:, 1] == spoken) & (self._yielded == heard)])

    def words(self, observations: IntArray, count: int = 3) -> list[str]:
        """The commonest words among these observations."""
        totals = Counter(self._observations.words[place] for place in observations)
        return [word for word, _ in totals.most_common(count) if word]

    def examples(self, observations: IntArray, limit: int = 0) -> list[Example]:
        """These observations with their alignments, ordered for variety. A `limit` of 0 gives all.

        One of each word comes first, from the commonest word on, and then a second one of each.
        """
        words, instances = self._observations.words, self._observations.instances
        totals, taken = Counter(words[place] for place in observations), Counter[str]()
        ranked = []
        for place in observations.tolist():
            taken[words[place]] += 1
            ranked.append((taken[words[place]], -totals[words[place]], place))
        return [
            Example(words[place], int(instances[place]) if instances[place] >= 0 else None, self._alignment(place))
            for *_, place in sorted(ranked)[: limit or None]
        ]

    def in_context(self, min_count: int = 3, min_words: int = 2) -> list[ContextMapping]:
        """The mappings that change something, the likeliest under the model first.

        Each was seen at least `min_count` times, in at least `min_words` words. One that is seen in a single word
        points to that word's entry rather than to the recogniser.
        """
        size = len(self.names)
        changed = np.flatnonzero(self._contexts[:, 1] != self._yielded)
        keys = context_keys(self._contexts[changed], TRIPHONE, size) * size + self._yielded[changed]
        order = keys.argsort(kind="stable")
        _, starts, counts = np.unique(keys[order], return_index=True, return_counts=True)
        starts, counts, events = starts[counts >= min_count], counts[counts >= min_count], changed[order]
        contexts, yielded = self._contexts[events[starts]], self._yielded[events[starts]]
        seen = Counter(context_keys(self._opportunities, TRIPHONE, size).tolist())
        emit = self._model.probabilities(contexts)[0]
        insert = self._model.probabilities(contexts[:, [1, 0, 2]])[1]
        mappings = []
        for row, key in enumerate(context_keys(contexts, TRIPHONE, size).tolist()):
            left, given, right, output = self._phonemes.decode([*contexts[row], yielded[row]])
            probability = float((emit if given else insert)[row, yielded[row]])
            owners = np.unique(self._owners[events[starts[row] : starts[row] + counts[row]]])
            words = {self._observations.words[owner] for owner in owners.tolist()}
            if len(words) >= min_words or words == {""}:
                mappings.append(
                    ContextMapping(given, output, left, right, probability, int(counts[row]), seen[key], owners)
                )
        return sorted(mappings, key=lambda mapping: -mapping.probability)

    def _alignment(self, place: int) -> list[Pair]:
        spoken, heard = (
            self._phonemes.decode(items[bounds[place] : bounds[place + 1]])
            for items, bounds in (self._observations.spoken, self._observations.heard)
        )
        return self._matches.aligned(place, spoken, heard)
