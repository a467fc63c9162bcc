"""Letting the audio choose among the ways in which a token such as `1984` can be read."""

from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from lexituner.alignment.utterances import AlignedUtterance, Unaligned, Utterance, Word


def open_word(label: str, readings: Sequence[tuple[Word, ...]]) -> Word:
    """One word that has each reading as a variant."""
    return Word(label, tuple(map(_joined, readings)), True, tuple(readings))


def choices_in(utterance: Utterance, result: AlignedUtterance | Unaligned) -> list[int]:
    """For each word that has readings, the number of the one to which it was aligned."""
    found = dict(zip(result.places, result.words, strict=True)) if isinstance(result, AlignedUtterance) else {}
    choices = []
    for place, word in enumerate(utterance.words):
        if word.readings:
            phones = result.phones if isinstance(result, AlignedUtterance) and place in found else []
            said = [each.label for each in phones if found[place].start <= each.start < found[place].end]
            distances = [Levenshtein.distance(said, _joined(each)) * bool(said) for each in word.readings]
            choices.append(distances.index(min(distances)))
    return choices


def as_chosen(utterance: Utterance, choices: Sequence[int]) -> Utterance:
    chosen = iter(choices)
    read = (word.readings[next(chosen)] if word.readings else (word,) for word in utterance.words)
    return utterance._replace(words=[word for words in read for word in words]) if choices else utterance


def are_read(utterance: Utterance, choices: Sequence[int]) -> list[bool]:
    """For each word of `as_chosen`, whether it is part of a reading."""
    chosen = iter(choices)
    return [
        bool(word.readings)
        for word in utterance.words
        for _ in (word.readings[next(chosen)] if word.readings else [word])
    ]


def _joined(words: tuple[Word, ...]) -> tuple[str, ...]:
    return tuple(phone for word in words for phone in word.pronunciations[0])
