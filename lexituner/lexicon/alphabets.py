"""Telling which phonetic alphabet a lexicon is written in, and reading its symbols as IPA."""

import csv
import re
from collections.abc import Iterable
from functools import cache

from lexituner.bundled import bundled

MARKED = re.compile(r"(.*[^\d_])_?(\d+)")
"""A symbol's stem and its closing digits, which may mark stress or tone."""
_STRESS = {"1": "ˈ", "2": "ˌ"}
_MANDARIN_TONES = {"1": "˥", "2": "˧˥", "3": "˨˩˦", "4": "˥˩"}
_DIGRAPHS = {"ch": "tʃ", "sh": "ʃ", "zh": "ʒ", "ng": "ŋ", "ny": "ɲ"}
_NOT_SPEECH = frozenset(["sil", "sp", "spn", "nsn"])


def resource_rows(folder: str, name: str) -> list[list[str]]:
    """One of the tables that ship with the program, header first."""
    with (bundled("resources") / folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [row for row in csv.reader(file) if row]


def alphabet_of(symbols: Iterable[str]) -> str:
    """One of "arpabet", "pinyin", "x-sampa" and "ipa", or "letters" for plain ones that follow no known scheme."""
    spoken = [symbol for symbol in symbols if _is_speech(symbol)]
    stems = {_split(symbol)[0] for symbol in spoken}
    arpabet = {stem for stem in stems if stem.upper() in _table("arpabet")}
    if len(arpabet) >= 0.85 * len(stems) and any(len(stem) > 1 for stem in arpabet):
        return "arpabet"
    pinyin = {stem.lower() for stem in stems} & _table("pinyin").keys()
    if len(pinyin) >= 0.85 * len(stems) and len(pinyin & {"zh", "q", "x", "ao", "ang", "iao", "uo"}) > 1:
        return "pinyin"
    written = "".join(spoken)
    if not written.isascii():
        return "ipa"
    if re.search("[a-z]", written) and re.search(r"[A-Z@{}\\:?]", written):
        return "x-sampa"
    return "letters"


@cache
def read_symbol(symbol: str, alphabet: str) -> str | None:
    """The symbol in IPA, with its stress or tone, or None if it is unknown or not speech.

    Plain letters are guessed to sound as they do in IPA.
    """
    if not _is_speech(symbol):
        return None
    stem, digits = _split(symbol)
    if alphabet == "arpabet":
        ipa = _table(alphabet).get(symbol.upper()) or _table(alphabet).get(stem.upper())
        return ipa and _STRESS.get(digits, "") + ipa
    if alphabet == "pinyin":
        ipa = _table(alphabet).get(stem.lower())
        return ipa and ipa + _MANDARIN_TONES.get(digits, "")
    if alphabet == "x-sampa":
        table, pattern = _xsampa()
        pieces = pattern.findall(symbol)
        return "".join(table[piece] for piece in pieces) if "".join(pieces) == symbol else None
    return symbol if alphabet == "ipa" else _DIGRAPHS.get(stem.lower(), stem.lower())


@cache
def _is_speech(symbol: str) -> bool:
    return symbol.lower() not in _NOT_SPEECH and not (len(symbol) > 2 and symbol[0] + symbol[-1] in ("<>", "[]", "++"))


@cache
def _split(symbol: str) -> tuple[str, str]:
    marked = MARKED.fullmatch(symbol)
    return (marked[1], marked[2]) if marked else (symbol, "")


@cache
def _table(alphabet: str) -> dict[str, str]:
    return {row[0]: row[1] for row in resource_rows("alphabets", alphabet)[1:]}


@cache
def _xsampa() -> tuple[dict[str, str], re.Pattern[str]]:
    table = {row[1]: row[0] for row in reversed(resource_rows("panphon", "ipa-xsampa")[1:])}
    table |= {"h\\": "ɦ", "_j": "ʲ", "_~": "̃", "_=": "̩", "`": "˞", "_": "", "I\\": "ɨ", "U\\": "ʉ"}
    return table, re.compile("|".join(map(re.escape, sorted(table, key=len, reverse=True))))
