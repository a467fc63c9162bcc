"""Where a consonant stands in the IPA's chart."""

import unicodedata
from collections.abc import Sequence
from functools import cache

import regex

from lexituner.lexicon.alphabets import alphabet_of, read_symbol, resource_rows

_PRENASALISED = "prenasalised"
_RAISED_NASALS = str.maketrans("ᵐᶬⁿᶯᶮᵑᶰ", "mɱnɳɲŋɴ")
_NO_PLACE = regex.compile("[[\\p{M}\\p{Lm}\\p{Sk}\\d:]--[\u032a\u0327]]", regex.V1)
"""Signs that leave a consonant in its cell. The dental one does not, and the cedilla is part of ç."""


def manners() -> list[str]:
    return [row[0] for row in _rows()[1:]]


def places() -> list[str]:
    return _rows()[0][1:]


def cells(sounds: Sequence[str]) -> dict[str, tuple[str, str]]:
    """The manner and place of those that have a cell. Pass the whole phone set, since the alphabet is told from it."""
    alphabet = alphabet_of(sounds)
    return {sound: cell for sound in sounds if (cell := _cell(read_symbol(sound, alphabet) or ""))}


def _cell(ipa: str) -> tuple[str, str] | None:
    letters, known = _NO_PLACE.sub("", unicodedata.normalize("NFD", ipa.translate(_RAISED_NASALS))), _known()
    for form in (letters, letters.replace("\u032a", ""), letters[:1] * (len(set(letters)) == 1)):
        if form in known:
            return known[form]
    first, rest = known.get(letters[:1]), _cell(letters[1:]) if len(letters) > 1 else None
    if not first or not rest:
        return None
    if rest[0] == "approximant" or letters[1:] == "h":
        return first
    return (_PRENASALISED, rest[1]) if first[0] == "nasal" else None


@cache
def _rows() -> list[list[str]]:
    return resource_rows("alphabets", "consonants")


@cache
def _known() -> dict[str, tuple[str, str]]:
    return {
        unicodedata.normalize("NFD", letters): (manner, place)
        for manner, *row in _rows()[1:]
        for place, cell in zip(places(), row, strict=True)
        for letters in cell.split()
    }
