"""Cutting a word at its hyphens and clitics into parts as a lexicon writes them."""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import NamedTuple

import regex

from lexituner.lexicon.tokens.spellings import APOSTROPHES, HYPHENS

# The ʻokina is a letter wherever it stands.
_JOINT = regex.compile(f"(?<=\\w)([{HYPHENS}_{APOSTROPHES.replace('ʻ', '')}])(?=\\w)")
_MOST_PARTS = 12


class Part(NamedTuple):
    """`entry` is the lexicon's spelling, or None if it lacks the part."""

    text: str
    entry: str | None


class _Cut(NamedTuple):
    """The least is the best."""

    unknown_letters: int
    length: int
    signs_kept: int
    parts: list[Part]


def cut_compound(word: str, find: Callable[[str], str | None], *, has_clitics: bool) -> list[Part]:
    """The cut that leaves fewest letters unknown, and then has the fewest parts.

    A hyphen may fall away. An apostrophe must go with a part that the lexicon writes with it, or the `s` of `dog's`
    would be given the name of the letter. Without `has_clitics`, apostrophes are letters and never cut a word.
    """
    fields = _JOINT.split(word)
    joints, count = ["", *fields[1::2], ""], len(fields) // 2 + 1
    if not 1 < count <= _MOST_PARTS:
        return []

    @cache
    def best(start: int, is_joint_taken: bool) -> _Cut | None:
        """Of the word from the stretch `start` on. The sign before that may have gone with the part before it."""
        if start == count:
            return _Cut(0, 0, 0, [])
        is_apostrophe = start > 0 and joints[start] in APOSTROPHES
        if is_apostrophe and not has_clitics:
            return None
        leads = [""] if is_joint_taken else [joints[start]] if is_apostrophe else ["", joints[start]]
        cuts = []
        for end in range(start + 1, count + 1):
            text = "".join(fields[2 * start : 2 * end - 1])
            for lead, trail in product(leads, ("", joints[end])):
                entry = find(lead + text + trail)
                if (entry or not lead + trail) and (rest := best(end, bool(trail))):
                    unknown = rest.unknown_letters + (0 if entry else sum(map(str.isalnum, text)))
                    signs = rest.signs_kept + len(lead + trail)
                    cuts.append(_Cut(unknown, rest.length + 1, signs, [Part(text, entry), *rest.parts]))
        return min(cuts, key=lambda cut: cut[:3], default=None)

    whole = best(0, False)
    return whole.parts if whole else []
