"""Reading digits, symbols and abbreviations as words."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import islice, product
from typing import TypeAlias

import regex

from lexituner.lexicon.alphabets import resource_rows
from lexituner.lexicon.entries import Lexicon, fold
from lexituner.lexicon.tokens import Token, Tokeniser
from lexituner.lexicon.tokens.numbers import NUMBER, ordinals, spoken_forms

Reading: TypeAlias = tuple[Token, ...]
Expansions: TypeAlias = Mapping[str, Sequence[str]]
"""The texts that may be said for each token, by its `key_of`."""

_PIECE = regex.compile(rf"{NUMBER.pattern}|[\p{{L}}\p{{M}}']+|[^\s\p{{Pd}}_]")
_SPACED_NUMBER = regex.compile(r"(?<![\w.,:/])[1-9]\d{0,2}(?:[\xa0\u2009\u202f]\d{3}|(?: \d{3}){0,3} 0\d\d)+(?!\d)")
"""A plain space may part two numbers, unless a zero follows it."""
_MOST_READINGS, _MOST_PIECES, _LONGEST_ENDING = 12, 6, 3


def key_of(written: str) -> str:
    return fold(written.strip()).rstrip(".")


@cache
def usual_expansions(language: str | None) -> dict[str, list[str]]:
    own = regex.split("[-_]", (language or "").lower())[0]
    return {text: said.split("|") for tag, text, said in resource_rows("expansions", "usual")[1:] if tag == own}


class Reader:
    """The user's `expansions` come before the lexicon, and the language's usual ones after it."""

    def __init__(self, lexicon: Lexicon, language: str | None = None, expansions: Expansions | None = None) -> None:
        self._tokeniser, self._language, self._own = Tokeniser(lexicon), language, expansions or {}
        self._readings = cache(self._read)

    def written(self, text: str) -> list[Token]:
        """The tokens as they stand, but that the thousands of a number are joined."""
        if self._language:
            text = _SPACED_NUMBER.sub(lambda number: ",".join(number[0].split()), text)
        return self._tokeniser.tokens(text)

    def readings(self, token: Token) -> list[Reading]:
        """The ways to say it, the likeliest first. There are none for a plain word, or for what cannot be read."""
        return self._readings(token.label, token.kind) if self._language or self._own else []

    def spoken(self, token: Token, heard: Sequence[str] = ()) -> Reading:
        """The longest reading whose words stand in a row in `heard`, or else the likeliest, or else the token."""
        if not (readings := self.readings(token)):
            return (token,)
        row = f" {' '.join(map(fold, heard))} "
        found = [each for each in readings if f" {' '.join(fold(word.label) for word in each)} " in row]
        return max(found, key=len, default=readings[0])

    def _read(self, label: str, kind: str) -> list[Reading]:
        texts = self._own.get(key_of(label), ())
        if not texts and kind in ("missing", "unreadable"):
            texts = usual_expansions(self._language).get(key_of(label), ())
        if not texts and kind == "unreadable":
            texts = self._of_pieces(_PIECE.findall(label))
        found = [tuple(Token(word.label, word.kind) for word in self.written(text)) for text in texts]
        found = [each for each in dict.fromkeys(found) if each and all(w.kind in ("known", "missing") for w in each)]
        kept = sorted(found, key=lambda each: any(word.kind == "missing" for word in each))[:_MOST_READINGS]
        return [each for each in found if each in kept]

    def _of_pieces(self, pieces: list[str]) -> list[str]:
        if len(pieces) == 2 and pieces[1].isalpha() and len(pieces[1]) <= _LONGEST_ENDING:
            forms = ordinals(pieces[0], self._language)
            if ending := [form for form in forms if form.endswith(fold(pieces[1])) or pieces[1] in "ºª"]:
                return ending
        if len(pieces) > _MOST_PIECES or not all(ways := list(map(self._of_piece, pieces))):
            return []
        # A sign of money or a unit is said before its number in some languages, and after it in others.
        orders = [ways, ways[::-1]] if len(ways) == 2 else [ways]
        orders = orders if pieces[0][0].isalnum() else orders[::-1]
        return [" ".join(said) for order in orders for said in islice(product(*order), _MOST_READINGS // len(orders))]

    def _of_piece(self, piece: str) -> Sequence[str]:
        """A few letters beside a number are an ending or a unit, which an entry of that spelling would misread."""
        if found := self._own.get(key_of(piece)) or usual_expansions(self._language).get(key_of(piece)):
            return found
        if piece[0].isdecimal():
            return spoken_forms(piece, self._language)
        return [piece] if piece[0].isalpha() and len(piece) > _LONGEST_ENDING else []
