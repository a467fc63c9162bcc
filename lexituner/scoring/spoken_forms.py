"""The strings of sounds to which a corpus's words were aligned, for finding the word that something sounds like."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, kernel
from lexituner.corpus.segments import Segments

_LONGEST = 63
"""Sounds of a query that are compared: the bits of one number."""


class SpokenForms:
    def __init__(self, segments: Segments) -> None:
        text, words = "".join(map(chr, segments.sounds.clip(0).tolist())), segments.corpus.words
        spans = map(slice, words["first"].tolist(), (words["first"] + words["count"]).tolist())
        self._said, self._said_labels = list(map(text.__getitem__, spans)), words["label"]
        self._known = {said for said in set(self._said) if said and "\0" not in said}

    def __contains__(self, sounds: Sequence[int]) -> bool:
        return "".join(map(chr, sounds)) in self._known

    @cached_property
    def labels(self) -> dict[tuple[int, ...], dict[int, int]]:
        """For each string, the word labels that were aligned to it, with how often, the commonest first."""
        labels: dict[str, dict[int, int]] = {}
        for (said, label), count in Counter(zip(self._said, self._said_labels.tolist(), strict=True)).most_common():
            labels.setdefault(said, {})[label] = count
        return {tuple(map(ord, said)): labels[said] for said in sorted(self._known)}

    @cached_property
    def _strings(self) -> list[tuple[int, ...]]:
        return list(self.labels)

    @cached_property
    def _packed(self) -> Strings:
        return Strings.of(self._strings)

    def nearest(self, sounds: Sequence[int], most: int) -> list[tuple[int, ...]]:
        """By edit distance as a share of the longer string, nearest first."""
        if not self._strings:
            return []
        distances = _distances(np.array(sounds[:_LONGEST], np.int64), *self._packed)
        near = np.flatnonzero(distances <= np.partition(distances, last := min(most, len(distances)) - 1)[last])
        return [self._strings[place] for place in near[distances[near].argsort(kind="stable")[:most]].tolist()]


@kernel
def _distances(query: IntArray, items: IntArray, bounds: IntArray) -> FloatArray:
    """By Myers's bit vectors (1999). RapidFuzz does the same, but holds the interpreter lock."""
    found, places = np.ones(len(bounds) - 1), np.zeros(items.max() + 1, np.int64)
    for place, sound in enumerate(query):
        if 0 <= sound < len(places):
            places[sound] |= 1 << place
    for string in range(len(found) if len(query) else 0):
        rising, falling, distance = -1, 0, len(query)
        for at in range(bounds[string], bounds[string + 1]):
            same = places[items[at]]
            level = (((same & rising) + rising) ^ rising) | same | falling
            up, down = falling | ~(level | rising), rising & level
            distance += ((up >> (len(query) - 1)) & 1) - ((down >> (len(query) - 1)) & 1)
            up = (up << 1) | 1
            rising, falling = (down << 1) | ~(level | up), up & level
        found[string] = distance / max(len(query), bounds[string + 1] - bounds[string])
    return found
