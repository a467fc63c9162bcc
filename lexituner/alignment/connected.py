"""Giving each running word the forms that the rules of connected speech allow between its neighbours."""

from collections.abc import Sequence
from functools import cache

from lexituner.alignment.utterances import Word
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.speech_rules import Speaking, SpeechRule


def in_context(
    words: Sequence[Word], said: list[list[list[int]]], rules: Sequence[SpeechRule], phone_set: PhoneSet
) -> tuple[list[Word], list[list[list[int]]]]:
    """`said` numbers the `words` of each utterance of each recording. Returns both anew, with the entries first.

    Where the pauses fall is not known yet, so each word is allowed one on either side.
    """
    speaking, numbers = Speaking(rules, tuple(phone_set.sounds)), dict[Word, int]()
    edges = [
        tuple(frozenset(["", *(phone_set.sound(phones[end]) for phones in word.pronunciations)]) for end in (0, -1))
        for word in words
    ]

    @cache
    def number(own: int, before: frozenset[str], after: frozenset[str]) -> int:
        if words[own].readings:
            return numbers.setdefault(words[own], len(numbers))
        forms: dict[Phones, object] = dict.fromkeys(words[own].pronunciations)
        for phones in words[own].pronunciations:
            for left, right in ((left, right) for left in sorted(before) for right in sorted(after)):
                forms |= speaking.forms(phones, left, right, phone_set.sounds_of(phones))
        return numbers.setdefault(words[own]._replace(pronunciations=tuple(filter(None, forms))), len(numbers))

    def numbered(utterance: list[int]) -> list[int]:
        pause = [frozenset([""])]
        befores, afters = (
            pause + [edges[each][1] for each in utterance],
            [edges[each][0] for each in utterance[1:]] + pause,
        )
        return list(map(number, utterance, befores, afters))

    spoken = [list(map(numbered, recording)) for recording in said]
    return list(numbers), spoken
