"""Rewrite rules over sounds, and which of them a pair of pronunciations shows."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.entries import Phones, fold
from lexituner.lexicon.stems import is_built_on

EDGE = "#"
STEM = 4
"""Words that share so many first letters may be related, and count as one case for a rule."""


@dataclass(frozen=True)
class Rewrite:
    """The sounds `old` become `new` between `left` and `right`.

    A context of None is any sound, and EDGE is the edge of the word. A rule that holds only where the sound is `spelt`
    with some letter cannot be applied to sounds alone.
    """

    old: Phones
    new: Phones
    left: str | None
    right: str | None
    spelt: str = ""

    def __str__(self) -> str:
        change = f"{' '.join(self.old) or '∅'} → {' '.join(self.new) or '∅'}"
        return f"{change} / {self.context}" if self.context else change

    @property
    def context(self) -> str:
        """Such as `a _` or `_ #`. It is empty if the rule holds everywhere."""
        if self.spelt:
            return f"spelt with {self.spelt}"
        return " ".join(filter(None, [self.left, "_", self.right])) if self.left or self.right else ""

    @cached_property
    def pattern(self) -> Phones:
        return (*filter(None, [self.left]), *self.old, *filter(None, [self.right]))

    def reversed(self) -> "Rewrite":
        return Rewrite(self.new, self.old, self.left, self.right)

    def sites(self, sounds: Phones) -> list[int]:
        """Where in a string of sounds `old` begins in its context, from the last place, without overlaps."""
        padded, pattern, free, found = (EDGE, *sounds, EDGE), self.pattern, len(sounds), []
        for start in reversed(range(len(padded) - len(pattern) + 1)):
            first = start - (self.left is None)
            if padded[start : start + len(pattern)] == pattern and 0 <= first <= free - len(self.old):
                found.append(free := first)
        return found

    def at(self, site: int, phones: Phones) -> Phones:
        return (*phones[:site], *self.new, *phones[site + len(self.old) :])

    def rewrite(self, phones: Phones, sounds: Phones) -> Phones:
        """Rewrite every match in `phones`. `sounds` is `phones` without stress and tone, which the new ones lack."""
        for site in self.sites(sounds):
            phones = self.at(site, phones)
        return phones


class SoundIndex:
    """Finds the strings of sounds in which a rule has something to rewrite."""

    def __init__(self, strings: Iterable[Phones]) -> None:
        self.strings = list(strings)
        self._with: dict[Phones, list[int]] = defaultdict(list)
        for place, sounds in enumerate(self.strings):
            padded = (EDGE, *sounds, EDGE)
            for key in {*zip(padded), *pairwise(padded)}:
                self._with[key].append(place)

    def matching(self, rule: Rewrite) -> list[int]:
        """The places of those strings, in ascending order."""
        pattern = rule.pattern
        if len(pattern) <= 2:
            return self._with.get(pattern, [])
        rarest = min((self._with.get(pair, []) for pair in pairwise(pattern)), key=len)
        return [place for place in rarest if rule.sites(self.strings[place])]


def rewrites_shown(changes: Iterable[tuple[str, Phones, Phones]]) -> dict[Rewrite, list[str]]:
    """From (word, old sounds, new sounds), every rule that one of its edits fits, and the words that show each.

    An edit fits the rule with both its neighbours, with either, and with none unless it only adds sounds.
    """
    cases: dict[tuple[Phones, Phones, str | None, str | None], dict[str, None]] = defaultdict(dict)
    for word, old, new in changes:
        for left, was, now, right in _edits(old, new):
            for before, after in [(left, right), (left, None), (None, right), (None, None)][: 4 if was else 3]:
                cases[was, now, before, after][word] = None
    return {Rewrite(*case): list(words) for case, words in cases.items()}


def unrelated(words: Collection[str]) -> int:
    """In how many ways the words begin, leaving out each one that is built on another of them."""
    return len({fold(word)[:STEM] for word in words if not any(is_built_on(word, other) for other in words)})


def _edits(old: Phones, new: Phones) -> Iterator[tuple[str, Phones, Phones, str]]:
    """Each run of changed sounds, between the unchanged ones on its two sides."""
    left, was, now = EDGE, list[str](), list[str]()
    for before, after in [*align_phones(old, new), (EDGE, EDGE)]:
        if before and before == after:
            if was or now:
                yield left, tuple(was), tuple(now), before
            left, was, now = before, [], []
        else:
            was += filter(None, [before])
            now += filter(None, [after])
