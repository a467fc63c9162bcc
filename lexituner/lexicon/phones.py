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
_STRESS_SIGNS = re.compile("[ˈˌ]")
_TONE_LETTERS = re.compile("[˥˦˧˨˩]+ˀ?")


class PhoneSet:
    """Three views of a phone, from the finest:

    - a *symbol* is as the lexicon writes it (`AH0`, `ao3`);
    - a *phoneme* has no stress mark but keeps its tone (`AH`, `ao3`): words with the same phonemes are homophones;
    - a *sound* has neither (`AH`, `ao`): this is what the acoustic model tells apart.
    """

    def __init__(self, counts: Mapping[str, int]) -> None:
        self.counts = dict(counts)
        self.symbols = sorted(self.counts)
        self._digits = _meaning_of_digits(self.symbols)
        self.phonemes = sorted({self.phoneme(symbol) for symbol in self.symbols})
        self.sounds = sorted({self.sound(symbol) for symbol in self.symbols})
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

    @property
    def has_marks(self) -> bool:
        return self.symbols != self.sounds

    def phoneme(self, symbol: str) -> str:
        bare = _STRESS_SIGNS.sub("", symbol) or symbol
        return _without_digits(bare) if self._digits == "stress" else bare

    def sound(self, symbol: str) -> str:
        bare = _TONE_LETTERS.sub("", self.phoneme(symbol)) or symbol
        return _without_digits(bare) if self._digits else bare

    def sounds_of(self, phones: Iterable[str]) -> Phones:
        return tuple(self.sound(symbol) for symbol in phones)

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


def _nfc(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _without_digits(symbol: str) -> str:
    numbered = MARKED.fullmatch(symbol)
    return numbered[1] if numbered else symbol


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
        return None
    return "stress" if used <= set("012") and "0" in used else "tone"
