"""What a lexicon's marks are like, and so which other markings an entry could have."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lexituner.lexicon.marks import Marks

_ONCE_A_WORD = 0.8
"""A mark that stands exactly once in this share of the longer words is the primary stress, however it is written."""
_MOST_MELODIES = 24


@dataclass(frozen=True, eq=False)
class MarkSystem:
    """`melodies` counts the entries with each sequence of marks.

    In a system of stress or pitch accent a word has one `primary` mark. In a system of tones `primary` is None, and
    each syllable chooses for itself.
    """

    melodies: Counter[Marks]

    @classmethod
    def of(cls, markings: Iterable[Marks]) -> "MarkSystem":
        return cls(Counter(filter(any, markings)))

    @classmethod
    def restored(cls, stored: Any) -> "MarkSystem":
        return cls(Counter({tuple(marks): count for marks, count in stored}))

    def stored(self) -> list[tuple[Marks, int]]:
        return list(self.melodies.items())

    @cached_property
    def marks(self) -> list[str]:
        return sorted({mark for melody in self.melodies for mark in melody} | {""})

    @cached_property
    def primary(self) -> str | None:
        longer = {melody: count for melody, count in self.melodies.items() if len(melody) > 1}
        once = Counter[str]()
        for melody, count in longer.items():
            once.update({mark: count for mark in sorted(set(melody)) if mark and melody.count(mark) == 1})
        return next((m for m, count in once.most_common(1) if count >= _ONCE_A_WORD * sum(longer.values())), None)

    def can_judge(self, marks: Marks) -> bool:
        """Stress is relative, so it takes two syllables. An entry with no mark at all makes no claim about stress."""
        return bool(marks) if self.primary is None else len(marks) > 1 and self.primary in marks

    def other_markings(self, marks: Marks) -> list[Marks]:
        """Other markings of as many syllables: one tone changed, or else the stress moved or a common melody."""
        if self.primary is None:
            found = [(*marks[:i], mark, *marks[i + 1 :]) for i in range(len(marks)) for mark in self.marks]
        else:
            found = [*self._commonest.get(len(marks), [])]
            if self.primary in marks:
                at = marks.index(self.primary)
                for i, displaced in enumerate(marks):
                    found.append(
                        tuple(self.primary if j == i else displaced if j == at else m for j, m in enumerate(marks))
                    )
        return [other for other in dict.fromkeys(found) if other != marks]

    def gist(self, marks: Marks) -> frozenset[object]:
        """Two markings agree if they share an item of this: the tones, or the place of a primary stress.

        Dictionaries themselves disagree on secondary stress, and on whether a compound has two primary ones.
        """
        return frozenset([marks] if self.primary is None else (i for i, m in enumerate(marks) if m == self.primary))

    @cached_property
    def _commonest(self) -> dict[int, list[Marks]]:
        by_length: dict[int, list[Marks]] = {}
        for melody, _ in self.melodies.most_common():
            if self.primary in melody and len(found := by_length.setdefault(len(melody), [])) < _MOST_MELODIES:
                found.append(melody)
        return by_length
