"""Aligning a corrected utterance again on the posteriors. The words far from a correction stay where they are."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from lexituner.acoustics.sentences import align_words
from lexituner.acoustics.windows import WindowCutter
from lexituner.analysis.amending.lines import Line
from lexituner.corpus.alignment import Alignment, Interval
from lexituner.corpus.corpus import phones_by_word
from lexituner.corpus.sounds import SoundNumbers, sounds_of_labels
from lexituner.lexicon.entries import Lexicon, Phones, fold

_AROUND = 3
"""Words on each side of a correction that may move."""
_MOST_CELLS = 3_000_000
"""Words times frames. Anything larger is left to the aligner, which follows long texts."""


class TooShort(Exception):
    """The audio cannot hold so many words."""


class TooLarge(Exception):
    """Too much has changed for one search."""


class _Spoken(NamedTuple):
    word: Interval
    phones: list[Interval]


class Realigner(NamedTuple):
    cutter: WindowCutter
    numbers: SoundNumbers
    lexicon: Lexicon

    def corrected(self, alignment: Alignment, row: int, line: Line, labels: Sequence[str]) -> Alignment:
        """The alignment of the recording in this row, with these words in the place of the line's."""
        spoken = list(map(_Spoken, alignment.words, phones_by_word(alignment)))
        middles = [(word.start + word.end) / 2 for word in alignment.words]
        first, last = np.searchsorted(middles, [line.start, line.end]).tolist()
        own = spoken[first:last]
        start = max(line.start, spoken[first - 1].word.end) if first else line.start
        end = min(line.end, spoken[last].word.start) if last < len(spoken) else line.end
        for old, new in reversed(list(_stretches([each.word.label for each in own], labels))):
            edges = (
                own[old.start - 1].word.end if old.start else start,
                own[old.stop].word.start if own[old.stop :] else end,
            )
            own[old] = self._aligned(row, edges, labels[new], own[old])
        spoken[first:last] = own
        return Alignment(
            alignment.recording, [each.word for each in spoken], [p for each in spoken for p in each.phones]
        )

    def _aligned(
        self, row: int, edges: tuple[float, float], labels: Sequence[str], former: list[_Spoken]
    ) -> list[_Spoken]:
        posteriors = self.cutter.posteriors
        first, last = posteriors.rows(np.full(2, row), np.array(edges)).tolist()
        if len(labels) * (last - first) > _MOST_CELLS:
            raise TooLarge
        variants = [self._variants(label, former) for label in labels]
        strings = [list(map(self._numbers_of, each)) for each in variants]
        if (placed := align_words(self.cutter.scores(first, last), strings)) is None:
            raise TooShort
        found = []
        for label, known, (variant, frames) in zip(labels, variants, placed, strict=True):
            times = posteriors.seconds(row, first + np.array(frames)).clip(*edges).tolist()
            phones = list(map(Interval, times, times[1:], known[variant])) if known else []
            found.append(_Spoken(Interval(times[0], times[-1], label), phones))
        return found

    def _variants(self, label: str, former: list[_Spoken]) -> list[Phones]:
        """What it was aligned to comes first. A phone that has not been heard goes by the name of its stand-in."""
        aligned = [
            tuple(p.label for p in phones) for word, phones in former if phones and fold(word.label) == fold(label)
        ]
        heard, sound = set(self.numbers.sounds), self.numbers.phone_set.sound
        known = [
            tuple(phone if sound(phone) in heard else self.numbers.named(self.numbers.of([phone]))[0] for phone in each)
            for each in self.lexicon.pronunciations(label)
        ]
        return list(dict.fromkeys(aligned + known))

    def _numbers_of(self, labels: Phones) -> tuple[int, ...]:
        return self.numbers.of(sounds_of_labels(labels, self.numbers.phone_set))


def _stretches(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[slice, slice]]:
    """The runs of words that differ, each with some around it, in both texts."""
    runs: list[list[int]] = []
    for step in Levenshtein.opcodes(list(map(fold, old)), list(map(fold, new))):
        if step.tag != "equal":
            if runs and step.src_start - runs[-1][1] <= 2 * _AROUND:
                runs[-1][1::2] = step.src_end, step.dest_end
            else:
                runs.append([step.src_start, step.src_end, step.dest_start, step.dest_end])
    for start, end, first, last in runs:
        before, after = min(_AROUND, start), min(_AROUND, len(old) - end)
        yield slice(start - before, end + after), slice(first - before, last + after)
