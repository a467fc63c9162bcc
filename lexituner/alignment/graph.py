"""The states through which a transcript may be spoken.

Every word has the same plan, and a transcript's graph is its words' nodes end to end:

    bypass:   PASSED                                      reached only if the word before is left out
    gap:      OPEN  PAUSE_1  PAUSE_2  PAUSE_3  ASIDE      a pause or untranscribed speech, both optional
    word:     WORD  LEAD                                  LEAD is speech before the first phone
    variant:  FORK  phone  phone ...  CLOSE               once for each pronunciation
    phone:    PHONE  FIRST  MIDDLE  LAST  EXTRA           EXTRA is speech after this phone

LEAD and EXTRA take what is said of a word but is missing from its entry. Phones that are in the entry but are not said
shrink to one frame. A token with no pronunciation has the single node UNREAD in place of phones.
"""

from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np

from lexituner.alignment.model import PAUSE, SPEECH
from lexituner.alignment.utterances import Word
from lexituner.arrays import FloatArray, IntArray, spans

JUNCTION, ANYTHING = -1, -2
"""In place of a node's mixture: it takes no frame; it takes the better of speech at large and a pause."""


class Kind(IntEnum):
    PASSED = 0
    OPEN = 1
    PAUSE_1 = 2
    PAUSE_2 = 3
    PAUSE_3 = 4
    ASIDE = 5
    WORD = 6
    LEAD = 7
    FORK = 8
    PHONE = 9
    FIRST = 10
    MIDDLE = 11
    LAST = 12
    EXTRA = 13
    CLOSE = 14
    UNREAD = 15


_HEAD = [Kind(kind) for kind in range(Kind.FORK)]
_PHONE = [Kind.PHONE, Kind.FIRST, Kind.MIDDLE, Kind.LAST, Kind.EXTRA]


class Costs(NamedTuple):
    """What a path pays for each liberty, in nats. Infinity forbids it."""

    pause: float = 6.0
    state_left_out: float = 8.0
    extra: float = 25.0
    extra_frame: float = 0.5
    aside: float = 50.0
    aside_frame: float = -0.3
    aside_without_pause: float = 25.0
    unread_frame: float = -0.3
    passage_left_out: float = np.inf
    further_word_left_out: float = 25.0


class Arcs(NamedTuple):
    """For each kind of node, (kinds, 3): how many nodes ahead its arcs lead, and their costs, which may be infinite.

    A node may also have a jump, whose length is its own and whose cost is `jump_costs[kind]`.
    """

    steps: IntArray
    costs: FloatArray
    jump_costs: FloatArray

    @classmethod
    @cache
    def of(cls, costs: Costs) -> "Arcs":
        abrupt, short = costs.aside_without_pause, costs.state_left_out
        leaving: dict[Kind, dict[int, float]] = {
            Kind.PASSED: {1: 0},
            Kind.OPEN: {1: costs.pause, 4: costs.aside + abrupt, 5: 0},
            Kind.PAUSE_1: {1: 0},
            Kind.PAUSE_2: {1: 0},
            Kind.PAUSE_3: {0: 0, 1: costs.aside, 2: 0},
            Kind.ASIDE: {0: costs.aside_frame, -3: 0, 1: abrupt},
            Kind.WORD: {1: costs.extra, 2: 0},
            Kind.LEAD: {0: costs.extra_frame, 1: 0},
            Kind.FORK: {1: 0},
            Kind.PHONE: {1: 0, 2: short, 3: 2 * short},
            Kind.FIRST: {0: 0, 1: 0, 2: short},
            Kind.MIDDLE: {0: 0, 1: 0},
            Kind.LAST: {0: 0, 1: costs.extra, 2: 0},
            Kind.EXTRA: {0: costs.extra_frame, 1: 0},
            Kind.UNREAD: {0: costs.unread_frame, 1: 0},
        }
        arcs = cls(np.zeros((len(Kind), 3), np.int64), np.full((len(Kind), 3), np.inf), np.zeros(len(Kind)))
        for kind, own in leaving.items():
            arcs.steps[kind, : len(own)], arcs.costs[kind, : len(own)] = list(own), list(own.values())
        arcs.jump_costs[[Kind.OPEN, Kind.PASSED]] = costs.passage_left_out, costs.further_word_left_out
        return arcs


class Graph(NamedTuple):
    """For each node its kind, its mixture, the length of its jump or 0, and a toll for entering it."""

    kinds: IntArray
    mixtures: IntArray
    jumps: IntArray
    tolls: FloatArray


class WordNodes:
    """The nodes of each different word, end to end. Word i has the nodes `bounds[i] : bounds[i + 1]`.

    After the last word comes the gap that closes every transcript. For each node, `phones` is its phone's index in
    `symbols` and `sound_of`, or -1.
    """

    def __init__(self, words: Sequence[Word], sound: Callable[[str], str]) -> None:
        written = {symbol for word in words for phones in word.pronunciations for symbol in phones}
        sound_names = {symbol: sound(symbol) for symbol in written}
        self.sounds = tuple(sorted(set(sound_names.values())))
        numbers = {name: number for number, name in enumerate(self.sounds)}
        self.symbols: list[str] = []
        self.first_variants: list[tuple[int, ...]] = []
        """Each word's first pronunciation, as numbers of sounds."""
        kinds: list[int] = []
        jumps: dict[int, int] = {}
        bounds, edge = [0], len(self.sounds)
        triphones: list[tuple[int, int, int]] = []
        for word in words:
            # Of variants that sound alike, only the first could ever be chosen.
            variants: dict[tuple[int, ...], Sequence[str]] = {}
            for phones in filter(None, word.pronunciations):
                variants.setdefault(tuple(numbers[sound_names[symbol]] for symbol in phones), phones)
            self.first_variants.append(next(iter(variants), ()))
            kinds += _HEAD
            forks = []
            for sounds, symbols in (variants or {(): ()}).items():
                forks.append(len(kinds))
                kinds += [Kind.FORK, *(_PHONE * len(sounds) or [Kind.UNREAD]), Kind.CLOSE]
                self.symbols += symbols
                triphones += zip((edge, *sounds), sounds, (*sounds[1:], edge), strict=False)
            for fork, following in zip(forks, [*forks[1:], len(kinds)], strict=True):
                jumps[fork] = following - fork if following < len(kinds) else 0
                jumps[following - 1] = len(kinds) + Kind.OPEN - (following - 1)
            for bypass in (bounds[-1] + Kind.PASSED, bounds[-1] + Kind.OPEN):
                jumps[bypass] = len(kinds) - bypass
            bounds.append(len(kinds))
        kinds += [*_HEAD[: Kind.WORD], Kind.CLOSE]
        self.bounds = np.array([*bounds, len(kinds)])
        self.kinds = np.array(kinds, np.int8)
        self._jumps = np.zeros(len(kinds), np.int32)
        self._jumps[list(jumps)] = list(jumps.values())
        in_phone = (self.kinds >= Kind.PHONE) & (self.kinds <= Kind.EXTRA)
        self.phones = np.where(in_phone, np.cumsum(self.kinds == Kind.PHONE) - 1, -1).astype(np.int32)
        before, self.sound_of, after = np.array(triphones, np.int64).reshape(-1, 3).T
        self.contexts = np.stack([before, np.full(len(before), edge + 1), after], axis=1)
        """(phones, STATES): the column of `AlignerModel.tying` for each state of each phone."""

    def mixtures(self, tying: IntArray) -> IntArray:
        """Each node's mixture."""
        by_kind = np.full(len(Kind), JUNCTION, np.int32)
        by_kind[[Kind.PAUSE_1, Kind.PAUSE_2, Kind.PAUSE_3]] = PAUSE
        by_kind[[Kind.LEAD, Kind.EXTRA]] = SPEECH
        by_kind[[Kind.ASIDE, Kind.UNREAD]] = ANYTHING
        mixtures = by_kind[self.kinds]
        for state, contexts in enumerate(self.contexts.T):
            mixtures[self.kinds == Kind.FIRST + state] = tying[self.sound_of, state, contexts]
        return mixtures

    def graph(self, words: IntArray, mixtures: IntArray, trust: FloatArray) -> tuple[Graph, IntArray, IntArray]:
        """The graph of a transcript, and for each of its nodes the index here and the word's place in the transcript.

        `trust` is what each different word pays, beyond the usual cost, for speech that its entry lacks.
        """
        closed = np.append(words, len(self.bounds) - 2)
        lengths = self.bounds[closed + 1] - self.bounds[closed]
        nodes, places = spans(self.bounds[closed], lengths), np.repeat(np.arange(len(closed)), lengths)
        kinds = self.kinds[nodes]
        tolls = np.append(trust[words], 0.0)[places] * ((kinds == Kind.LEAD) | (kinds == Kind.EXTRA))
        return Graph(kinds, mixtures[nodes], self._jumps[nodes], tolls), nodes, places
