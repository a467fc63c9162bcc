"""Finding the phones that sound otherwise where they are spelt with some letter, or stand at a word's edge."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Strings, spans
from lexituner.g2p.graphones import split_entries
from lexituner.lexicon.entries import fold
from lexituner.lexicon.features import distances
from lexituner.lexicon.phones import SPLIT_OFF
from lexituner.proposals.patterns.rules import EDGE, Rewrite, unrelated
from lexituner.proposals.patterns.spectra import PARTS, Spectra, group_means
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.trials import Trials

_LEAST_SITES, _LEAST_WORDS = 20, 10
_APART, _FAR_APART = 1.5, 2.5
"""Standard deviations between the two sounds: if one of them is a known phone, and if it is a new one."""
_MOST_OF_THE_WAY, _SAME_WAY = 0.55, 0.82
"""Towards that phone: the share of the distance, and the cosine."""
_ITS_LETTER = 0.6
"""The spelling vouches for a phone that has the letter in this share of its places."""
_AT_ONE_END = 1.15
_UNLIKE = 0.25
"""By features. A phone that begins or ends like a near twin is only coloured by its neighbour, and gains no sound."""
_FIRST, _LAST = f"{EDGE}_", f"_{EDGE}"


class Split(NamedTuple):
    """The rule fits some `sites`, which are rows of `Trials.sites`. `heard` says of each whether its instances are
    nearer to the new sound. The two sounds lie so many standard deviations `apart`. If it `is_vouched`, the lexicon
    itself usually writes the new phone for that letter.
    """

    rule: Rewrite
    sites: IntArray
    heard: BoolArray
    apart: float
    is_vouched: bool


class _Target(NamedTuple):
    """What a phone may become, by way of a known `sound`. The better of two is the greater."""

    is_vouched: bool
    keeps_syllables: bool
    cosine: float
    is_clear: bool
    sound: int
    new: tuple[str, ...]


def find_splits(scored: ScoredAlignment, trials: Trials, frames: IntArray, vowels: BoolArray) -> list[Split]:
    """`frames` is (rows of the timeline, bands), and `vowels` has a flag for each sound."""
    if np.count_nonzero(trials.counts[1:] >= 2 * _LEAST_SITES) < 2:
        return []
    splitter = _Splitter(scored, trials, frames, vowels)
    return [split for sound in range(1, len(vowels)) for split in splitter.splits_of(sound)]


class _Splitter:
    """A *place* is a sound of one of the trials' forms."""

    def __init__(self, scored: ScoredAlignment, trials: Trials, frames: IntArray, vowels: BoolArray) -> None:
        self._names, self._vowels = scored.posteriors.sounds, vowels
        self._unlike = np.pad(distances(self._names[1:]), (1, 0)) >= _UNLIKE
        self._rows = np.flatnonzero(trials.sites["old"])
        self._sites = trials.sites[self._rows]
        strings = Strings(self._sites["old"].copy(), np.append(0, np.cumsum(np.bincount(self._sites["form"]))))
        words = scored.corpus.words[trials.instances]
        spectra = Spectra.of(scored, frames, spans(words["first"], words["count"]))
        places, flat = (
            spans(strings.bounds[trials.forms], words["count"]),
            spectra.vectors.reshape(-1, spectra.means[0].size),
        )
        self._vectors = group_means(places, flat, len(self._rows)).reshape(len(self._rows), *spectra.means[0].shape)
        self._means, self._counts = spectra.means, np.bincount(strings.items, minlength=len(vowels))
        self._words = [fold(scored.corpus.word_labels[label]) for label in trials.labels.tolist()]
        self._cues = _cues(self._words, strings)

    def splits_of(self, sound: int) -> Iterator[Split]:
        """The clearest first. Each takes its places away from those that are left."""
        left, cues = np.flatnonzero(self._sites["old"] == sound), dict(self._cues[sound])
        while True:
            parts = {cue: (np.intersect1d(left, places), np.setdiff1d(left, places)) for cue, places in cues.items()}
            tried = (
                self._split(sound, cue, *both) for cue, both in parts.items() if min(map(len, both)) >= _LEAST_SITES
            )
            if not (found := [each for each in tried if each]):
                return
            best = max(
                found,
                key=lambda each: (each.is_vouched, each.apart**2 * min(len(each.sites), len(left) - len(each.sites))),
            )
            yield best
            left = left[~np.isin(self._rows[left], best.sites)]

    def _split(self, sound: int, cue: str, inside: IntArray, outside: IntArray) -> Split | None:
        ours, rest = self._vectors[inside].mean(axis=0), self._vectors[outside].mean(axis=0)
        by_chance = ours.shape[1] * (1 / len(inside) + 1 / len(outside))
        apart = np.sqrt(np.maximum(((ours - rest) ** 2).sum(axis=1) - by_chance, 0))
        if apart.max() < _APART:
            return None
        old, targets = self._names[sound], list(self._targets(sound, cue, ours, rest))
        if clear := [each for each in targets if each.is_clear]:
            # Of two phones that sound alike and have the letter, as a consonant and its syllabic form, either will do.
            best = max(each for each in targets if each.is_clear or (each.is_vouched and max(clear).is_vouched))
            is_vouched, new = best.is_vouched, best.new
            written = [best.sound, *(other for other in self._cues if self._has_letter(other, cue))]
            inside = inside[
                ~np.isin(self._sites["left"][inside], written) & ~np.isin(self._sites["right"][inside], written)
            ]
        elif apart[PARTS // 2] >= _FAR_APART:
            is_vouched, new = False, (old + SPLIT_OFF,)
        else:
            return None
        if not is_vouched and len(inside) > len(outside):
            return None
        heard = np.einsum("spc,pc->s", self._vectors[inside] - (ours + rest) / 2, ours - rest) > 0
        words = list(dict.fromkeys(self._words[form] for form in self._sites["form"][inside[heard]].tolist()))
        if len(inside) < _LEAST_SITES or unrelated(words[:: 1 + len(words) // 60]) < _LEAST_WORDS:
            return None
        context = EDGE if cue == _FIRST else None, EDGE if cue == _LAST else None, cue * (cue not in (_FIRST, _LAST))
        return Split(
            Rewrite((old,), new, *context), self._rows[inside], heard, round(float(apart.max()), 1), is_vouched
        )

    def _targets(self, sound: int, cue: str, ours: FloatArray, rest: FloatArray) -> Iterator[_Target]:
        """The known sounds that may take the phone's place, follow it or precede it."""
        old, middle, shift = self._names[sound], self._means[:, PARTS // 2], np.linalg.norm(ours - rest, axis=1)
        for other in np.flatnonzero(self._counts >= _LEAST_SITES).tolist():
            name, is_vouched = self._names[other], self._has_letter(other, cue)
            ways: dict[tuple[str, ...], tuple[FloatArray, FloatArray]]
            ways = {(name,): (ours - rest, self._means[other] - rest)}
            # An added sound shows at its own end of the phone more than at the other.
            for pair, end in (((old, name), -1), ((name, old), 0)):
                if is_vouched and self._unlike[sound, other] and shift[end] > _AT_ONE_END * shift[-1 - end]:
                    ways[pair] = ours[end] - rest[end], middle[other] - rest[end]
            for new, (moved, towards) in ways.items() if other != sound else ():
                along, length = float((moved * towards).sum()), max(float(np.linalg.norm(towards)), 1e-6)
                share, cosine = along / length**2, along / length / max(float(np.linalg.norm(moved)), 1e-6)
                if share >= _MOST_OF_THE_WAY / 2 and cosine >= _SAME_WAY**2:
                    keeps_syllables = bool(self._vowels[other] == (self._vowels[sound] and len(new) == 1))
                    is_clear = share >= _MOST_OF_THE_WAY and cosine >= _SAME_WAY
                    yield _Target(is_vouched, keeps_syllables, cosine, is_clear, other, new)

    def _has_letter(self, sound: int, cue: str) -> bool:
        spelt = len(self._cues.get(sound, {}).get(cue, ()))
        return bool(cue not in (_FIRST, _LAST) and spelt >= _ITS_LETTER * self._counts[sound])


def _cues(words: list[str], strings: Strings) -> dict[int, dict[str, list[int]]]:
    """By sound and cue, the places that have it. A cue is an edge, a place's letter, or a silent letter beside that."""
    spellings = [unicodedata.normalize("NFD", word) for word in words]
    letters = Strings.of([list(map(ord, spelling)) for spelling in spellings])
    longest = int(np.clip(np.ceil(1.5 * len(strings.items) / max(len(letters.items), 1)), 2, 4))
    sizes, sounds = split_entries(letters, strings, longest).tolist(), strings.items.tolist()
    cues: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for spelling, first, place, end in zip(spellings, letters.bounds, strings.bounds, strings.bounds[1:], strict=False):
        cues[sounds[place]][_FIRST].append(place)
        cues[sounds[end - 1]][_LAST].append(end - 1)
        own = sizes[first : first + len(spelling)]
        voiced = [-1, *(at for at, size in enumerate(own) if size > 0), len(own)]
        for before, at, after in zip(voiced, voiced[1:], voiced[2:], strict=False):
            for nth in range(own[at]):
                for letter in sorted(
                    set(spelling[at if nth else before + 1 : after if nth == own[at] - 1 else at + 1])
                ):
                    cues[sounds[place]][letter].append(place)
                place += 1
    return cues
