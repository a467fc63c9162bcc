"""Designing a recogniser's vocabulary from words that the user lists."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from lexituner.arrays import FloatArray
from lexituner.confusion.alternatives import Alternative
from lexituner.confusion.finder import Finder
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.vocabulary import select, word_confusions
from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import Change, add_variant
from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.progress import Progress
from lexituner.wording import counted

MOST_CANDIDATES = 2000
_MOST_VARIANTS = 16


class Member(NamedTuple):
    """A chosen word, the chosen word that it is most often taken for, and the probability of that."""

    entry: Entry
    group: int
    rival: str | None
    confusion: float


class Vocabulary(NamedTuple):
    """`confusion` is the sum of the word confusion matrix over all pairs of its members."""

    members: list[Member]
    confusion: float


@dataclass(frozen=True, eq=False)
class Candidates:
    """Words or phrases, the groups in which each was listed, and their confusion matrix."""

    lexicon: Lexicon
    groups: dict[str, list[int]]
    matrix: FloatArray

    @classmethod
    def of(cls, finder: Finder, groups: Sequence[Sequence[str]], progress: Progress) -> "Candidates":
        lexicon, lines = _look_up(finder.index, groups)
        if not 1 < len(lexicon) <= MOST_CANDIDATES:
            remedy = f"List from 2 to {MOST_CANDIDATES:,}, on lines of their own or between commas."
            raise LexiTunerError(f"The number of candidate words is {len(lexicon):,}.", remedy)
        encode = finder.index.phonemes.encode
        words = [list(dict.fromkeys(map(encode, lexicon.pronunciations(word)))) for word in lexicon.words()]
        return cls(lexicon, lines, word_confusions(finder.model, words, progress))

    def confusions(self) -> Iterator[tuple[str, str, float]]:
        """The matrix by spoken word, recognised word and probability: the likeliest errors first, the diagonal last."""
        words = self.lexicon.words()
        for cell in np.argsort(2 * np.eye(len(words)) - self.matrix, axis=None, kind="stable").tolist():
            yield words[cell // len(words)], words[cell % len(words)], self.matrix.item(cell)

    def choose(self, size: int | None, *, worst: bool = False, count: int = 1) -> list[Vocabulary]:
        """The `count` best choices of `size` words, or with None of one word from each line of synonyms."""
        words = self.lexicon.words()
        if size is not None and not 0 < size <= len(words):
            raise LexiTunerError(f"{size} words cannot be chosen from {len(words)}.", "Choose fewer, or list more.")
        if size is None and (twice := [word for word in words if len(set(self.groups[word])) > 1]):
            raise LexiTunerError(f"{twice[0]!r} is in more than one group of synonyms.", "Keep it in one.")
        lines = [self.groups[word][0] for word in words]
        groups = np.array(lines) if size is None else None
        vocabularies = []
        for rows, confusion in select(self.matrix, size or len(set(lines)), groups=groups, worst=worst)[:count]:
            members = []
            for row in rows:
                rival = max((other for other in rows if other != row), key=self.matrix[row].item, default=None)
                nearest = (None, 0.0) if rival is None else (words[rival], self.matrix[row].item(rival))
                members.append(Member(self.lexicon.entries(words[row])[0], lines[row], *nearest))
            vocabularies.append(Vocabulary(members, confusion))
        return vocabularies


def restricted(finder: Finder, words: Sequence[str]) -> Finder:
    """A finder whose lexicon has only these words or phrases."""
    return replace(finder, index=LexiconIndex.of(_look_up(finder.index, [words])[0], finder.index.phonemes))


def adding_alternatives(lexicon: Lexicon, found: Sequence[Alternative]) -> tuple[list[Change], str]:
    """The changes that add them, and a label for that edit. Those of a phrase, which is no entry, are passed over."""
    scratch = Lexicon(entry for word in {each.word for each in found} for entry in lexicon.entries(word))
    for word, phones, *_ in found:
        if word in scratch:
            scratch.set_entries(word, add_variant(scratch, word, phones).after)
    changes = [Change(word, lexicon.entries(word), scratch.entries(word)) for word in sorted(scratch.words())]
    return changes, f"Add alternative transcriptions of {counted(len(changes), 'word')}"


def _look_up(index: LexiconIndex, groups: Sequence[Sequence[str]]) -> tuple[Lexicon, dict[str, list[int]]]:
    """The members with their pronunciations, and the groups of each, from 1. A phrase is said word by word."""

    def spelt(word: str) -> str:
        return word if index.pronunciations(word) else index.lexicon.find(word) or word

    lexicon, lacking = Lexicon(), []
    lines: dict[str, list[int]] = {}
    for number, group in enumerate(groups, 1):
        for member in group:
            words = [spelt(member)] if index.pronunciations(spelt(member)) else list(map(spelt, member.split()))
            lacking += [word for word in words if not index.pronunciations(word)]
            name, variants = " ".join(words), islice(product(*map(index.pronunciations, words)), _MOST_VARIANTS)
            lexicon.set_entries(name, [Entry(name, sum(parts, ())) for parts in variants])
            lines.setdefault(name, []).append(number)
    if lacking := list(dict.fromkeys(lacking)):
        cause = f"The lexicon lacks {', '.join(map(repr, lacking[:10]))}{' and more' * (len(lacking) > 10)}."
        raise LexiTunerError(cause, "Add what is missing, or leave it out of the list.")
    return lexicon, lines
