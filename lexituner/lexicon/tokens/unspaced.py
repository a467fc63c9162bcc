"""Cutting text into a lexicon's words, for the scripts that put no spaces between them."""

import sys
from bisect import bisect_left
from functools import cache

import regex

from lexituner.lexicon.tokens.spellings import TSHEG, Spellings, plain

# Complex_Context is Unicode's class of the scripts of South-East Asia whose lines are broken by dictionary.
_LETTER = (
    r"[[\p{Line_Break=Complex_Context}\p{Han}\p{Hiragana}\p{Katakana}\p{Tibetan}\p{Yi}\p{Javanese}\p{Balinese}]"
    r"&&[\p{L}\p{Nl}]]"
)
UNSPACED = regex.compile(_LETTER, regex.V1)
# A cut never parts a grapheme cluster, nor what is written as a letter of its own but cannot begin or end a word.
_UNIT = regex.compile(
    rf"""
    [\p{{Tibetan}}&&\p{{L}}] [\p{{Tibetan}}&&[\p{{L}}\p{{M}}]]* {TSHEG}?
    | (?={_LETTER}) \p{{Logical_Order_Exception}}* \X       # A vowel that is written before its consonant.
      (?: (?<=[\u1039\u17d2\u1a60]) \p{{L}}                 # A consonant that is stacked under another.
        | [\u1000-\u1021] \u1037? \u103a                    # A consonant whose vowel is struck out.
        | [\p{{M}}\u0e30\u0e32\u0e45\u0eb0\u0eb2\p{{Line_Break=Conditional_Japanese_Starter}}--[ヵヶ]]
      )*
    | (?: (?!{_LETTER}) \X )+
    """,
    regex.V1 | regex.VERBOSE,
)
_UNKNOWN_COST = 1000
"""Of a unit that no word covers. A word costs 1."""


class Segmenter:
    """Maximal matching: the cut that leaves least text outside the lexicon, and then has the fewest words."""

    def __init__(self, spellings: Spellings) -> None:
        self._keys = sorted(spellings.by_lower)
        self._key_of = cache(lambda unit: spellings.lower(plain(unit)) or unit)
        self._beginnings = cache(self._beginnings_with)

    def _beginnings_with(self, first: str) -> dict[str, bool]:
        """Every beginning of the words that have this first character, and whether it is a whole word."""
        words = self._keys[bisect_left(self._keys, first) : bisect_left(self._keys, first + chr(sys.maxunicode))]
        beginnings = {word[:length]: False for word in words for length in range(1, len(word))}
        return beginnings | {word + end: True for word in words for end in ("", TSHEG)}

    def cut(self, text: str) -> list[str]:
        """Pieces that make up the text. A run that no word covers is one piece, and so is a run in another script."""
        units: list[str] = _UNIT.findall(text)
        keys = [*map(self._key_of, units), "\n"]
        # For each place, the least cost of the rest, and where its first word ends; 0 if no word begins there.
        costs, ends = [0] * len(keys), [0] * len(units)
        for start in reversed(range(len(units))):
            key, end = keys[start], start + 1
            least, beginnings = costs[end] + _UNKNOWN_COST, self._beginnings(key[:1])
            while key in beginnings:
                if beginnings[key] and costs[end] + 1 < least:
                    least, ends[start] = costs[end] + 1, end
                key += keys[end]
                end += 1
            costs[start] = least
        pieces: list[str] = []
        start, in_unknown = 0, False
        while start < len(units):
            end = ends[start] or start + 1
            is_unknown = not ends[start] and bool(UNSPACED.match(units[start]))
            pieces.append((pieces.pop() if is_unknown and in_unknown else "") + "".join(units[start:end]))
            start, in_unknown = end, is_unknown
        return pieces
