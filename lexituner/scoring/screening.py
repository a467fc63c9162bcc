"""Setting aside the instances that say nothing about a pronunciation, so that they do not condemn it.

No test here looks at how well the word's own phones fit: that is the very thing in question.
"""

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray
from lexituner.corpus.segments import NO_SOUND
from lexituner.scoring.confidence import confidence
from lexituner.scoring.measures.npost import npost
from lexituner.scoring.scored_alignment import ScoredAlignment, word_means

REASONS = (
    "",
    "no audio or posteriors for it",
    "the posteriors lack one of its phones",
    "the alignment or transcript fails around it",
    "noise or ambiguous acoustics",
)
_NEIGHBOURS = 2
_DEVIATIONS = 3.5
_LONGEST = 8.0
"""Seconds. An aligner that loses its place stretches one word over whatever it cannot account for."""


def screen(scored: ScoredAlignment) -> IntArray:
    """For each instance, the place in REASONS of why it is set aside; 0 if it is not."""
    corpus, segments = scored.corpus, scored.segments
    words, owners = corpus.words, corpus.phones["word"]
    _, start, end = scored.edges[:, :3].T
    entropy = confidence(scored.cutter, "ent", np.zeros_like(start), start, end)
    surroundings = _surroundings(words["recording"], word_means(owners, scored.values, len(words)))
    silent = npost(scored.posteriors, np.zeros_like(start), start, end) > np.log(0.5)
    duration = words["end"] - words["start"]
    # A mean over few frames strays further, and short words are the more reduced: like is compared with like.
    lengths = np.digitize(duration, [0.1, 0.2, 0.35])
    ambiguous = np.zeros(len(words), bool)
    for length in np.unique(lengths):
        ambiguous[lengths == length] = _strays(entropy[lengths == length], 0.5)
    tests = [
        (end - start + 2) * scored.posteriors.frame_shift < np.where(end > start, duration, np.inf),
        np.bincount(owners, segments.sounds == NO_SOUND, len(words)) > 0,
        _strays(-surroundings, 1.0) | (duration > _LONGEST) | (silent & (words["count"] > 0)),
        ambiguous & (words["count"] > 0),
    ]
    return np.select(tests, range(1, len(REASONS))).astype(np.int8)


def _surroundings(recordings: IntArray, fits: FloatArray) -> FloatArray:
    """The median fit of the words on either side, which one wrong entry among them does not move."""
    places = np.arange(len(fits))[:, None] + np.setdiff1d(np.arange(-_NEIGHBOURS, _NEIGHBOURS + 1), 0)
    inside = np.clip(places, 0, len(fits) - 1)
    around = np.sort(np.where((places == inside) & (recordings[inside] == recordings[:, None]), fits[inside], np.nan))
    known = np.count_nonzero(~np.isnan(around), axis=1)
    middle = np.take_along_axis(around, np.stack([np.maximum(known - 1, 0) // 2, known // 2], axis=1), axis=1)
    return np.where(known >= 2, middle.mean(axis=1), np.nan)


def _strays(values: FloatArray, least: float) -> BoolArray:
    """Which values lie far, and at least `least`, above the usual."""
    known = values[~np.isnan(values)]
    if not len(known):
        return np.zeros(len(values), bool)
    median, one_up = np.percentile(known, [50, 84])
    return values > median + max(_DEVIATIONS * (one_up - median), least)
