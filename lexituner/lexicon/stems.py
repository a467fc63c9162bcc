"""Guessing from the spelling alone which words share a stem, in any script and wherever in the word the stem lies."""

import unicodedata
from collections import defaultdict
from collections.abc import Container, Iterable
from functools import cache
from itertools import accumulate

from lexituner.lexicon.entries import fold

_SHORTEST_STEM, _LONG_BEGINNING = 3, 5
"""In letters of an alphabet. See `_size` for other scripts."""
_LONGEST_WORD = 40


class StemIndex:
    """The parts that the words of a vocabulary have in common.

    A part of a word may be its stem if it has three letters and is at least half of the word, or is a word itself and
    stands at the word's edge, or is a beginning of five letters or more. A part that more than `largest` words share
    is taken for an affix. The guess errs towards relating words: `walk` goes with `walked`, and also with `talk`.
    """

    def __init__(self, words: Iterable[str], largest: int) -> None:
        self._spellings = {word: _bare(word) for word in sorted(words)}
        self._whole, self._largest = set(self._spellings.values()), largest
        sharing = defaultdict(list)
        for word, spelling in self._spellings.items():
            for stem in _stems(spelling, self._whole):
                sharing[stem].append(word)
        self._sharing = {stem: words for stem, words in sharing.items() if len(words) <= largest}

    def groups(self) -> list[list[str]]:
        """Part the vocabulary into groups of at most `largest` words, joining first those with the likeliest stems."""
        group_of = {word: [word] for word in self._spellings}
        for stem in sorted((stem for stem, words in self._sharing.items() if len(words) > 1), key=self._rank):
            parts = {group_of[word][0]: group_of[word] for word in self._sharing[stem]}.values()
            if len(parts) > 1 and sum(map(len, parts)) <= self._largest:
                joined = [word for part in parts for word in part]
                group_of |= dict.fromkeys(joined, joined)
        return list({group[0]: group for group in group_of.values()}.values())

    def relatives(self, word: str) -> list[str]:
        """The vocabulary's words that share the likeliest stem of a word from outside it."""
        stems = _stems(_bare(word), self._whole) & self._sharing.keys()
        return self._sharing[min(stems, key=self._rank)] if stems else []

    def _rank(self, stem: str) -> tuple[bool, int, int, str]:
        """Whole words are the likeliest stems, then long parts, then rare ones."""
        return stem not in self._whole, -len(stem), len(self._sharing[stem]), stem


def is_built_on(word: str, stem: str) -> bool:
    """Whether `word` is the word `stem` with something before or after it."""
    word, stem = _bare(word), _bare(stem)
    at_edge = word != stem and (word.startswith(stem) or word.endswith(stem))
    return at_edge and sum(map(_size, stem)) >= _SHORTEST_STEM


def _stems(spelling: str, whole_words: Container[str]) -> set[str]:
    sizes, count = list(accumulate(map(_size, spelling), initial=0.0)), len(spelling)
    found = {spelling}
    for start in range(count):
        for end in range(start + 1, count + 1):
            size, part = sizes[end] - sizes[start], spelling[start:end]
            if size >= _SHORTEST_STEM and (
                2 * size >= sizes[-1]
                or (start == 0 and (size >= _LONG_BEGINNING or part in whole_words))
                # Many short words are endings too, as "ant" and "ten" are.
                or (end == count and size > _SHORTEST_STEM and part in whole_words)
            ):
                found.add(part)
    return found


def _bare(word: str) -> str:
    """The spelling without case and accents, which inflection often changes. Hangul is parted into its letters."""
    letters = unicodedata.normalize("NFD", fold(word))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))[:_LONGEST_WORD]


@cache
def _size(letter: str) -> float:
    """How many letters of an alphabet a character is worth. One ideograph can be a stem, and so can two syllables."""
    name = unicodedata.name(letter, "")
    if "IDEOGRAPH" in name:
        return 3.0
    return 1.5 if any(kind in name for kind in ("SYLLAB", "HIRAGANA", "KATAKANA")) else 1.0
