"""The alignments that stand from one analysis to the next, so that adding recordings moves no old boundary."""

import json
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexituner.alignment.utterances import AlignedUtterance, Unaligned
from lexituner.analysis.steps.aligning.utterances import Utterances
from lexituner.analysis.stored_corpus import corpus_of
from lexituner.arrays import IntArray
from lexituner.corpus.alignment import shifted
from lexituner.pipeline.step import Product
from lexituner.store.digests import digest_of

_MOST_REPRONOUNCED = 0.1
"""If more of their running words have other entries now, this is another lexicon, and nothing stands."""


class Outcome(NamedTuple):
    """Of one utterance. `choices` is as `choosing.choices_in` gives it."""

    result: AlignedUtterance | Unaligned
    choices: list[int]


class Standing:
    """`terms` is a digest of all whose change is a request to align everything again."""

    def __init__(self, utterances: Utterances, terms: str) -> None:
        self._utterances, self._terms, audio = utterances, terms, utterances.features.fingerprints
        self._keys = [
            digest_of(audio[row], start, each.end - each.start, [word.spelling for word in each.words])
            for (row, start), each in zip(utterances.places, utterances.spoken, strict=True)
        ]
        self._then: dict[int, list[int]] = {}

    def recalled(self, former: Product | None) -> dict[int, Outcome]:
        """By the utterances' numbers."""
        stored = json.loads(former.arrays["standing"].tobytes()) if former else {}
        if former is None or stored["terms"] != self._terms:
            return {}
        rows = {number: row for number, key in enumerate(self._keys) if (row := stored["rows"].get(key))}
        same = [a == b for number, row in rows.items() for a, b in zip(row[0], self._sums(number), strict=True)]
        if same.count(False) > _MOST_REPRONOUNCED * len(same):
            return {}
        corpus, found = corpus_of(former, self._utterances.inputs.settings), {}
        for number, (self._then[number], choices, first, places, *figures) in rows.items():
            own, start = range(first, first + len(places)), self._utterances.places[number].start
            words, phones = list(map(corpus.word, own)), [phone for each in own for phone in corpus.phones_of(each)]
            result = AlignedUtterance(shifted(words, -start), shifted(phones, -start), places, *figures)
            found[number] = Outcome(result, choices)
        return found

    def stored(self, outcomes: Sequence[Outcome]) -> IntArray:
        """For a corpus that has the words of these outcomes, in their order."""
        rows, first = {}, 0
        for number, (result, choices) in enumerate(outcomes):
            if isinstance(result, AlignedUtterance):
                rows[self._keys[number]] = self._then.get(number) or self._sums(number), choices, first, *result[2:]
                first += len(result.words)
        return np.frombuffer(json.dumps({"terms": self._terms, "rows": rows}).encode(), np.uint8)

    def _sums(self, number: int) -> list[int]:
        """A byte for each word's entries. Guesses change with every model of the spelling, and do not count."""
        words = self._utterances.spoken[number].words
        return [0 if word.guessed else zlib.crc32(ascii(word.pronunciations).encode()) % 256 for word in words]
