"""The strings of sounds to which a corpus's words were aligned, for finding the word that something sounds like."""

from collections import Counter
from collections.abc import Sequence

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from lexituner.corpus.segments import Segments


class SpokenForms:
    """`labels` has, for each string, the word labels that were aligned to it, with how often."""

    def __init__(self, segments: Segments) -> None:
        text, words = _as_text(segments.sounds.clip(0).tolist()), segments.corpus.words
        spans = map(slice, words["first"].tolist(), (words["first"] + words["count"]).tolist())
        labels: dict[str, dict[int, int]] = {}
        for (said, label), count in Counter(
            zip(map(text.__getitem__, spans), words["label"].tolist(), strict=True)
        ).items():
            labels.setdefault(said, {})[label] = count
        self._texts = sorted(said for said in labels if said and "\0" not in said)
        self.labels = {tuple(map(ord, said)): labels[said] for said in self._texts}
        self._strings = list(self.labels)

    def nearest(self, sounds: Sequence[int], most: int) -> list[tuple[int, ...]]:
        """By edit distance, nearest first."""
        found = process.extract(_as_text(sounds), self._texts, scorer=Levenshtein.normalized_distance, limit=most)
        return [self._strings[place] for _, _, place in found]


def _as_text(sounds: Sequence[int]) -> str:
    return "".join(map(chr, sounds))
