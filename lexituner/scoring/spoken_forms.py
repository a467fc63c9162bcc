"""The strings of sounds to which a corpus's words were aligned, for finding the word that something sounds like."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from lexituner.corpus.segments import Segments


class SpokenForms:
    """`labels` has, for each string, the word labels that were aligned to it, with how often."""

    def __init__(self, segments: Segments) -> None:
        sounds, labels = segments.sounds.tolist(), defaultdict[tuple[int, ...], Counter[int]](Counter)
        for label, first, count in segments.corpus.words[["label", "first", "count"]].tolist():
            labels[tuple(sounds[first : first + count])][label] += 1
        self.labels = {string: labels[string] for string in sorted(labels) if string and min(string) > 0}
        self._strings = list(self.labels)
        self._texts = list(map(_as_text, self._strings))

    def nearest(self, sounds: Sequence[int], most: int) -> list[tuple[int, ...]]:
        """By edit distance, nearest first."""
        found = process.extract(_as_text(sounds), self._texts, scorer=Levenshtein.normalized_distance, limit=most)
        return [self._strings[place] for _, _, place in found]


def _as_text(sounds: Sequence[int]) -> str:
    return "".join(map(chr, sounds))
