"""Spellings without their accents and tones, for a search that forgives them."""

import re
import unicodedata

MARKS = "[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u0591-\u05bd\u05bf-\u05c2"
MARKS += "\u064b-\u065f\u0670\u0e48-\u0e4b\u0ec8-\u0ecb˥-˩ˈˌː⁰¹²³⁴-⁹]"
"""A pattern that JavaScript reads alike. The vowel signs of Indic scripts are letters, and stay."""
LETTERS = dict(zip("ɛεɔωŋɲɓɗƙɨʉəǝøłđðħıʼ’‘ʻꞌ`´", "eeoonnbdkiueeolddhi'''''''", strict=True))
LETTERS |= {"ß": "ss", "æ": "ae", "œ": "oe", "ς": "σ"}
"""Those that a plain keyboard lacks, with what is typed for them."""
_MARKS, _LETTERS = re.compile(MARKS), str.maketrans(LETTERS)


def unaccented(text: str) -> str:
    return (
        text.lower()
        if text.isascii()
        else _MARKS.sub("", unicodedata.normalize("NFD", text.lower())).translate(_LETTERS)
    )
