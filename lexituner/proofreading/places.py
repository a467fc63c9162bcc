"""Trying, at each place where the speech fits its transcript poorly, what else might have been said there."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lexituner.acoustics.phone_loop import decode
from lexituner.acoustics.viterbi import path_scores
from lexituner.acoustics.windows import IMPOSSIBLE, Windows, advance
from lexituner.arrays import FloatArray, IntArray, Strings, kernel
from lexituner.corpus.posteriors import LEVELS
from lexituner.scoring.scored_alignment import ScoredAlignment

KINDS = ("wrong word", "extra word", "missing word", "cut short", "word order")
WRONG, EXTRA, MISSING, CUT, ORDER = range(len(KINDS))
_AROUND = 2
"""Words on each side of a place whose boundaries may move."""
_LONGEST_PAUSE = 4.0
"""Seconds beside a word that are listened to."""
_ANY_SOUND_COST = 1.0
_NEAREST, _COMMONEST = 20, 40
_WORTH_NAMING = 4.0
"""Nats that free sounds must gain before words are sought in them."""

Sounds = tuple[int, ...]


class Reading(NamedTuple):
    """A correction of one of KINDS at an `instance`. Words are missing *before* it; a text is cut short after it.

    `gain` is in nats over the transcript as it stands, and `free` is what any sounds at all would gain there. `label`
    is the word that is put in, or −1, and `heard` the free sounds.
    """

    instance: int
    kind: int
    gain: float
    free: float
    label: int
    sounds: Sounds
    heard: Sounds


class Listener:
    def __init__(self, scored: ScoredAlignment) -> None:
        self.scored, self._words = scored, scored.corpus.words
        self._per_10_ms = scored.posteriors.frame_shift / 0.01

    @cached_property
    def shortfalls(self) -> FloatArray:
        """(instances, 3) nats by which the alignment falls short of each frame's best sound: in the pause before the
        instance, within it, and in the pause after it.
        """
        scored, posteriors = self.scored, self.scored.posteriors
        segments, reach = scored.segments, round(_LONGEST_PAUSE / posteriors.frame_shift)
        totals = np.zeros(len(posteriors.levels) + 1)
        sounds, starts, ends = map(np.array, (segments.sounds, segments.starts, segments.ends))
        _shortfalls(posteriors.levels, LEVELS, posteriors.states, sounds, starts, ends, totals[1:])
        start, end, (before, after) = scored.edges[:, 1], scored.edges[:, 2], segments.pauses
        bounds = np.column_stack([before.clip(start - reach, start), start, end, after.clip(end, end + reach)])
        return np.diff(np.cumsum(totals)[bounds]).clip(0) * self._per_10_ms

    @cached_property
    def misfits(self) -> FloatArray:
        """(instances,): the shortfall within each, in nats per 10 ms."""
        frames = self.scored.edges[:, 2] - self.scored.edges[:, 1]
        return self.shortfalls[:, 1] / np.maximum(frames, 1) / self._per_10_ms

    def readings(self, instance: int) -> Iterator[Reading]:
        scored, corpus = self.scored, self.scored.corpus
        said = corpus.instances_in(self._words["recording"][instance])
        first, last = max(instance - _AROUND, said.start), min(instance + _AROUND + 1, said.stop)
        # A long pause ends the stretch.
        reach = round(_LONGEST_PAUSE / scored.posteriors.frame_shift)
        start = max(min(scored.segments.pauses[0][first], scored.edges[first, 1]), scored.edges[first, 1] - reach)
        end = min(
            max(scored.segments.pauses[1][last - 1], scored.edges[last - 1, 2]), scored.edges[last - 1, 2] + reach
        )
        if not 0 < end - start < 8 * reach:
            return
        window, strings = scored.cutter.scores(start, end), [self.sounds_of(each) for each in range(first, last)]
        forward, backward = _lattices(window, *Strings.of(strings), _ANY_SOUND_COST)
        at, whole = instance - first, float((forward[0] + backward[0]).max())
        if whole < IMPOSSIBLE / 2:
            return

        def between(left: int, right: int) -> Windows:
            return Windows(window, np.array([0, len(window)]), forward[left], backward[right], np.array([start]))

        def gain(score: float) -> float:
            return max((float(score) - whole) * self._per_10_ms, -1000.0)

        def filled(kind: int, windows: Windows) -> Iterator[Reading]:
            decoded, free = decode(windows)
            heard = decoded.unpacked()[0]
            if gain(free[0]) > (-_WORTH_NAMING if kind == WRONG else _WORTH_NAMING):
                own = int(self._words["label"][instance]) if kind == WRONG else -1
                label, sounds, score = self._best_word(windows, heard, own, strings[at] if kind == WRONG else ())
                yield Reading(instance, kind, gain(score), gain(free[0]), label, sounds, heard)

        if strings[at]:
            yield from filled(WRONG, between(at, at + 1))
            without = gain((forward[at] + backward[at + 1]).max())
            yield Reading(instance, EXTRA, without, without, -1, (), ())
        yield from filled(MISSING, between(at, at))
        if instance == said.stop - 1:
            yield from filled(CUT, between(at + 1, at + 1))
        elif strings[at] and strings[at + 1] and strings[at] != strings[at + 1]:
            swapped = [*strings[:at], strings[at + 1], strings[at], *strings[at + 2 :]]
            ahead, behind = _lattices(window, *Strings.of(swapped), _ANY_SOUND_COST)
            turned = gain((ahead[0] + behind[0]).max())
            yield Reading(instance, ORDER, turned, turned, -1, strings[at + 1] + strings[at], ())

    def _best_word(self, windows: Windows, heard: Sounds, own: int, own_sounds: Sounds) -> tuple[int, Sounds, float]:
        """The label, the sounds and the path score of the word that fits best, allowing for how common it is."""
        forms = self.scored.forms
        strings = sorted({*forms.nearest(heard, _NEAREST), *self._commonest} - {own_sounds})
        labels = [next((each for each in forms.labels[string].items() if each[0] != own), None) for string in strings]
        scores = path_scores(windows, Strings.of(strings))[:, 0] if strings else np.zeros(0)
        likely = scores + np.array([2 * np.log(each[1]) if each else IMPOSSIBLE for each in labels])
        if not strings or not (found := labels[best := int(likely.argmax())]):
            return -1, (), IMPOSSIBLE
        return found[0], strings[best], float(scores[best])

    @cached_property
    def _commonest(self) -> Sequence[Sounds]:
        labels = self.scored.forms.labels
        return sorted(labels, key=lambda string: -sum(labels[string].values()))[:_COMMONEST]

    def sounds_of(self, instance: int) -> Sounds:
        """As aligned, or none if one of them is unknown."""
        first, count = int(self._words["first"][instance]), int(self._words["count"][instance])
        sounds = self.scored.segments.sounds[first : first + count].tolist()
        return tuple(sounds) if min(sounds, default=0) > 0 else ()


@kernel
def _shortfalls(
    levels: IntArray,
    values: FloatArray,
    states: int,
    sounds: IntArray,
    starts: IntArray,
    ends: IntArray,
    out: FloatArray,
) -> None:
    """For each row, the log posterior of its best state less that of its aligned sound's best. The rest is silence."""
    aligned = np.zeros(len(levels), np.int32)
    for phone in range(len(sounds)):
        for row in range(starts[phone], ends[phone]):
            aligned[row] = max(sounds[phone], 0)
    for row in range(len(levels)):
        best = own = levels[row, aligned[row] * states]
        for column in range(levels.shape[1]):
            best = min(best, levels[row, column])
        for state in range(states):
            own = min(own, levels[row, aligned[row] * states + state])
        out[row] = values[best] - values[own]


@kernel
def _lattices(window: FloatArray, sounds: IntArray, bounds: IntArray, cost: float) -> FloatArray:
    """Return (2, words + 1, frames + 1) forward and backward Viterbi scores, with optional pauses between the words.

    [0, w, t] is the best score of the first w words up to boundary t, and [1, w, t] that of the others from there. A
    word with no sounds takes any frames, at `cost` nats each below the best sound.
    """
    words, frames = len(bounds) - 1, len(window)
    both = np.full((2, words + 1, frames + 1), IMPOSSIBLE, np.float32)
    both[0, 0, 0] = both[1, words, frames] = 0
    for side in range(2):
        for step in range(words + 1):
            place, is_unknown = step if side == 0 else words - step, False
            scores = both[side, place]
            if step:
                word = place - 1 + side
                length, is_unknown = bounds[word + 1] - bounds[word], bounds[word + 1] == bounds[word]
                for t in range(frames + 1):
                    scores[t] = both[side, word + side, t]
                for passed in range(length):
                    position = passed if side == 0 else length - 1 - passed
                    advance(window, sounds[bounds[word] + position], scores, scores, side == 0)
            for passed in range(frames):
                t = passed if side == 0 else frames - 1 - passed
                pause = max(window[t, 0, 0], window[t].max() - cost) if is_unknown else window[t, 0, 0]
                scores[t + 1 - side] = max(scores[t + 1 - side], scores[t + side] + pause)
    return both
