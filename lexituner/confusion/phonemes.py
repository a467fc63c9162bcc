"""A lexicon's phonemes as numbers."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from lexituner.arrays import Strings
from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.phones import PhoneSet

Coded: TypeAlias = tuple[int, ...]


class Phonemes:
    """Numbers the phonemes from 1. Number 0 is no phone: the edge of a word, or what a deleted phone becomes.

    `stand_ins` has, for each new phone, the sound whose number it shares until the models have learnt it.
    """

    def __init__(self, phone_set: PhoneSet, stand_ins: Mapping[str, str] | None = None) -> None:
        self.phone_set, self._stand_ins = phone_set, stand_ins or {}
        self.names = ["", *phone_set.phonemes]
        numbers = {name: number for number, name in enumerate(self.names) if number}
        # A sound that lacks its tone is taken with its commonest one.
        meant = {sound: phone_set.symbols_for(sound)[0] for sound in phone_set.sounds}
        meant |= {symbol: symbol for symbol in phone_set.symbols}
        self._numbers = {label: numbers[phone_set.phoneme(symbol)] for label, symbol in meant.items()} | numbers
        self._numbers |= {phone: self._numbers[sound] for phone, sound in self._stand_ins.items()}

    def have_same_new_phones(self, first: Phones, second: Phones) -> bool:
        """If not, two pronunciations with the same numbers are still no homophones."""
        return all(a == b for a, b in zip(first, second, strict=False) if a in self._stand_ins or b in self._stand_ins)

    def number(self, label: str) -> int:
        """The number of a label's phoneme, or 0 if it stands for none."""
        return self._numbers.get(label) or self._numbers.get(self.phone_set.match(label) or "", 0)

    def encode(self, phones: Sequence[str]) -> Coded:
        try:
            return tuple(map(self._numbers.__getitem__, phones))
        except KeyError:
            return tuple(self._numbers[phone] for phone in self.phone_set.parse(" ".join(phones)))

    def pack(self, pronunciations: Iterable[Sequence[str]]) -> Strings:
        return Strings.of([self.encode(phones) for phones in pronunciations])

    def decode(self, numbers: Iterable[int]) -> Phones:
        return tuple(self.names[number] for number in numbers)

    def knows(self, phones: Phones) -> bool:
        try:
            return bool(self.encode(phones))
        except LexiTunerError:
            return False
