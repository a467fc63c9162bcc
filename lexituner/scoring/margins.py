"""How well the posteriors tell each sound from each other one, measured by corrupting the aligned pronunciations."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.acoustics.viterbi import edit_scores
from lexituner.arrays import BoolArray, FloatArray, IntArray, spread
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.support import softened

_MOST_WORDS = 3000
_WORST, _SOFTNESS = -300.0, 50.0
_PRIOR_COUNT = 3
"""An edit that was tried seldom is taken to be like the others of its kind, as if it had been so this many times."""


@dataclass(frozen=True, eq=False)
class Margins:
    """`losses[a, b]` is the mean path score, in nats, that an instance loses if its sound a is taken for b.

    Sound 0 stands for none, so row 0 has the insertions and column 0 the deletions. `counts` is (sounds,): how often
    each was corrupted.
    """

    losses: FloatArray
    counts: IntArray

    @classmethod
    def of(cls, scored: ScoredAlignment, usable: BoolArray) -> "Margins":
        """From one instance of each word, which has every single edit tried on it."""
        words, size = scored.corpus.words, len(scored.posteriors.sounds)
        candidates = np.flatnonzero(usable & (words["count"] > 0))
        totals, counts = np.zeros((size, size)), np.zeros(size, np.int64)
        for instance in spread(candidates[np.unique(words["label"][candidates], return_index=True)[1]], _MOST_WORDS):
            sounds = scored.segments.sounds[words["first"][instance] :][: words["count"][instance]]
            scores = edit_scores(scored.cutter.cut(np.array([instance])), sounds.tolist())[0]
            gains = np.clip((scores - scores[0, 0]) * scored.posteriors.frame_shift / 0.01, _WORST, -_WORST)
            edited = np.zeros(len(gains), np.int64)
            edited[1::2] = sounds
            np.add.at(totals, edited, -softened(gains, _SOFTNESS))
            np.add.at(counts, edited, 1)
        usual, tried = np.empty_like(totals), max(counts[1:].sum(), 1)
        usual[:], usual[1:, 0] = totals[1:, 1:].mean(axis=1).sum() / tried, totals[1:, 0].sum() / tried
        usual[0] = totals[0].mean() / max(counts[0], 1)
        return cls((totals + _PRIOR_COUNT * usual) / (counts[:, None] + _PRIOR_COUNT), counts)

    @cached_property
    def unit(self) -> float:
        """A third of what a substitution loses on average. Gains in this unit compare across corpora and models."""
        return max(float(np.average(self.losses[1:, 1:].mean(axis=1), weights=self.counts[1:] + 1e-6)) / 3, 1.0)

    @cached_property
    def separations(self) -> FloatArray:
        """(sounds, sounds), in units: the mean of the losses both ways. It is near 0 for two names of one sound."""
        return (self.losses + self.losses.T) / 2 / self.unit
