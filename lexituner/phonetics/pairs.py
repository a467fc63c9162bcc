"""Minimal and near-minimal pairs for two phones or two tones."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import NamedTuple

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import Entry, Phones
from lexituner.lexicon.marks import MarkNotation
from lexituner.phonetics.clips import Clips
from lexituner.phonetics.sounds import name_of_mark

_SLOT, _ANY = "\0", "\1"
_MOST_ALIKE = 3
"""Of the words that share one frame of a near pair, on each side."""
_TYPED_ACCENTS = str.maketrans("´`^¯ˇ", "\u0301\u0300\u0302\u0304\u030c", "◌")


class Pair(NamedTuple):
    """`instances` has the best of each word, by one speaker if any says both, or None for a word that is not said."""

    first: Entry
    second: Entry
    is_minimal: bool
    instances: tuple[int | None, int | None] = (None, None)

    @property
    def kind(self) -> str:
        return "minimal" if self.is_minimal else "near"


class _Contrast(NamedTuple):
    """Of two sounds, or of two marks on any sound or on the one that is `carrier`."""

    sides: tuple[str, str]
    is_of_marks: bool
    carrier: str = ""


class Pairs:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._phone_set = snapshot, snapshot.phone_set
        self._notation = MarkNotation(snapshot.phone_set)

    def marks(self) -> list[str]:
        """The names of the lexicon's tones or stresses."""
        return list(self._marks)

    @cached_property
    def _marks(self) -> dict[str, str]:
        marks = sorted({"", *map(self._phone_set.mark, self._phone_set.symbols)})
        return {name_of_mark(mark): mark for mark in marks if any(marks)}

    def between(self, first: str, second: str, *, near: bool = False) -> list[Pair]:
        """Minimal pairs, then `near` ones, which differ in one more place that is not beside the contrast.

        Within each kind, those that can be heard come first, and then the shortest.
        """
        contrast, frames = (
            self._contrast(first, second),
            defaultdict[Phones, tuple[list[Entry], list[Entry]]](lambda: ([], [])),
        )
        for entry in sorted(self._snapshot.lexicon, key=lambda entry: not self._is_said(entry)):
            for side, frame in self._frames(entry.phones, contrast):
                frames[frame][side].append(entry)
        found = {(a[:2], b[:2]): Pair(a, b, True) for sides in frames.values() for a, b in product(*sides)}
        for sides in _near(frames) if near else ():
            for a, b in product(*sides):
                found.setdefault((a[:2], b[:2]), Pair(a, b, False))
        # Two variants of one word show no contrast, unless they are homographs.
        pairs = [
            each
            for each in found.values()
            if (each.first.word, each.first.sense.id) != (each.second.word, each.second.sense.id)
        ]
        pairs.sort(key=lambda p: (not p.is_minimal, -sum(map(self._is_said, p[:2])), len(p.first.phones), p.first.word))
        return pairs

    def heard(self, pair: Pair) -> Pair:
        """With its instances."""
        if not any(map(self._is_said, pair[:2])):
            return pair
        corpus, (ours, theirs) = self._clips.corpus, (self._clips.ranked(entry)[:50] for entry in pair[:2])
        speakers = {corpus.recording_of(each).speaker: each for each in reversed(theirs)}
        alike = ((each, speakers[name]) for each in ours if (name := corpus.recording_of(each).speaker) in speakers)
        return pair._replace(instances=next(alike, (next(iter(ours), None), next(iter(theirs), None))))

    @cached_property
    def _clips(self) -> Clips:
        return Clips(self._snapshot, None)

    @cached_property
    def _said(self) -> set[tuple[str, Phones]]:
        rows = self._snapshot.scores.table.rows if self._snapshot.is_scored else ()
        return {(row.word, row.phones) for row in rows if row.instances > row.set_aside}

    def _is_said(self, entry: Entry) -> bool:
        return entry[:2] in self._said

    def _frames(self, phones: Phones, contrast: _Contrast) -> Iterator[tuple[int, Phones]]:
        """For each place that has one side of the contrast: which, and the rest of the word."""
        sounds, phoneme = self._phone_set.sounds_of(phones), self._phone_set.phoneme
        if contrast.is_of_marks:
            nuclei, marks = self._notation.read(phones)
            mark_at = dict(zip(nuclei, marks, strict=True))
            kept = [at for at in range(len(phones)) if self._notation.segments(phones[at : at + 1])]
            whole = [sounds[at] + mark_at.get(at, "") for at in kept]
            for place, at in enumerate(kept):
                if mark_at.get(at) in contrast.sides and contrast.carrier in ("", sounds[at]):
                    yield contrast.sides.index(mark_at[at]), (*whole[:place], _SLOT + sounds[at], *whole[place + 1 :])
        elif not set(contrast.sides).isdisjoint(sounds):
            whole = list(map(phoneme, phones))
            for at in (at for at, sound in enumerate(sounds) if sound in contrast.sides):
                tone = self._phone_set.mark(phones[at]) * (whole[at] != sounds[at])
                yield contrast.sides.index(sounds[at]), (*whole[:at], _SLOT + tone, *whole[at + 1 :])

    def _contrast(self, first: str, second: str) -> _Contrast:
        phone_set, marks = self._phone_set, self._marks
        names = [name_of_mark(each.strip().translate(_TYPED_ACCENTS)) for each in (first, second)]
        if names[0] == names[1]:
            raise LexiTunerError("A pair needs two different phones or tones.")
        if all(name in marks for name in names):
            return _Contrast((marks[names[0]], marks[names[1]]), True)
        if None in (
            matched := [phone_set.match(unicodedata.normalize("NFC", each.strip())) for each in (first, second)]
        ):
            tones = f" Its tones or stresses are: {' '.join(marks)}" * bool(marks)
            remedy = f"Name two phones, or two tones. Its phones are: {' '.join(phone_set.sounds)}.{tones}"
            raise LexiTunerError(f"The lexicon has no phone {(first, second)[matched.index(None)]!r}.", remedy)
        one, other = filter(None, matched)
        if phone_set.sound(one) == phone_set.sound(other):
            return _Contrast((phone_set.mark(one), phone_set.mark(other)), True, phone_set.sound(one))
        return _Contrast((phone_set.sound(one), phone_set.sound(other)), False)


def _near(frames: dict[Phones, tuple[list[Entry], list[Entry]]]) -> Iterator[tuple[list[Entry], list[Entry]]]:
    """The entries whose frames are the same once a phone of each is blanked, or one phone of either is dropped."""
    blanked = defaultdict[Phones, tuple[list[Entry], list[Entry]]](lambda: ([], []))
    for frame, sides in frames.items():
        slot = next(at for at, phone in enumerate(frame) if phone.startswith(_SLOT))
        for at in (at for at in range(len(frame)) if abs(at - slot) > 1):
            for own, more in zip(blanked[(*frame[:at], _ANY, *frame[at + 1 :])], sides, strict=True):
                own += more[: _MOST_ALIKE - len(own)]
            if shorter := frames.get(frame[:at] + frame[at + 1 :]):
                yield sides[0][:_MOST_ALIKE], shorter[1][:_MOST_ALIKE]
                yield shorter[0][:_MOST_ALIKE], sides[1][:_MOST_ALIKE]
    yield from blanked.values()
