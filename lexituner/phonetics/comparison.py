"""Where two sets of alignments of the same speech differ."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from lexituner.corpus.alignment import Alignment, Interval, Recording, shifted
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import fold
from lexituner.lexicon.phones import PhoneSet
from lexituner.wording import counted

CLOSE = 0.020
ALL = "(all)"


class Agreement(NamedTuple):
    """Over the starts and ends of a phone's paired instances. A `shift` is positive where the second set is later."""

    phone: str
    instances: int
    mean_ms: float
    median_ms: float
    within_20_ms: float
    start_shift_ms: float
    end_shift_ms: float


class Difference(NamedTuple):
    """A word, at the boundary on which the two differ most. Times count from the start of the first set's recording."""

    recording: str
    speaker: str
    word: str
    phone: str
    time: float
    other_time: float
    apart_ms: float
    instance: int


@dataclass(frozen=True, eq=False)
class Comparison:
    """`phones` begins with the figures for ALL. `places` has the worst first.

    `rows` has, for each recording of the first set that the second has too, its rows there.
    """

    first: Corpus
    second: Corpus
    rows: dict[int, list[int]]
    phones: list[Agreement]
    places: list[Difference]

    @classmethod
    def of(cls, first: Corpus, second: Corpus) -> "Comparison":
        groups, sounds = _same_speech(first, second), _Sounds(first, second)
        shifts, places = defaultdict[str, list[tuple[float, float]]](list), []
        for our_rows, their_rows in groups:
            for instance, other in _same_words(first, our_rows, second, their_rows):
                recording, word = first.recording_of(instance), first.word(instance)
                later = second.recording_of(other).offset - recording.offset
                pairs = sounds.paired(first.phones_of(instance), shifted(second.phones_of(other), later))
                for ours, theirs in pairs:
                    shifts[sounds.of[ours.label]].append((theirs.start - ours.start, theirs.end - ours.end))
                edges = [
                    (abs(there - here), ours.label, here, there)
                    for ours, theirs in pairs
                    for here, there in ((ours.start, theirs.start), (ours.end, theirs.end))
                ]
                if edges and (apart := round(1000 * (worst := max(edges))[0], 3)):
                    places.append(
                        Difference(recording.name, recording.speaker, word.label, *worst[1:], apart, instance)
                    )
        if not shifts:
            cause = f"The two have no {'word' if groups else 'recording'} in common."
            names = first.recordings[0].name, second.recordings[0].name
            raise LexiTunerError(
                cause, "Check that they are of the same speech. One has {} and the other {}.".format(*names)
            )
        phones = sorted((_agreement(phone, own) for phone, own in shifts.items()), key=lambda each: -each.mean_ms)
        whole = _agreement(ALL, [each for own in shifts.values() for each in own])
        rows = {row: their_rows for our_rows, their_rows in groups for row in our_rows}
        return cls(first, second, rows, [whole, *phones], sorted(places, key=lambda each: -each.apart_ms))

    @property
    def summary(self) -> str:
        whole = self.phones[0]
        return (
            f"{len(self.rows):,} of {counted(len(self.first.recordings), 'recording')} and {whole.instances:,} of "
            f"{counted(len(self.first.phones), 'phone')} are in both. Boundaries are {whole.mean_ms:.1f} ms apart "
            f"on average, and {whole.within_20_ms:.0%} within 20 ms."
        )

    def other(self, row: int) -> Alignment | None:
        """The second set's alignment of a recording of the first, on that one's clock."""
        if row not in self.rows:
            return None
        recording, words, phones = self.first.recordings[row], list[Interval](), list[Interval]()
        for part in map(self.second.alignment, self.rows[row]):
            words += shifted(part.words, part.recording.offset - recording.offset)
            phones += shifted(part.phones, part.recording.offset - recording.offset)
        inside = (
            [each for each in sorted(tier) if each.end > 0 and each.start < recording.duration]
            for tier in (words, phones)
        )
        return Alignment(recording, *inside)


class _Sounds:
    def __init__(self, *corpora: Corpus) -> None:
        sets = [PhoneSet(dict.fromkeys(corpus.phone_labels, 1)) for corpus in corpora]
        self.of = {label: own.sound(label) for own in sets[::-1] for label in own.symbols}

    def paired(self, ours: list[Interval], theirs: list[Interval]) -> list[tuple[Interval, Interval]]:
        """As many phones pair off in order, whatever their alphabets. Otherwise only the same sounds do."""
        if len(ours) == len(theirs):
            return list(zip(ours, theirs, strict=True))
        sides = ([self.of[each.label].lower() for each in side] for side in (ours, theirs))
        return [(ours[at], theirs[other]) for at, other in _equal_places(*sides)]


def _equal_places(ours: list[str], theirs: list[str]) -> Iterator[tuple[int, int]]:
    for block in Levenshtein.opcodes(ours, theirs).as_matching_blocks():
        yield from zip(range(block.a, block.a + block.size), range(block.b, block.b + block.size), strict=True)


def _same_words(first: Corpus, our_rows: list[int], second: Corpus, their_rows: list[int]) -> Iterator[tuple[int, int]]:
    def in_order(corpus: Corpus, rows: list[int]) -> tuple[list[int], list[str]]:
        said = [
            (corpus.recordings[row].offset, each, corpus.word(each))
            for row in rows
            for each in corpus.instances_in(row)
        ]
        said.sort(key=lambda each: each[0] + each[2].start)
        return [each for _, each, _ in said], [fold(word.label) for *_, word in said]

    (ours, our_words), (theirs, their_words) = in_order(first, our_rows), in_order(second, their_rows)
    return ((ours[at], theirs[other]) for at, other in _equal_places(our_words, their_words))


def _same_speech(first: Corpus, second: Corpus) -> list[tuple[list[int], list[int]]]:
    """The rows of each stretch of speech in both, by the first way of naming it that pairs the most."""

    def names(each: Recording) -> tuple[object, ...]:
        stem = each.audio.stem if each.audio else PurePosixPath(each.name).name
        return (each.name, each.speaker), each.name, (stem, each.speaker), stem

    best: list[tuple[list[int], list[int]]] = []
    for ours, theirs in zip(*(zip(*map(names, each.recordings), strict=True) for each in (first, second)), strict=True):
        rows = defaultdict[object, tuple[list[int], list[int]]](lambda: ([], []))
        for side, keys in enumerate((ours, theirs)):
            for row, key in enumerate(keys):
                rows[key][side].append(row)
        found = [own for own in rows.values() if all(own) and len({first.recordings[row].audio for row in own[0]}) == 1]
        best = max(best, found, key=lambda groups: sum(len(own) for own, _ in groups))
    return best


def _agreement(phone: str, shifts: list[tuple[float, float]]) -> Agreement:
    apart, means = 1000 * np.abs(shifts), 1000 * np.mean(shifts, axis=0)
    within = float((apart <= 1000 * CLOSE + 1e-3).mean())
    return Agreement(phone, len(shifts), float(apart.mean()), float(np.median(apart)), within, *means.tolist())
