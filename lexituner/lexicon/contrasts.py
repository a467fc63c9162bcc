"""What a change to an entry must not do unattended, since the recordings are a poor witness to it."""

from collections.abc import Sequence
from itertools import pairwise

from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.phones import TONE_SOUND, PhoneSet
from lexituner.lexicon.speech_rules import VOWEL, classes_of

_LENGTH_SIGNS = str.maketrans("", "", "ːˑ:")


def harm_of(old: Phones, new: Phones, phone_set: PhoneSet, *, replaces: bool = True) -> str:
    """A sentence, or "" if the change keeps a vowel, and every contrast of length and tone."""
    vowels, was = classes_of(tuple(phone_set.sounds))[VOWEL], phone_set.sounds_of(old)
    if vowels.isdisjoint(phone_set.sounds_of(new)) and not vowels.isdisjoint(was):
        return "It would leave the word without a vowel."
    if not replaces:
        return ""
    if doublings(was) > doublings(phone_set.sounds_of(new)) and len(new) < len(old):
        return "It would lose a contrast of length."
    for before, after in align_phones(old, new):
        if before and after and before != after and _is_shortened(phone_set.sound(before), phone_set.sound(after)):
            return "It would lose a contrast of length."
    if _tones(new, phone_set) < _tones(old, phone_set) and _syllables(new, phone_set) >= _syllables(old, phone_set):
        return "It would lose a contrast of tone."
    return ""


def doublings(sounds: Sequence[object]) -> int:
    """How many sounds follow themselves."""
    return sum(first == second for first, second in pairwise(sounds))


def _is_shortened(old: str, new: str) -> bool:
    return old != new and (old.translate(_LENGTH_SIGNS) == new or old == new * 2)


def _tones(phones: Phones, phone_set: PhoneSet) -> int:
    return sum(phone_set.phoneme(phone) != phone_set.sound(phone) or phone == TONE_SOUND for phone in phones)


def _syllables(phones: Phones, phone_set: PhoneSet) -> int:
    return sum(sound in classes_of(tuple(phone_set.sounds))[VOWEL] for sound in phone_set.sounds_of(phones))
