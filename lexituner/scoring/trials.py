"""Every single edit, tried on the aligned words: how well the posteriors tell sounds apart, and where they are biased.

Most entries are right, so the trials show what an edit gains or loses when it is *not* the truth. A candidate's gain is
held against that. They rest on the alignment alone, so no edit of the lexicon changes them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lexituner.acoustics.viterbi import edit_scores
from lexituner.arrays import BoolArray, FloatArray, IntArray, Strings, Table, kernel, spans, spread
from lexituner.progress import Progress
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.support import softened

SITE = np.dtype([(name, "i4") for name in ("form", "slot", "left", "old", "right")])
"""A place in a form, numbered as by `edit_scores`: the sound `old`, or a gap if that is 0, and the sounds beside it."""
CLEAR_WIN, SOFTNESS = 0.5, 5.0
"""In units: a gain that noise seldom brings about, and one beyond which gains are compressed."""
_MOST_FORMS, _MOST_INSTANCES, _LONGEST = 10_000, 4, 60
_WORST = 300.0
_SOUNDS = 1 << 13
_SMOOTHING = (3.0, 6.0, 4.0)
"""How many sites the broader estimate is worth: for an edit anywhere, beside one sound, and between two."""


class Usual(NamedTuple):
    """(edits,) figures for the other words: the mean gain in units and the share of clear wins, each of the edit
    `anywhere` and in its context, and the standard deviation of the gains anywhere.
    """

    gain_anywhere: FloatArray
    gain: FloatArray
    rate_anywhere: FloatArray
    rate: FloatArray
    deviation: FloatArray


class _Tally(NamedTuple):
    """For each of the ascending `keys`, its number of sites, and (keys, sounds) sums of their gains and wins."""

    keys: IntArray
    counts: IntArray
    gains: FloatArray
    wins: FloatArray

    @classmethod
    def of(cls, keys: IntArray, gains: FloatArray, wins: FloatArray) -> "_Tally":
        """`keys` is (contexts, sites)."""
        unique, groups, counts = np.unique(keys.ravel(), return_inverse=True, return_counts=True)
        sums = (_summed(groups, each.astype(np.float32), len(unique)) for each in (gains, wins))
        return cls(unique, counts, *sums)

    def at(self, keys: IntArray, new: IntArray) -> FloatArray:
        """Return (3, *keys.shape) counts, gains and wins."""
        if not len(self.keys):
            return np.zeros((3, *keys.shape))
        rows = np.minimum(self.keys.searchsorted(keys), len(self.keys) - 1)
        return np.array([self.counts[rows], self.gains[rows, new], self.wins[rows, new]]) * (self.keys[rows] == keys)


@kernel
def _summed(groups: IntArray, values: FloatArray, size: int) -> FloatArray:
    """(size, columns) sums of the rows of `values`. `groups` gives each row a group, several times over."""
    sums = np.zeros((size, values.shape[1]), np.float32)
    for place, group in enumerate(groups):
        row = place % len(values)
        for column in range(values.shape[1]):
            sums[group, column] += values[row, column]
    return sums


@dataclass(frozen=True, eq=False)
class Trials:
    """A *form* is one word label with one aligned string of sounds. `labels` has each form's label, in ascending order.

    `sites` has rows of SITE, form after form. `gains` and `wins` are (sites, sounds): for putting each sound there, or
    none, the mean gain in units and the share of instances that clearly gain. A `unit` is a third of the nats that a
    wrong sound loses on average, so gains in units compare across corpora and models.

    `instances` are those that were tried, and `forms` has the form of each. `edge_gains` is (instances, 2, sounds): the
    gains of each for another first and another last sound.
    """

    unit: float
    labels: IntArray
    sites: Table
    gains: FloatArray
    wins: FloatArray
    instances: IntArray
    forms: IntArray
    edge_gains: FloatArray
    deviations: FloatArray
    tally: _Tally

    @classmethod
    def of(cls, scored: ScoredAlignment, usable: BoolArray, progress: Progress) -> "Trials":
        size, forms = len(scored.posteriors.sounds), _forms(scored, usable)
        per_10_ms = np.float32(scored.posteriors.frame_shift / 0.01)

        def tried(form: tuple[int, tuple[int, ...], IntArray]) -> FloatArray:
            scores = edit_scores(scored.cutter.cut(form[2]), form[1])
            return np.clip((scores - scores[:, :1, :1]) * per_10_ms, -_WORST, _WORST)

        batches = [forms[start : start + 200] for start in range(0, len(forms), 200)]
        found = [each for batch in progress.map(lambda batch: list(map(tried, batch)), batches) for each in batch]
        losses = [-softened(each[0, 1::2, 1:], 50).mean() for each in found]
        unit = max(float(np.mean(losses or [0])) / 3, 1.0)
        found = [in_units(each, unit) for each in found]
        none = [np.zeros((0, size), np.float32)]
        gains = np.concatenate(none + [each.mean(axis=0) for each in found], dtype=np.float16)
        wins = np.concatenate(none + [(each > CLEAR_WIN).mean(axis=0) for each in found], dtype=np.float16)
        edges = np.concatenate([np.zeros((0, 2, size)), *(each[:, [1, -2]] for each in found)], dtype=np.float16)
        sites = _sites(Strings.of([sounds for _, sounds, _ in forms]))
        instances = np.concatenate([np.zeros(0, np.int64), *(form[2] for form in forms)])
        moments = _Tally.of(sites["old"][None], gains, gains.astype(np.float32) ** 2)
        scatter, counts = np.zeros((size, size)), np.zeros((size, 1))
        scatter[moments.keys] = moments.wins - moments.gains**2 / moments.counts[:, None]
        counts[moments.keys, 0] = moments.counts - 1
        pooled = max(scatter.sum() / max(size * counts.sum(), 1), 0.1)
        deviations = np.sqrt((np.maximum(scatter, 0) + _SMOOTHING[0] * pooled) / (counts + _SMOOTHING[0]))
        tally = _Tally.of(_keys(sites["left"], sites["old"], sites["right"]), gains, wins)
        labels = np.array([label for label, _, _ in forms], np.int64)
        whose = np.repeat(np.arange(len(forms)), [len(form[2]) for form in forms])
        return cls(unit, labels, sites, gains, wins, instances, whose, edges, deviations, tally)

    @classmethod
    def restored(cls, arrays: Mapping[str, Table], unit: float) -> "Trials":
        own = (arrays[field.name] for field in fields(cls)[1:-1])
        return cls(unit, *own, _Tally(*(arrays[f"tally-{name}"] for name in _Tally._fields)))  # type: ignore[call-arg,arg-type]

    def stored(self) -> tuple[dict[str, Table], float]:
        arrays = {field.name: getattr(self, field.name) for field in fields(self)[1:-1]}
        return arrays | {f"tally-{name}": array for name, array in self.tally._asdict().items()}, self.unit

    @cached_property
    def first_sites(self) -> IntArray:
        """Form f has the sites `first_sites[f] : first_sites[f + 1]`."""
        return self.sites["form"].searchsorted(np.arange(len(self.labels) + 1))

    @cached_property
    def counts(self) -> IntArray:
        """(sounds,): at how many sites each was tried."""
        every = np.arange(len(self.deviations))
        return self.tally.at(_keys(every, every, every)[0], every)[0].astype(np.int64)

    @cached_property
    def losses(self) -> FloatArray:
        """(sounds, sounds): the mean units lost if a is taken for b. Row 0 has insertions, and column 0 deletions."""
        every = np.arange(len(self.deviations))
        old, new = np.meshgrid(every, every, indexing="ij")
        count, total, _ = self.tally.at(_keys(old, old, old)[0], new)
        return -(total + _SMOOTHING[0] * self._by_kind(old, new)) / (count + _SMOOTHING[0])

    @cached_property
    def separations(self) -> FloatArray:
        """(sounds, sounds), in units: the mean of the losses both ways. It is near 0 for two names of one sound."""
        return (self.losses + self.losses.T) / 2

    def usual(self, edits: Table, owners: IntArray, labels: Strings) -> Usual:
        """For rows of `single_edits.EDIT`. Edit e is of the word that has the labels numbered `owners[e]`."""
        keys, new = _keys(edits["left"], edits["old"], edits["right"]), edits["new"]
        low, high = (self.first_sites[self.labels.searchsorted(labels.items, side)] for side in ("left", "right"))
        rows = spans(low, high - low)
        whose = np.repeat(np.repeat(np.arange(len(labels.bounds) - 1), np.diff(labels.bounds)), high - low)
        sites = self.sites[rows]
        own_keys = _keys(sites["left"], sites["old"], sites["right"]) + whose * _SOUNDS**3
        own = _Tally.of(own_keys, self.gains[rows], self.wins[rows]).at(keys + owners * _SOUNDS**3, new)
        counts, *sums = self.tally.at(keys, new) - own
        found = []
        for totals, broadest in zip(sums, (self._by_kind(edits["old"], new), np.full(len(new), 0.01)), strict=True):
            anywhere = (totals[0] + _SMOOTHING[0] * broadest) / (counts[0] + _SMOOTHING[0])
            beside = (totals[1:3] + _SMOOTHING[1] * anywhere) / (counts[1:3] + _SMOOTHING[1])
            found += [anywhere, (totals[3] + _SMOOTHING[2] * beside.mean(axis=0)) / (counts[3] + _SMOOTHING[2])]
        return Usual(*found, self.deviations[edits["old"], new])  # type: ignore[call-arg]

    def _by_kind(self, old: IntArray, new: IntArray) -> FloatArray:
        """The mean gain of all insertions, deletions or substitutions, for an edit that was seldom tried."""
        return self._kinds[np.where(old == 0, 0, np.where(new == 0, 1, 2))]

    @cached_property
    def _kinds(self) -> FloatArray:
        rows = spread(np.arange(len(self.sites)), 5001)
        gains, said = self.gains[rows].astype(np.float32), self.sites["old"][rows] > 0
        parts = gains[~said, 1:], gains[said, 0], gains[said, 1:]
        return np.array([part.mean() if part.size else -3.0 for part in parts])


def in_units(gains: FloatArray, unit: float) -> FloatArray:
    """From nats. Very large gains and losses are compressed, so that one outlier does not decide a mean."""
    return softened(gains * np.float32(1 / unit), SOFTNESS)


def _forms(scored: ScoredAlignment, usable: BoolArray) -> list[tuple[int, tuple[int, ...], IntArray]]:
    """Each one's label, its sounds, and a few of its instances."""
    words, aligned = scored.corpus.words, scored.segments.sounds.tolist()
    said: dict[tuple[int, tuple[int, ...]], list[int]] = {}
    chosen = np.flatnonzero(usable & (words["count"] > 0) & (words["count"] <= _LONGEST))
    listed = words[chosen][["label", "first", "count"]].tolist()
    for instance, (label, first, count) in zip(chosen.tolist(), listed, strict=True):
        said.setdefault((label, tuple(aligned[first : first + count])), []).append(instance)
    forms = sorted(form for form in said if min(form[1]) > 0)
    kept = (forms[place] for place in spread(np.arange(len(forms)), _MOST_FORMS).tolist())
    return [(label, sounds, spread(np.array(said[label, sounds]), _MOST_INSTANCES)) for label, sounds in kept]


def _sites(strings: Strings) -> Table:
    lengths = 2 * np.diff(strings.bounds) + 1
    sites = np.empty(lengths.sum(), SITE)
    sites["form"], sites["slot"] = np.repeat(np.arange(len(lengths)), lengths), spans(0 * lengths, lengths)
    padded = np.append(np.insert(strings.items, strings.bounds[:-1], 0), 0)
    left, is_sound = strings.bounds[sites["form"]] + sites["form"] + sites["slot"] // 2, sites["slot"] % 2
    sites["left"], sites["old"], sites["right"] = padded[left], padded[left + 1] * is_sound, padded[left + 1 + is_sound]
    return sites


def _keys(left: IntArray, old: IntArray, right: IntArray) -> IntArray:
    """Return (4, ...) numbers for the sites: in any context, after `left`, before `right`, and between both."""
    base, anything = old.astype(np.int64) * _SOUNDS**2, _SOUNDS - 1
    return np.array([base + before * _SOUNDS + after for after in (anything, right) for before in (anything, left)])
