"""Setting aside the instances that say nothing about a pronunciation, so that they do not condemn it.

No test here looks at how well the word's own phones fit: that is the very thing in question.
"""

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray
from lexituner.corpus.segments import NO_SOUND
from lexituner.scoring.confidence import confidence, npost
from lexituner.scoring.scored_alignment import ScoredAlignment, word_means

REASONS = (
    "",
    "no audio or posteriors for it",
    "the posteriors lack one of its phones",
    "the alignment or transcript fails around it",
    "noise or ambiguous acoustics",
    "the transcript is in doubt here",
    "read from digits or an abbreviation",
    "by a reviewer",
)
BY_THE_TRANSCRIPT, BY_ITS_READING, BY_A_REVIEWER = range(len(REASONS) - 3, len(REASONS))
_NEIGHBOURS = 2
_DEVIATIONS = 3.5
_LONGEST = 8.0
"""Seconds. An aligner that loses its place stretches one word over whatever it cannot account for."""


def screen(scored: ScoredAlignment) -> IntArray:
    """Return (instances,) places in REASONS: why each is set aside, or 0 if it is not. The first reason counts."""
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
        ambiguous[lengths == length] = _high_outliers(entropy[lengths == length], 0.5)
    tests = [
        (end - start + 2) * scored.posteriors.frame_shift < np.where(end > start, duration, np.inf),
        np.bincount(owners, segments.sounds == NO_SOUND, len(words)) > 0,
        _high_outliers(-surroundings, 1.0) | (duration > _LONGEST) | (silent & (words["count"] > 0)),
        ambiguous & (words["count"] > 0),
    ]
    return np.select(tests, range(1, BY_THE_TRANSCRIPT)).astype(np.int8)


def _surroundings(recordings: IntArray, fits: FloatArray) -> FloatArray:
    """For each instance, the median of `fits` over two words on either side, within its recording.

    One wrong entry among them does not move a median. It is NaN where fewer than two have a value.
    """
    places = np.arange(len(fits))[:, None] + np.setdiff1d(np.arange(-_NEIGHBOURS, _NEIGHBOURS + 1), 0)
    inside = np.clip(places, 0, len(fits) - 1)
    around = np.sort(np.where((places == inside) & (recordings[inside] == recordings[:, None]), fits[inside], np.nan))
    known = np.count_nonzero(~np.isnan(around), axis=1)
    middle = np.take_along_axis(around, np.stack([np.maximum(known - 1, 0) // 2, known // 2], axis=1), axis=1)
    return np.where(known >= 2, middle.mean(axis=1), np.nan)


def _high_outliers(values: FloatArray, least: float) -> BoolArray:
    """Flag the values that exceed the median by 3.5 robust standard deviations, and by `least`.

    The deviation is the distance from the median to the 84th percentile.
    """
    known = values[~np.isnan(values)]
    if not len(known):
        return np.zeros(len(values), bool)
    median, one_up = np.percentile(known, [50, 84])
    return values > median + max(_DEVIATIONS * (one_up - median), least)
