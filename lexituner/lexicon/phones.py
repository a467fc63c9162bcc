"""The phone symbols of a lexicon, and the stress or tone marks that they carry."""

import difflib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain

from lexituner.errors import LexiTunerError
from lexituner.lexicon.alphabets import MARKED
from lexituner.lexicon.entries import Entry, Phones

_ARPABET_VOWELS = frozenset(
    ["AA", "AE", "AH", "AO", "AW", "AX", "AY", "EH", "ER", "EY", "IH", "IX", "IY", "OW", "OY", "UH", "UW"]
)
STRESS_SIGNS = re.compile("[ˈˌ]")
TONE_SOUND = "◌"
"""The sound of every tone that is written as a token of its own. Aligners give it the end of the syllable."""
SPLIT_OFF = "′"
"""Marks a new phone that was split off the one that it follows, and is scored as that one until it has been aligned."""
_TONE_LETTERS = re.compile("[˥˦˧˨˩]+ˀ?|[⁰¹²³⁴⁵⁶⁷⁸⁹]+(?:⁻[⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")
TONE_ACCENTS = re.compile("[\u0300\u0301\u0302\u0304\u030b\u030c\u030f\u1dc4-\u1dc9]")
_VOWEL_LETTERS = re.compile("[aeiouyvæøœɐɑɒɔəɘɛɜɤɨɪɯɵʉʊʌʏ]", re.IGNORECASE)
_TONE_NUMBER = re.compile(r"[_Tt]?\d+")
_LEAST_TONE_SHARE = 0.15
"""Numbers that stand alone are tones if they make up this share of all phones, which X-SAMPA's vowels never do."""


class PhoneSet:
    """Three views of a phone, from the finest:

    - a *symbol* is as the lexicon writes it (`AH0`, `ao3`);
    - a *phoneme* has no stress mark but keeps its tone (`AH`, `ao3`): words with the same phonemes are homophones;
    - a *sound* has neither (`AH`, `ao`): this is what the acoustic model tells apart.
    """

    def __init__(self, counts: Mapping[str, int], renamed: Mapping[str, str] | None = None) -> None:
        """`renamed` has the present name of each sound that other files may know by a former one."""
        self.counts, self.renamed = dict(counts), dict(renamed or {})
        self.symbols = sorted(self.counts)
        self._digits = _meaning_of_digits(self.symbols)
        self._accented = _accented_sounds(self.symbols)
        numbers = [count for symbol, count in self.counts.items() if _TONE_NUMBER.fullmatch(symbol)]
        self._has_tone_numbers = len(numbers) > 1 and sum(numbers) >= max(_LEAST_TONE_SHARE * sum(counts.values()), 20)
        self.phonemes = sorted({self.phoneme(symbol) for symbol in self.symbols})
        self._sounds = {symbol: self.sound(symbol) for symbol in self.symbols}
        self.sounds = sorted(set(self._sounds.values()))
        self._written: dict[str, list[str]] = defaultdict(list)
        for symbol in sorted(self.symbols, key=lambda symbol: -self.counts[symbol]):
            self._written[self.sound(symbol)].append(symbol)
        self._known = {_nfc(name): name for name in (*self.sounds, *self.phonemes, *self.symbols)}
        # Where case tells two phones apart, as in X-SAMPA, it is never folded.
        caseless = {key.lower(): name for key, name in self._known.items()}
        self._caseless = caseless if len(caseless) == len(self._known) else {}

    @classmethod
    def of(cls, entries: Iterable[Entry]) -> "PhoneSet":
        return cls(Counter(chain.from_iterable(entry.phones for entry in entries)))

    def with_new(self, counts: Mapping[str, int]) -> "PhoneSet":
        return PhoneSet({**self.counts, **counts}, self.renamed)

    @property
    def has_marks(self) -> bool:
        return self.symbols != self.sounds

    def phoneme(self, symbol: str) -> str:
        bare = STRESS_SIGNS.sub("", symbol) or symbol
        return _without_digits(bare) if self._digits == "stress" else bare

    def sound(self, symbol: str) -> str:
        bare = _TONE_LETTERS.sub("", self.phoneme(symbol))
        if not bare or (self._has_tone_numbers and _TONE_NUMBER.fullmatch(bare)):
            return TONE_SOUND
        if self._accented and (plain := _without_accents(bare)) in self._accented:
            bare = self._accented[plain]
        return _without_digits(bare) if self._digits else bare

    def mark(self, symbol: str) -> str:
        """What the symbol adds to its sound, such as `1`, `ˈ`, `˧˥` or a combining accent. It may be nothing."""
        if STRESS_SIGNS.fullmatch(symbol):
            return symbol
        signs = list(unicodedata.normalize("NFD", symbol))
        for sign in unicodedata.normalize("NFD", self.sound(symbol)):
            if sign in signs:
                signs.remove(sign)
        return "".join(signs)

    def differ_by_tone(self, first: Phones, second: Phones) -> bool:
        """Whether two pronunciations have the same sounds, and yet are not homophones."""
        same_sounds = len(first) == len(second) and self.sounds_of(first) == self.sounds_of(second)
        return same_sounds and list(map(self.phoneme, first)) != list(map(self.phoneme, second))

    def sounds_of(self, phones: Iterable[str]) -> Phones:
        return tuple([self._sounds.get(symbol) or self.sound(symbol) for symbol in phones])

    def symbols_for(self, sound: str) -> list[str]:
        """The ways in which the lexicon writes a sound, commonest first."""
        return self._written.get(sound, [])

    def match(self, label: str) -> str | None:
        """The symbol, phoneme or sound that another file's label or a typed phone stands for.

        Case, Unicode composition and marks that this lexicon does not use are allowed for.
        """
        label = _nfc(label)
        spellings = [label, self.phoneme(label), self.sound(label), _TONE_LETTERS.sub("", self.sound(label))]
        if _without_digits(label).upper() in _ARPABET_VOWELS:
            spellings.append(_without_digits(label))
        for spelling in spellings:
            if found := self._known.get(spelling) or self._caseless.get(spelling.lower()):
                return found
        return None

    def current(self, label: str) -> str:
        """The label, with its sound renamed if that has been."""
        sound = self.sound(label) if self.renamed else label
        return with_sound(label, sound, self.renamed[sound]) if sound in self.renamed else label

    def parse(self, text: str) -> Phones:
        """Typed phones, separated by spaces, as `match` reads them. A vowel may still lack its mark."""
        phones = []
        for label in text.split():
            if (phone := self.match(label)) is None:
                near = difflib.get_close_matches(label, self.symbols, 3, 0.5)
                hint = f"Did you mean {' or '.join(near)}?" if near else f"It has: {' '.join(self.sounds)}"
                raise LexiTunerError(f"The lexicon has no phone {label!r}.", f"Separate phones by spaces. {hint}")
            phones.append(phone)
        if not phones:
            raise LexiTunerError("The pronunciation has no phones.", "Give at least one phone.")
        return tuple(phones)


def with_sound(symbol: str, old: str, new: str) -> str:
    """The symbol with another sound under its marks."""
    if old in symbol:
        return symbol.replace(old, new, 1)
    return _nfc(unicodedata.normalize("NFD", symbol).replace(unicodedata.normalize("NFD", old), new, 1))


def _nfc(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _without_digits(symbol: str) -> str:
    numbered = MARKED.fullmatch(symbol)
    return numbered[1] if numbered else symbol


def _without_accents(symbol: str) -> str:
    return TONE_ACCENTS.sub("", unicodedata.normalize("NFD", symbol))


def _accented_sounds(symbols: list[str]) -> dict[str, str]:
    """The sounds on which accents mark tone, by their decomposed form, and as the lexicon would write them.

    An accent is a mark if at least three vowels are written both with it and in another way. So neither the `é` and `è`
    of French spelling nor the `ś` and `č` of Slavic are.
    """
    forms: dict[str, set[str]] = defaultdict(set)
    for symbol in symbols:
        forms[_without_accents(STRESS_SIGNS.sub("", symbol))].add(STRESS_SIGNS.sub("", symbol))
    accents = {
        plain: {accent for form in written for accent in TONE_ACCENTS.findall(unicodedata.normalize("NFD", form))}
        for plain, written in forms.items()
    }
    vowels = [plain for plain in forms if len(forms[plain]) > 1 and _VOWEL_LETTERS.search(plain)]
    marks = {accent for accent, count in Counter(a for plain in vowels for a in accents[plain]).items() if count >= 3}
    return {
        plain: next((form for form in sorted(written) if _nfc(form) == _nfc(plain)), _nfc(plain))
        for plain, written in forms.items()
        if plain and accents[plain] & marks
    }


def _meaning_of_digits(symbols: list[str]) -> str | None:
    """Whether closing digits mark "stress" or "tone", or are part of the phone, like X-SAMPA's `a6`."""
    endings: dict[str, set[str]] = defaultdict(set)
    for symbol in symbols:
        if numbered := MARKED.fullmatch(symbol):
            endings[numbered[1]].add(numbered[2])
    used = set().union(*endings.values())
    if endings and used <= set("012") and all(stem.upper() in _ARPABET_VOWELS for stem in endings):
        return "stress"
    if sum(len(digits) > 1 for digits in endings.values()) < 2:
        # Only the stressed vowels may be numbered, as in `a` and `a1`.
        return "stress" if used == {"1"} and len(endings.keys() & set(symbols)) >= 3 else None
    return "stress" if used <= set("012") and "0" in used else "tone"
