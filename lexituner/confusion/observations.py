"""What a confusion model is trained on: spoken phones, each string beside what was recognised."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import partial
from itertools import product

import numpy as np
from rapidfuzz.distance import Levenshtein

from lexituner.arrays import IntArray, Strings
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.matching import match
from lexituner.confusion.phonemes import Coded, Phonemes
from lexituner.lexicon.entries import Lexicon, Phones

NO_INSTANCE = -1


@dataclass(frozen=True, eq=False)
class Observations:
    """Pairs of a spoken and a heard string of phoneme numbers.

    For each pair, `words` holds the spoken words, or "" if only phones are known. `instances` holds its instance in the
    corpus, or NO_INSTANCE.
    """

    spoken: Strings
    heard: Strings
    words: list[str]
    instances: IntArray

    @classmethod
    def of(cls, rows: Iterable[tuple[Coded, Coded, str, int]]) -> "Observations":
        rows = list(rows)
        spoken, heard = Strings.of([row[0] for row in rows]), Strings.of([row[1] for row in rows])
        return cls(spoken, heard, [row[2] for row in rows], np.array([row[3] for row in rows], np.int64))

    def __len__(self) -> int:
        return len(self.words)

    def __iter__(self) -> Iterator[tuple[Coded, Coded, str, int]]:
        return zip(self.spoken.unpacked(), self.heard.unpacked(), self.words, self.instances.tolist(), strict=True)

    def reversed(self) -> "Observations":
        return Observations(self.heard, self.spoken, self.words, self.instances)

    def errors(self) -> "Observations":
        return Observations.of(row for row in self if row[0] != row[1])


def with_entries(
    observations: Observations, entries: Mapping[str, Sequence[Phones]], phonemes: Phonemes
) -> Observations:
    """For each word of `entries`, the spoken side becomes the pronunciation that is nearest to what was heard."""
    known = {word: list(map(phonemes.encode, filter(phonemes.knows, each))) for word, each in entries.items()}
    return Observations.of(
        (min(known.get(word) or [spoken], key=partial(Levenshtein.distance, heard)), heard, word, instance)
        for spoken, heard, word, instance in observations
    )


def with_spoken_tones(observations: Observations, phonemes: Phonemes) -> Observations:
    """Give each heard phone the tone of the spoken phone with which it aligns.

    A phone loop does not tell tones apart, and that must not be learnt as a confusion of tones.
    """
    phone_set = phonemes.phone_set
    if phone_set.phonemes == phone_set.sounds:
        return observations
    sounds = ["", *phone_set.sounds_of(phonemes.names[1:])]
    tones = ["", *map(phonemes.phone_set.mark, phonemes.names[1:])]
    numbers = {both: number for number, both in enumerate(zip(sounds, tones, strict=True))}
    retoned = np.array([[numbers.get((sound, tone), own) for own, sound in enumerate(sounds)] for tone in tones])
    matches = match(feature_model(phonemes.names), observations.spoken, observations.heard)
    paired, items = matches.lengths > 0, observations.heard.items.copy()
    items[matches.starts[paired]] = retoned[matches.contexts[paired, 1], matches.outputs[paired]]
    heard = Strings(items, observations.heard.bounds)
    return Observations(observations.spoken, heard, observations.words, observations.instances)


def from_transcripts(
    lines: Sequence[tuple[Sequence[str], Sequence[str]]], lexicon: Lexicon, phonemes: Phonemes
) -> tuple[Observations, list[str]]:
    """Make observations from lines of reference and recognised tokens. Also returns the tokens that are unknown.

    Each side holds words, or phones. Words on both sides are matched up first, so that the model sees the edges of
    words as it does in use.
    """
    tokens = [[token for line in lines for token in line[side]] for side in (0, 1)]
    readings = [_readings(side, lexicon, phonemes) for side in tokens]
    are_words = [are for are, _ in readings]
    reference, recognised = (known for _, known in readings)
    rows = []
    for line in lines:
        for said, got in _matched_words(*line, lexicon) if all(are_words) else [line]:
            if said and all(reference[token] for token in said) and all(recognised[token] for token in got):
                pairs = product(_joined(said, reference), _joined(got, recognised))
                spoken, heard = min(pairs, key=lambda pair: (pair[0] != pair[1], len(set(pair[0]) ^ set(pair[1]))))
                rows.append((spoken, heard, " ".join(said) if are_words[0] else "", NO_INSTANCE))
    unknown = {token: None for _, known in readings for token, strings in known.items() if not strings}
    return Observations.of(rows), list(unknown)


def _readings(tokens: list[str], lexicon: Lexicon, phonemes: Phonemes) -> tuple[bool, dict[str, list[Coded]]]:
    """Whether the tokens are words, and the ways to say each."""
    distinct = dict.fromkeys(tokens)
    as_words = {
        token: [phonemes.encode(each) for each in lexicon.pronunciations(lexicon.find(token) or token)]
        for token in distinct
    }
    as_phones: dict[str, list[Coded]] = {
        token: [(number,)] if (number := phonemes.number(token)) else [] for token in distinct
    }
    are_words = sum(bool(as_words[token]) for token in tokens) > sum(bool(as_phones[token]) for token in tokens)
    return are_words, as_words if are_words else as_phones


def _matched_words(
    said: Sequence[str], got: Sequence[str], lexicon: Lexicon
) -> Iterator[tuple[Sequence[str], Sequence[str]]]:
    first, second = ([lexicon.find(token) or token for token in side] for side in (said, got))
    for kind, start, end, other_start, other_end in SequenceMatcher(None, first, second, autojunk=False).get_opcodes():
        if end - start == other_end - other_start:
            yield from (([a], [b]) for a, b in zip(said[start:end], got[other_start:other_end], strict=True))
        elif kind == "replace":
            yield said[start:end], got[other_start:other_end]


def _joined(tokens: Sequence[str], readings: dict[str, list[Coded]]) -> list[Coded]:
    if len(tokens) == 1:
        return readings[tokens[0]]
    return [tuple(phone for token in tokens for phone in readings[token][0])]
