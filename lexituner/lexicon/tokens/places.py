"""Where in a text each of its words is written."""

import unicodedata
from typing import NamedTuple

from lexituner.lexicon.entries import fold
from lexituner.lexicon.tokens import Tokeniser


class Place(NamedTuple):
    """A token's label, and its characters `start:end`, which leave out the punctuation around it."""

    label: str
    start: int
    end: int


def places_in(text: str, tokeniser: Tokeniser) -> list[Place]:
    """Of each token but noise. They are found by their letters and digits, which the tokeniser keeps in order."""
    letters = [(letter, at) for at, sign in enumerate(text) for letter in _letters(sign)]
    written, reached, places = "".join(letter for letter, _ in letters), 0, []
    for token in tokeniser.tokens(text):
        own = _letters(token.label)
        if own and (first := written.find(own, reached)) >= 0:
            reached = first + len(own)
            start, end = letters[first][1], letters[reached - 1][1] + 1
            while end < len(text) and unicodedata.category(text[end])[0] == "M":
                end += 1
            start -= start > 0 and not token.label[0].isalnum() and fold(text[start - 1]) == fold(token.label[0])
            end += not token.label[-1].isalnum() and fold(text[end : end + 1]) == fold(token.label[-1])
            places += [Place(token.label, start, end)] * (token.kind != "noise")
    return places


def _letters(text: str) -> str:
    return "".join(
        sign for sign in unicodedata.normalize("NFKD", text).casefold() if unicodedata.category(sign) in _KINDS
    )


_KINDS = frozenset(["Ll", "Lu", "Lt", "Lo", "Nd", "Nl", "No"])
