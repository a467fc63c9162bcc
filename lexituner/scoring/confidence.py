"""The five confidence measures of Williams and Renals (1998), as true means over half-open ranges of frames."""

import numpy as np

from lexituner.acoustics.phone_loop import lattice_density
from lexituner.acoustics.windows import WindowCutter
from lexituner.arrays import FloatArray, IntArray, kernel, read_only
from lexituner.corpus.posteriors import LEVELS, Posteriors

MEASURES = {"npost": "CM_npost", "nsl": "CM_nsl", "nolg": "CM_nolg", "ent": "CM_ent", "lat": "CM_lat"}
LOW_IS_GOOD = frozenset(["ent", "lat"])
"""These two measure doubt, and take no account of which phone is expected."""
_GARBAGE_BEST = 5
_LATTICE_MARGIN = 20
_BLOCK = 8192


def npost(posteriors: Posteriors, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    """Mean log posterior of each sound over its own rows. 0 is a perfect match; NaN stands for no frames or column."""
    values = np.full(len(sounds), np.nan, np.float32)
    spans = np.array([sounds, starts, ends], np.int64)
    _mean_log_posterior(read_only(posteriors.levels), np.exp(LEVELS), posteriors.states, spans, values)
    return values


def confidence(cutter: WindowCutter, measure: str, sounds: IntArray, starts: IntArray, ends: IntArray) -> FloatArray:
    """One of MEASURES for each phone."""
    posteriors = cutter.posteriors
    if measure == "npost":
        return npost(posteriors, sounds, starts, ends)
    if measure == "nsl":
        return npost(posteriors, sounds, starts, ends) - np.log(_priors(posteriors))[sounds]
    means = _means_over_frames(cutter, measure, starts, ends)
    return confidence(cutter, "nsl", sounds, starts, ends) - means if measure == "nolg" else means


def _priors(posteriors: Posteriors) -> FloatArray:
    return np.exp(posteriors.log_priors).reshape(-1, posteriors.states).sum(axis=1)


def _means_over_frames(cutter: WindowCutter, measure: str, starts: IntArray, ends: IntArray) -> FloatArray:
    """Phones that lie close together share one pass over their frames."""
    means = np.full(len(starts), np.nan, np.float32)
    order = np.flatnonzero(ends > starts)
    order = order[np.argsort(starts[order], kind="stable")]
    apart = (np.diff(starts[order] // _BLOCK) > 0) | (starts[order][1:] - ends[order][:-1] > 200)
    for group in np.split(order, np.flatnonzero(apart) + 1) if len(order) else []:
        first = int(starts[group[0]])
        sums = np.concatenate([[0], np.cumsum(_per_frame(cutter, measure, first, int(ends[group].max())), dtype=float)])
        means[group] = (sums[ends[group] - first] - sums[starts[group] - first]) / (ends[group] - starts[group])
    return means


def _per_frame(cutter: WindowCutter, measure: str, start: int, end: int) -> FloatArray | IntArray:
    if measure == "lat":
        first = max(start - _LATTICE_MARGIN, 0)
        return lattice_density(cutter.scores(first, end + _LATTICE_MARGIN))[start - first : end - first]
    probabilities = cutter.posteriors.probabilities(start, end)
    if measure == "ent":
        return -np.einsum("ij,ij->i", probabilities, np.log(probabilities))
    scaled = np.sort(probabilities / _priors(cutter.posteriors), axis=1)
    return np.log(scaled[:, -_GARBAGE_BEST:].mean(axis=1))


@kernel
def _mean_log_posterior(levels: IntArray, values: FloatArray, states: int, spans: IntArray, out: FloatArray) -> None:
    for phone in range(len(out)):
        sound, start, end = spans[0, phone], spans[1, phone], spans[2, phone]
        if sound >= 0 and end > start:
            total = 0.0
            for row in range(start, end):
                probability = 0.0
                for state in range(states):
                    probability += values[levels[row, sound * states + state]]
                total += np.log(min(probability, 1.0))
            out[phone] = total / (end - start)
