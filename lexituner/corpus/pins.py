"""Boundaries that a person has placed. Each is found again by its word and its time, however that was aligned."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.corpus.corpus import phones_by_word
from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import Phones, fold

SHORTEST = 0.005
"""Seconds that a phone keeps when a boundary is moved into it."""
SAME_TIME = 0.0006
_FURTHEST = 1.0
"""Seconds by which a word may move and keep its pins."""


class Pin(NamedTuple):
    """The boundary before phone `position` of a `word` that had these `phones`, and this `middle`, is at `time`."""

    subject: str
    word: str
    phones: Phones
    position: int
    middle: float
    time: float

    @property
    def value(self) -> str:
        return json.dumps([self.time, self.position, self.middle, *self.phones], ensure_ascii=False)

    def place_among(self, phones: Phones) -> int | None:
        """Its position in what may now be another pronunciation, unless the phones on both sides have changed."""
        if self.position in (0, len(self.phones)):
            return len(phones) * bool(self.position)
        for step in Levenshtein.opcodes(self.phones, phones):
            is_kept = step.tag == "equal" or (step.tag == "replace" and step.src_start < self.position < step.src_end)
            if is_kept and step.src_start <= self.position <= step.src_end:
                place = self.position + step.dest_start - step.src_start
                return place if 0 < place < len(phones) else None
        return self.position if len(phones) == len(self.phones) else None


def pins_by_recording(values: Mapping[str, str]) -> dict[tuple[str, str], list[Pin]]:
    """From the values of the amendments, by each recording's name and speaker."""
    found = defaultdict(list)
    for subject, value in values.items():
        try:
            name, speaker, word, *_ = subject.split("\t")
            time, position, middle, *phones = json.loads(value)
            found[name, speaker].append(Pin(subject, word, tuple(phones), int(position), float(middle), float(time)))
        except (ValueError, TypeError):  # Only a journal that was edited by hand has such.
            continue
    return dict(found)


class Boundaries:
    """An alignment as the edges of each word's phones, with pins put in. Unpinned edges make way for them.

    `pinned` has the pin at each (word, position) that has one.
    """

    def __init__(self, alignment: Alignment, pins: Iterable[Pin] = ()) -> None:
        self._recording, self._words = alignment.recording, alignment.words
        owned = phones_by_word(alignment)
        spoken = [phones or [word._replace(label="spn")] for word, phones in zip(self._words, owned, strict=True)]
        self._labels = [tuple(phone.label for phone in phones) for phones in spoken]
        self._edges = [[phone.start for phone in phones] + [phones[-1].end] for phones in spoken]
        self.pinned: dict[tuple[int, int], Pin] = {}
        for pin in pins:
            if (word := self._word_of(pin)) is not None and (at := pin.place_among(self._labels[word])) is not None:
                self.pinned[word, at] = pin
        if self.pinned:
            self._put_in()

    @property
    def alignment(self) -> Alignment:
        rows = list(zip(self._words, self._labels, self._edges, strict=True))
        words = [Interval(edges[0], edges[-1], word.label) for word, _, edges in rows]
        phones = [phone for _, labels, edges in rows for phone in map(Interval, edges, edges[1:], labels)]
        return Alignment(self._recording, words, phones)

    @cached_property
    def pinned_times(self) -> list[float]:
        return sorted({self._edges[word][position] for word, position in self.pinned})

    def is_pinned(self, time: float) -> bool:
        return any(abs(time - pinned) <= SAME_TIME for pinned in self.pinned_times)

    def nearest(self, time: float) -> float:
        return min((edge for edges in self._edges for edge in edges), key=lambda edge: abs(edge - time))

    def room(self, time: float) -> tuple[float, float]:
        """The earliest and the latest time to which the boundary there can go."""
        edges = [edge for edges in self._edges for edge in edges]
        low = max((edge + SHORTEST for edge in edges if edge < time - SAME_TIME), default=0.0)
        high = min((edge - SHORTEST for edge in edges if edge > time + SAME_TIME), default=self._recording.duration)
        return min(low, time), max(high, time)

    def pins_at(self, time: float) -> list[Pin]:
        return [self.pinned[place] for place in self._places(time) if place in self.pinned]

    def moved(self, time: float, to: float) -> list[Pin]:
        """The pins that put a boundary elsewhere. Between two words that touch, each gets one."""
        low, high = self.room(time)
        if not low - 1e-9 <= to <= high + 1e-9:
            cause = f"The boundary at {time:.3f} s cannot pass its neighbours."
            raise LexiTunerError(cause, f"Give a time from {low:.3f} to {high:.3f} s.")
        pins = []
        for word, position in self._places(time):
            edges, label, known = self._edges[word], fold(self._words[word].label), self.pinned.get((word, position))
            subject = known.subject if known else self._subject(word, position)
            middle = round((edges[0] + edges[-1]) / 2, 3)
            pins.append(Pin(subject, label, self._labels[word], position, middle, round(to, 4)))
        return pins

    def _places(self, time: float) -> list[tuple[int, int]]:
        places = ((word, *each) for word, edges in enumerate(self._edges) for each in enumerate(edges))
        return [(word, position) for word, position, edge in places if abs(edge - time) <= SAME_TIME]

    def _subject(self, word: int, position: int) -> str:
        """The same in two copies of a project, so that a merge sees where they have moved one boundary."""
        label, taken = fold(self._words[word].label), {pin.subject for pin in self.pinned.values()}
        before = sum(fold(each.label) == label for each in self._words[:word])
        subject = _joined(self._recording, label, before, position)
        while subject in taken:
            subject += "+"
        return subject

    def _word_of(self, pin: Pin) -> int | None:
        """The nearest that is spelt so. If the transcript has been corrected, an edge goes to the word in its place."""
        near = sorted(
            (distance, place)
            for place, (start, end, _) in enumerate(self._words)
            if (distance := abs((start + end) / 2 - pin.middle)) <= _FURTHEST
        )
        same = next((place for _, place in near if fold(self._words[place].label) == pin.word), None)
        if same is None and near and (word := self._words[near[0][1]]).start <= pin.middle <= word.end:
            return near[0][1] if pin.position in (0, len(pin.phones)) else None
        return same

    def _put_in(self) -> None:
        places = [(word, position) for word, edges in enumerate(self._edges) for position in range(len(edges))]
        former = [self._edges[word][position] for word, position in places]
        fixed = {at: self.pinned[place].time for at, place in enumerate(places) if place in self.pinned}
        for at in [
            at for at in range(1, len(places)) if not places[at][1] and former[at] - former[at - 1] <= SAME_TIME
        ]:
            if at in fixed or at - 1 in fixed:
                fixed.setdefault(at, fixed.setdefault(at - 1, fixed.get(at, 0.0)))
        gaps = [min(SHORTEST, former[at] - former[at - 1]) * bool(place[1]) for at, place in enumerate(places)]
        for (word, position), time in zip(places, _in_order(former, fixed, gaps), strict=True):
            self._edges[word][position] = round(time, 6)


def _joined(recording: Recording, *parts: object) -> str:
    return "\t".join(map(str, (recording.name, recording.speaker, *parts)))


def _in_order(times: Sequence[float], fixed: Mapping[int, float], gaps: Sequence[float]) -> list[float]:
    """The times with the `fixed` ones put in, and each at least its gap after the one before."""
    found = [fixed.get(at, time) for at, time in enumerate(times)]
    for at in range(1, len(found)):
        found[at] = found[at] if at in fixed else max(found[at], found[at - 1] + gaps[at])
    for at in reversed(range(1, len(found))):
        found[at - 1] = max(min(found[at - 1], found[at] - gaps[at]), 0.0)
    return found
