"""Each letter is a phone."""

import unicodedata

import regex

from lexituner.lexicon.entries import Phones
from lexituner.spelling.spellers import SPELLERS, Speller, SpellerKind

_LETTER_OR_VOWEL_SIGN = regex.compile(r"[\p{L}\p{Mc}[\p{Mn}&&\p{Alphabetic}]][\p{M}--\p{Alphabetic}]*", regex.V1)


def letters_of(word: str) -> Phones:
    """An accent stays with its letter. An Indic vowel sign and each part of a Hangul block stand alone."""
    parted = unicodedata.normalize("NFD", word.lower())
    return tuple(unicodedata.normalize("NFC", letter) for letter in _LETTER_OR_VOWEL_SIGN.findall(parted))


_SPELLER = Speller("its letters", lambda words: list(map(letters_of, words)))
SPELLERS.register(SpellerKind("letters", "The letters themselves", lambda _: _SPELLER), order=2)
