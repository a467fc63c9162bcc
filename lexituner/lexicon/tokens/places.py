"""Where in a text each of its words is written."""

import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lexituner.lexicon.entries import fold
from lexituner.lexicon.tokens import Token
from lexituner.lexicon.tokens.readings import Reader


class Place(NamedTuple):
    """A token's label, and its characters `start:end`, which leave out the punctuation around it.

    The words that are read for a number or the like share its characters, and are not `is_written`.
    """

    label: str
    start: int
    end: int
    is_written: bool = True


def places_in(text: str, reader: Reader, heard: Sequence[str] = ()) -> list[Place]:
    """Of each spoken word, with the readings that were `heard`."""
    return [
        Place(word.label, *span, word is token)
        for token, span in located(text, reader)
        for word in reader.spoken(token, heard)
        if word.kind != "noise"
    ]


def located(text: str, reader: Reader) -> Iterator[tuple[Token, tuple[int, int]]]:
    """Tokens are found by their letters and digits, which the tokeniser keeps in order."""
    letters = [(letter, at) for at, sign in enumerate(text) for letter in _letters(sign)]
    written, reached, end = "".join(letter for letter, _ in letters), 0, 0
    for token in reader.written(text):
        own = _letters(token.label)
        if own and (first := written.find(own, reached)) >= 0:
            reached = first + len(own)
            start, end = letters[first][1], letters[reached - 1][1] + 1
            while end < len(text) and unicodedata.category(text[end])[0] == "M":
                end += 1
            start -= start > 0 and not token.label[0].isalnum() and fold(text[start - 1]) == fold(token.label[0])
            end += not token.label[-1].isalnum() and fold(text[end : end + 1]) == fold(token.label[-1])
        elif (start := text.find(token.label, end)) >= 0:
            end = start + len(token.label)
        else:
            start = end
        yield token, (start, end)


def _letters(text: str) -> str:
    return "".join(
        sign for sign in unicodedata.normalize("NFKD", text).casefold() if unicodedata.category(sign) in _KINDS
    )


_KINDS = frozenset(["Ll", "Lu", "Lt", "Lo", "Nd", "Nl", "No"])
