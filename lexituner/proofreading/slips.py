"""The doubtful places of all transcripts, each with its likeliest correction and the probability that it is a slip."""

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.corpus.corpus import Corpus
from lexituner.progress import Progress
from lexituner.proofreading.evidence import tried_readings
from lexituner.proofreading.places import CUT, KINDS, MISSING, Listener, Reading
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.weights import weights

TRANSCRIPTS = "transcripts"
"""The name of the weights."""
OTHER_TEXT, SLIP_KINDS = len(KINDS), (*KINDS, "other text")
SLIP = np.dtype([("instance", "i8"), ("kind", "i4"), ("score", "f4"), ("label", "i4"), ("heard", "i4", 40)])
"""`kind` is a place in SLIP_KINDS, and `label` the word to put in, or −1. `heard` has the sounds that a phone loop
hears there, padded with 0. For OTHER_TEXT, `instance` is the recording's first.
"""
NEARBY = 2
"""Readings within so many words of each other compete to explain one slip."""
LIKELY = 0.5
_LISTED, _MOST_SURE = 0.02, 0.99
_FEWEST_WORDS, _BADLY, _MOST_WORDS = 4, 2.5, 0.65
"""A recording has another text if this share of its words fall short by so many times the corpus's upper quartile."""
_LEAST_QUARTILE = 0.4


def find_slips(scored: ScoredAlignment, progress: Progress) -> Table:
    """Rows of SLIP, worst first."""
    listener, recordings = Listener(scored), scored.corpus.words["recording"]
    others = _other_texts(listener)
    slips = [
        (scored.corpus.instances_in(row).start, OTHER_TEXT, _MOST_SURE, -1, _padded(())) for row in others.tolist()
    ]
    readings, evidence = tried_readings(listener, progress)
    if readings:
        network = weights(TRANSCRIPTS)
        odds = network.odds(network.standardised(evidence))[:, 0].astype(float)
        odds[np.isin(recordings[[each.instance for each in readings]], others)] = -np.inf
        for best, score in places_of(readings, odds, recordings):
            is_named = best.gain >= best.free or best.kind != CUT
            slips.append((best.instance, best.kind, score, best.label if is_named else -1, _padded(best.heard)))
    found = np.array(slips, SLIP)
    return found[np.argsort(-found["score"], kind="stable")]


def places_of(readings: list[Reading], odds: FloatArray, recordings: IntArray) -> list[tuple[Reading, float]]:
    """The best reading of each place, with the probability that any there is right. The readings are in order."""
    instances = np.array([each.instance for each in readings])
    spaced, is_open, found = instances + (NEARBY + 1) * recordings[instances].astype(np.int64), odds > -np.inf, []
    for best in np.argsort(-odds, kind="stable").tolist():
        if odds[best] < np.log(_LISTED / 10):
            break
        if is_open[best]:
            near = slice(*spaced.searchsorted([spaced[best] - NEARBY, spaced[best] + NEARBY + 1]))
            score = _MOST_SURE * -np.expm1(-np.logaddexp.reduce(odds[near][is_open[near]], initial=0))
            is_open[near] = False
            found += [(readings[best], float(score))] * bool(score >= _LISTED)
    return found


def touched_by(slips: Table, corpus: Corpus) -> BoolArray:
    """(instances,): whether a likely slip is at it or beside it."""
    touched = np.zeros(len(corpus.words), bool)
    for instance, kind in slips[slips["score"] >= LIKELY][["instance", "kind"]].tolist():
        said = corpus.instances_in(corpus.words["recording"][instance])
        first, last = (
            (said.start, said.stop) if kind == OTHER_TEXT else (instance - 1, instance + 2 - (kind == MISSING))
        )
        touched[max(first, said.start) : min(last, said.stop)] = True
    return touched


def _other_texts(listener: Listener) -> IntArray:
    """The recordings in which most words fit badly. A few words prove nothing, since their entries may be wrong."""
    scored = listener.scored
    words, frames = scored.corpus.words, scored.edges[:, 2] - scored.edges[:, 1]
    judged = (words["count"] > 0) & (frames > 0)
    misfits, recordings = listener.misfits[judged], words["recording"][judged]
    if not len(misfits):
        return recordings
    bad = misfits > _BADLY * max(float(np.percentile(misfits, 75)), _LEAST_QUARTILE)
    counts = np.bincount(recordings)
    return np.flatnonzero((counts >= _FEWEST_WORDS) & (np.bincount(recordings, bad) >= _MOST_WORDS * counts))


def _padded(sounds: tuple[int, ...]) -> tuple[int, ...]:
    room = SLIP["heard"].shape[0]
    return (*sounds, *[0] * room)[:room]
