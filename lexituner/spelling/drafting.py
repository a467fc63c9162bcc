"""Help in writing a spelling table: its first rows, groups that may be one sound, and what it makes of the words."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import regex

from lexituner.lexicon.entries import Phones
from lexituner.lexicon.features import is_vowel
from lexituner.spelling.known.letters import letters_of
from lexituner.spelling.table import SILENT, Row, SpellingTable

_GROUPS, _LEAST_WORDS = 10, 5
_LEAST_BOUND = 0.2
"""Of the rarer letter's instances, the share that stand in the group."""


class Coverage(NamedTuple):
    """`examples` has the words that use each row, and `uncovered` those with each letter that no row covers.

    Both have the commonest first. `covered` counts the words that can be read.
    """

    examples: list[list[tuple[str, Phones]]]
    uncovered: dict[str, list[str]]
    covered: int


def first_table(words: Mapping[str, int]) -> SpellingTable:
    """Each letter stands for itself, and any other sign for nothing."""
    letters = sorted({letter for word in words for letter in letters_of(word)})
    table = SpellingTable([Row(letter, letter) for letter in letters])
    return SpellingTable([*table.rows, *(Row(sign, SILENT) for sign in coverage(table, words).uncovered)])


def coverage(table: SpellingTable, words: Mapping[str, int]) -> Coverage:
    examples, uncovered, covered = [list[tuple[str, Phones]]() for _ in table.rows], defaultdict(list), 0
    for word in sorted(words, key=lambda word: -words[word]):
        parse = table.parse(word)
        covered += bool(parse.phones)
        for row in set(parse.rows):
            examples[row].append((word, parse.phones))
        for letter in set(parse.uncovered):
            uncovered[letter].append(word)
    return Coverage(examples, dict(sorted(uncovered.items(), key=lambda item: (-len(item[1]), item[0]))), covered)


def likely_groups(table: SpellingTable, words: Mapping[str, int]) -> list[str]:
    """Neighbouring rows of one class, vowels or not, of which one is seldom seen without the other."""
    names = [row.letters for row in table.rows]
    vowels = is_vowel(
        [regex.sub(r"\p{M}", "", "".join(row.sound.split()[:1])).replace(SILENT, "ʔ") or "ʔ" for row in table.rows]
    )
    singles, pairs = Counter[int](), Counter[tuple[int, int]]()
    for word in words:
        parse = table.parse(word)
        singles.update(parse.rows)
        pairs.update(zip(parse.rows, parse.rows[1:], strict=False) if not parse.uncovered and "-" not in word else ())
    bound = {
        names[a] + names[b]: count * (1 + (a == b)) / min(singles[a], singles[b])
        for (a, b), count in pairs.items()
        if count >= _LEAST_WORDS and vowels[a] == vowels[b]
    }
    likely = [group for group in bound if bound[group] >= _LEAST_BOUND and group not in names]
    return sorted(likely, key=lambda group: -bound[group])[:_GROUPS]
