"""How alike two phones are, by the articulatory features of PanPhon (Mortensen et al., 2016)."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray
from lexituner.lexicon.alphabets import alphabet_of, read_symbol, resource_rows
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.phones import TONE_ACCENTS, PhoneSet

# What a difference in each feature adds to a distance. Manner outweighs place and voicing, as it does for listeners.
_WEIGHTS = {
    "syl": 0.22,
    "son": 0.18,
    "cons": 0.12,
    "cont": 0.16,
    "delrel": 0.08,
    "lat": 0.08,
    "nas": 0.16,
    "strid": 0.08,
    "voi": 0.15,
    "sg": 0.07,
    "cg": 0.07,
    "ant": 0.07,
    "cor": 0.09,
    "distr": 0.05,
    "lab": 0.06,
    "velaric": 0.2,
    "hi": 0.07,
    "lo": 0.11,
    "back": 0.08,
    "round": 0.07,
    "tense": 0.07,
    "long": 0.07,
}
_SIGN_WEIGHTS = np.outer([0.6, 0.4, 0.6, 0.4], list(_WEIGHTS.values())).ravel() / 2
"""The weight of each item of `_signs`. A phone's beginning counts for more than its end."""
# Tongue height, backness and rounding are all that tells vowels apart, so between vowels they count for more.
_BETWEEN_VOWELS = 1.6
_LEAST, _OTHER_TONE, _UNKNOWN = 0.06, 0.12, 0.7
_RESPELT = str.maketrans(
    {"g": "ɡ", "ɚ": "əɹ", "ɝ": "əɹ", "˞": "ɹ", ":": "ː", "ᵻ": "ɨ", "ʧ": "tʃ", "ʤ": "dʒ", "ʦ": "ts"}
)
_AFFRICATE = re.compile("([tʈ](?=[sʃɕʂɬ])|[dɖ](?=[zʒʑʐɮ])|p(?=f)|k(?=p)|ɡ(?=b))")
_TONE = re.compile(r"[˥˦˧˨˩]+ˀ?|[\d⁰¹²³⁴⁵⁶⁷⁸⁹]+")


def to_ipa(phones: Phones, phone_set: PhoneSet) -> str | None:
    """The pronunciation in IPA, or None if the lexicon's alphabet or one of the phones is unknown.

    A stress mark stands before its vowel, since lexicons do not say where syllables begin.
    """
    alphabet = _alphabet(tuple(phone_set.symbols))
    pieces = [read_symbol(phone, alphabet) for phone in phones]
    return None if alphabet == "letters" or None in pieces else "".join(filter(None, pieces))


def is_vowel(symbols: Sequence[str]) -> BoolArray:
    """Return (symbols,) flags for those that can carry a syllable.

    Pass the whole phone set, because the alphabet is told from it.
    """
    return np.array([_is_syllabic(ipa) for ipa in _read(symbols)], bool)


def is_stop(symbols: Sequence[str]) -> BoolArray:
    """As `is_vowel`, for plosives and affricates."""
    columns = [list(_WEIGHTS).index(name) for name in ("son", "cont")]
    return np.array([any((row[columns] < 0).all() for row in _segments(ipa)[-1:]) for ipa in _read(symbols)], bool)


def having(symbols: Sequence[str], feature: str) -> set[str]:
    """Those that begin with + for one of PanPhon's features. Pass the whole phone set."""
    column = list(_WEIGHTS).index(feature)
    return {symbol for symbol, ipa in zip(symbols, _read(symbols), strict=True) if _signs(ipa)[column]}


def distances(symbols: Sequence[str]) -> FloatArray:
    """Return symmetric (symbols, symbols) distances: weighted counts of the features in which two phones differ.

    They run from 0, for a symbol and itself, to 1. A phone is compared at its beginning and its end, which differ in a
    diphthong. An unknown symbol is equally far from all others. Pass the whole phone set, because the alphabet is told
    from it.
    """
    read = _read(symbols)
    known = np.array([bool(_segments(ipa)) for ipa in read], bool)
    signs = np.array([_signs(ipa) for ipa in read], bool).reshape(-1, len(_SIGN_WEIGHTS))
    only_first = (signs * _SIGN_WEIGHTS) @ ~signs.T
    # Rounding keeps equal distances equal, in whatever order they were summed.
    result = (only_first + only_first.T).round(9)
    vowels = is_vowel(symbols)
    result[np.outer(vowels, vowels)] *= _BETWEEN_VOWELS
    result[vowels[:, None] != vowels] += 0.1
    accents = [
        TONE_ACCENTS.findall(unicodedata.normalize("NFD", ipa)) * v
        for ipa, v in zip(read, vowels.tolist(), strict=True)
    ]
    tones = np.array(["".join(_TONE.findall(ipa) + more) for ipa, more in zip(read, accents, strict=True)], str)
    result += _OTHER_TONE * ((tones[:, None] != tones) & np.outer(tones != "", tones != ""))
    result = np.clip(result, _LEAST, 1.0)
    result[~np.outer(known, known)] = _UNKNOWN
    np.fill_diagonal(result, 0.0)
    return result


class Counterpart(NamedTuple):
    symbol: str
    distance: float


def counterparts(symbols: Sequence[str], others: Sequence[str], *, is_ipa: bool = False) -> dict[str, Counterpart]:
    """The nearest of `others` to each symbol. The two phone sets may be in different alphabets.

    The symbols are a whole phone set, unless they are known to be IPA.
    """
    read = list(symbols) if is_ipa else _read(symbols), _read(others)
    ours, theirs = ([unicodedata.normalize("NFD", ipa.translate(_RESPELT)) for ipa in each] for each in read)
    is_shared = sum(symbol in others for symbol in symbols) > len(symbols) / 2
    # The schwa keeps plain letters from being taken for another alphabet.
    apart = distances([*ours, *theirs, "ə"])[: len(ours), len(ours) : -1]
    found = {}
    for symbol, ipa, row in zip(symbols, ours, apart, strict=True):
        if symbol in others and (is_shared or ipa == theirs[others.index(symbol)]):
            found[symbol] = Counterpart(symbol, 0.0)
        elif ipa and ipa in theirs:
            found[symbol] = Counterpart(others[theirs.index(ipa)], 0.0)
        else:
            found[symbol] = Counterpart(others[int(row.argmin())], float(row.min()))
    return found


_alphabet = lru_cache(maxsize=8)(alphabet_of)


def _read(symbols: Sequence[str]) -> list[str]:
    alphabet = _alphabet(tuple(symbols))
    return [read_symbol(symbol, alphabet) or "" for symbol in symbols]


@cache
def _is_syllabic(ipa: str) -> bool:
    return any(row[list(_WEIGHTS).index("syl")] > 0 for row in _segments(ipa))


@cache
def _signs(ipa: str) -> BoolArray:
    """Which features are + at the beginning and at the end, and then which are −."""
    rows = _segments(ipa) or [np.zeros(len(_WEIGHTS))]
    ends = np.append(rows[0], rows[-1])
    return np.append(ends > 0, ends < 0)


@cache
def _feature_table() -> tuple[list[int], dict[str, list[str]]]:
    header, *rows = resource_rows("panphon", "ipa_all")
    return [header.index(name) for name in _WEIGHTS], {unicodedata.normalize("NFD", row[0]): row for row in rows}


@cache
def _segments(ipa: str) -> list[FloatArray]:
    """The features (−1, 0, 1) of each segment, longest match first. Marks that PanPhon lacks are passed over."""
    columns, table = _feature_table()
    text = _AFFRICATE.sub("\\1\u0361", unicodedata.normalize("NFD", _TONE.sub("", ipa).translate(_RESPELT)))
    found: list[FloatArray] = []
    while text:
        size = next((size for size in range(len(text), 0, -1) if text[:size] in table), 0)
        if size:
            values = np.array(["-0+".index(table[text[:size]][column]) - 1.0 for column in columns])
            # PanPhon calls the open vowels tense, which would part them from the lax ones that they merge with.
            if text[0] in "aæɑɒɐʌ":
                values[list(_WEIGHTS).index("tense")] = -1
            found.append(values)
        text = text[size or 1 :]
    return found
