"""Finding a word of running text in a lexicon that may write it in another case or with other code points."""

import re
import unicodedata
from collections import Counter
from functools import cached_property

import regex

from lexituner.lexicon.tokens.lookalikes import skeleton

APOSTROPHES = "'’‘`´ʼʻ＇"
HYPHENS = "-‐‑־֊"
TSHEG = "\u0f0b"
"""The dot that ends each syllable in the Tibetan script. A lexicon may or may not write the last one of a word."""

# Soft hyphens, marks of direction, the Arabic script's stretching stroke, and the Armenian script's marks of
# intonation, which stand inside a word.
_UNSPOKEN = regex.compile("[\xad\u200e\u200f\u061c\u202a-\u202e\u2060\u2066-\u2069\ufeff\u0640\u055b\u055c\u055e]")
_JOINERS = regex.compile("[\u200c\u200d\ufe00-\ufe0f]")
_APOSTROPHE = regex.compile(f"[{APOSTROPHES}ꞌ]")
_HYPHEN = regex.compile(f"[{HYPHENS}]")
_RESPELT = re.compile(f"[{''.join(signs.pattern[1:-1] for signs in (_UNSPOKEN, _JOINERS, _APOSTROPHE))}\\{HYPHENS}]")
_GREEK_ACCENT = regex.compile(r"(?<=\p{Greek}\p{M}*)[\u0300\u0301\u0313\u0314\u0342]")
_SIGN = r"[^\p{L}\p{M}\s._-]"
_SAMPLE = 5000
_USUAL_SHARE, _USUAL_COUNT = 0.015, 5
"""A sign belongs to the alphabet if this share of the words has it, and this many. Possessives stay below that."""


def plain(text: str) -> str:
    """Text with one code point for each letter, apostrophe and hyphen, and with spaces for underscores."""
    if text.isascii():
        return text.replace("`", "'").replace("_", " ")
    if _RESPELT.search(text):
        text = _HYPHEN.sub("-", _APOSTROPHE.sub("'", _JOINERS.sub("", _UNSPOKEN.sub("", text))))
    return unicodedata.normalize("NFKC", text).replace("_", " ")


class Spellings:
    """The words of a lexicon, and the habits of spelling that they show.

    `initials`, `inner` and `finals` are the signs other than letters with which many of the words begin, go on and
    end: an apostrophe for a glottal stop, a colon for length, a digit for a tone. "0" stands for every digit.
    """

    def __init__(self, words: list[str]) -> None:
        self._exact = frozenset(words)
        # Reversed, so that of two words with one key the lexicon's first is kept.
        self._words = [word for word in reversed(words) if "\n" not in word]
        self._written = "\n".join(self._words)
        self._plain = plain(f"{self._written}\n").replace(f"{TSHEG}\n", "\n")
        sample = self._words[:: len(self._words) // _SAMPLE + 1]
        dotted = sum("ı" in word or "İ" in word for word in map(plain, sample))
        self._has_dotless_i = dotted > _USUAL_SHARE * len(sample)
        self._by_plain = self._index(self._plain)
        lowered = self.lower(self._plain)
        self.by_lower = self._by_plain if lowered == self._plain else self._index(lowered)
        self.initials = _usual(rf"^({_SIGN})\p{{L}}{{3}}", sample)
        self.finals = _usual(rf"(?:\p{{L}}\p{{M}}*){{4}}(')$|\p{{L}}\p{{M}}*(?!')({_SIGN})+$", sample)
        self.inner = _usual(rf"\p{{L}}\p{{M}}*({_SIGN})+\p{{L}}", sample)
        edged = sum("'" in (word[:1], word[-1:]) for word in map(plain, sample))
        self.has_letter_apostrophes = "'" in self.initials | self.finals or edged > max(len(sample) / 4, 1)
        cased = [word for word in sample if word.lower() != word.upper()]
        self._is_upper = sum(map(str.isupper, cased)) > 0.9 * len(cased)
        self._is_lower = sum(map(str.islower, cased)) > 0.9 * len(cased)
        text = "\n".join(sample)
        self._is_decomposed = unicodedata.is_normalized("NFD", text) and not unicodedata.is_normalized("NFC", text)
        self._apostrophe = next((sign for sign, _ in Counter(_APOSTROPHE.findall(text)).most_common(1)), None)

    def _index(self, keys: str) -> dict[str, str]:
        return dict(zip(keys.split("\n"), self._words, strict=False))

    @cached_property
    def _by_capitals(self) -> dict[str, str]:
        return self._index(_capitals(self._plain))

    @cached_property
    def _by_skeleton(self) -> dict[str, str | None]:
        """None where two entries would fit."""
        found: dict[str, str | None] = {}
        for key, word in zip(skeleton("\n".join(self.by_lower)).split("\n"), self.by_lower.values(), strict=False):
            found[key] = None if key in found else word
        return found

    def writes(self, sign: str) -> bool:
        """Whether any word has this very code point."""
        return sign in self._written

    def lower(self, text: str) -> str:
        """In an alphabet that has a dotless ı, that is the small letter of I."""
        return (text.replace("I", "ı") if self._has_dotless_i else text).replace("İ", "i").lower()

    def find(self, word: str) -> str | None:
        """The lexicon's spelling. The nearest comes first, since case may tell two words apart."""
        if word in self._exact:
            return word
        key = plain(word).removesuffix(TSHEG)
        found = self._by_plain.get(key)
        for lowered in (self.lower(key), key.lower()):
            found = found or self._by_plain.get(lowered) or self.by_lower.get(lowered)
        # Capitals lose distinctions, as between ß and ss, which two words in small letters must keep.
        if not found and (self._is_upper or key.isupper()):
            found = self._by_capitals.get(_capitals(key))
        if found or (key.isascii() and self._written.isascii()):
            return found
        return self._by_skeleton.get(skeleton(self.lower(key)))

    def restyled(self, word: str) -> str:
        """A word that the lexicon lacks, in the case, composition and apostrophe of those that it has."""
        word = unicodedata.normalize("NFC", _UNSPOKEN.sub("", word)).removesuffix(TSHEG)
        if self._is_lower:
            word = self.lower(word)
        elif self._is_upper:
            word = (word.replace("i", "İ") if self._has_dotless_i else word).upper()
        if usual := self._apostrophe:
            word = _APOSTROPHE.sub(lambda sign: sign[0] if self.writes(sign[0]) else usual, word)
        return unicodedata.normalize("NFD", word) if self._is_decomposed else word


def sign_of(character: str) -> str:
    """A character as `Spellings.initials` and its fellows list it."""
    sign = plain(character)
    return "0" if sign.isdigit() else sign


def _usual(pattern: str, words: list[str]) -> frozenset[str]:
    search = regex.compile(pattern).search
    found = (search(plain(word)) for word in words if not word.isalpha() or _APOSTROPHE.search(word))
    counts = Counter(sign_of(match[match.lastindex or 0]) for match in found if match)
    return frozenset(sign for sign, count in counts.items() if count >= max(_USUAL_COUNT, _USUAL_SHARE * len(words)))


def _capitals(text: str) -> str:
    """As a line in capitals has it: SS for ß, and the Greek script without its accents."""
    return text.upper() if text.isascii() else _GREEK_ACCENT.sub("", unicodedata.normalize("NFD", text.upper()))
