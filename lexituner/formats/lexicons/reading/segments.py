"""Cutting a transcription that is written without spaces, in IPA or X-SAMPA, into phones."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cache

from lexituner.lexicon.entries import Phones

_IPA_BOUNDARIES = ".‿|‖/[]"
_TIES = "\u035c\u0361\u200d"
_IPA_PAIRS = frozenset(["tʃ", "dʒ", "aɪ", "aʊ", "ɔɪ", "eɪ", "oʊ", "əʊ", "ɔʏ"])
_XSAMPA = re.compile(
    r"""["%]*+(?:tS|dZ|aI|aU|OI|eI|oU|@U|[^.\s"%/-])(?:[\\`:~=']|_[^\s.]\\?|-\\)*+""",
)


def split_ipa(text: str) -> Phones:
    """A phone is a letter with the stress mark before it and the diacritics, length and tone marks after it.

    Letters with a tie bar or a zero-width joiner stay together, as do the commonest affricates and diphthongs.
    Syllable dots are dropped.
    """
    phones: list[str] = []
    stress, is_open = "", False
    for sign in text:
        if sign.isspace() or sign in _IPA_BOUNDARIES:
            is_open = False
        elif sign in "ˈˌ'":
            stress, is_open = stress + sign, False
        elif is_open and (
            _is_modifier(sign) or phones[-1][-1] in _TIES or phones[-1].lstrip("ˈˌ'") + sign in _IPA_PAIRS
        ):
            phones[-1] += sign
        else:
            phones.append(stress + sign)
            stress, is_open = "", True
    return tuple(phones)


def split_xsampa(text: str) -> Phones:
    return tuple(_XSAMPA.findall(text))


class Inventory:
    """Cuts by longest match against known phones."""

    def __init__(self, phones: Iterable[str]) -> None:
        longest_first = sorted(phones, key=len, reverse=True)
        self._phone = re.compile("|".join([*map(re.escape, longest_first), r"\S"]))
        self._known = set(longest_first)

    def split(self, text: str) -> Phones | None:
        """None if the text holds anything else, but for signs that only part two phones."""
        phones = tuple(phone for phone in self._phone.findall(text) if phone in self._known or phone not in ".-")
        return phones if self._known.issuperset(phones) else None


def is_unspaced(transcriptions: Collection[str]) -> bool:
    """Whether these are whole words in IPA, as dictionaries print them, and not phones with spaces between."""
    pieces = [piece for text in transcriptions for piece in text.split()]
    if all(piece.isascii() for piece in pieces):
        return False
    return 2 * sum(len(split_ipa(piece)) > 2 for piece in pieces) > len(pieces)


@cache
def _is_modifier(sign: str) -> bool:
    """Whether a sign continues the letter's grapheme cluster, or marks length, tone, aspiration or the like."""
    import regex  # It is slow to import, and most lexicons have their phones apart already.

    return sign.isdigit() or bool(regex.fullmatch(r"\X|a[:\p{Lm}\p{Sk}]", "a" + sign))


_NUCLEI = "aeiouyæøœɐ-ɒɔɘ-ɞɤɨɪɯɵʉʊʌʏà-åè-ïò-öù-üāēīōūǎ-ǜě"
_SYLLABLE = re.compile(rf"[ˈˌ]?[^\W\d_ˈˌ{_NUCLEI}][^\s\d_]{{0,3}}?[{_NUCLEI}]")


def are_syllables(pieces: Sequence[str]) -> bool:
    """Whether most have a consonant and then a vowel, as no phone has."""
    return len(pieces) > 3 and sum(map(bool, map(_SYLLABLE.match, pieces))) > 0.7 * len(pieces)
