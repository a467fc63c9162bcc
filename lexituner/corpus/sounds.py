"""Numbering the sounds that lexicon, alignments and posteriors each spell in their own way."""

from collections.abc import Iterable, Sequence

import numpy as np

from lexituner.arrays import IntArray
from lexituner.corpus.segments import NO_SOUND
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.features import distances
from lexituner.lexicon.phones import SPLIT_OFF, PhoneSet


def sounds_of_labels(labels: Sequence[str], phone_set: PhoneSet) -> list[str]:
    """The lexicon's sound for each of another file's phone labels. One that it lacks keeps its own name."""
    labels = list(map(phone_set.current, labels))
    theirs = PhoneSet(dict.fromkeys(labels, 1))
    matches = [phone_set.match(label) or phone_set.match(theirs.sound(label)) for label in labels]
    return [phone_set.sound(match) if match else theirs.sound(own) for match, own in zip(matches, labels, strict=True)]


def numbers_of(names: Iterable[str], sounds: Sequence[str]) -> IntArray:
    """The place of each name among `sounds`, or NO_SOUND."""
    places = {sound: number for number, sound in enumerate(sounds)}
    return np.array([places.get(name, NO_SOUND) for name in names], np.int32)


class SoundNumbers:
    """Turns a lexicon's phones into the posteriors' sound numbers, and back."""

    def __init__(self, sounds: list[str], phone_set: PhoneSet) -> None:
        self.sounds, self.phone_set = sounds, phone_set
        self._numbers = {sound: number for number, sound in enumerate(sounds)}

    def of(self, phones: Iterable[str]) -> tuple[int, ...]:
        """The phones' sound numbers. A sound that the posteriors lack gets the most similar one by its features."""
        return tuple(self._numbers.get(phone) or self._look_up(phone) for phone in phones)

    def named(self, numbers: Iterable[int]) -> Phones:
        return tuple(self.sounds[number] for number in numbers)

    def _look_up(self, phone: str) -> int:
        sound = self.phone_set.sound(phone)
        number = self._numbers.get(sound) or self._numbers.get(sound.replace(SPLIT_OFF, ""))
        former = (self._numbers.get(old, 0) for old, new in self.phone_set.renamed.items() if new == sound)
        number = number or max(former, default=0) or 1 + int(distances([*self.sounds[1:], sound])[-1, :-1].argmin())
        self._numbers[phone] = number
        return number
