"""From a corpus's audio and its lexicon to the posterior of each mark on each aligned syllable."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from lexituner.acoustics.folds import folds_of, split_vocabulary
from lexituner.arrays import BoolArray, FloatArray, IntArray
from lexituner.corpus.concordance import Concordance
from lexituner.lexicon.marks import Marks
from lexituner.progress import Progress
from lexituner.prosody.classifier import FOLDS, cross_fitted
from lexituner.prosody.syllables import AlignedSyllables
from lexituner.prosody.system import MarkSystem

_FULLY_COUNTED = 3
"""A word's weight in training grows with its instances up to so many, and then as their square root."""


def hear_marks(
    syllables: AlignedSyllables,
    frames: IntArray,
    system: MarkSystem,
    concordance: Concordance,
    markings: Mapping[str, set[Marks]],
    usable: BoolArray,
    progress: Progress,
) -> FloatArray:
    """Return (syllables, `system.marks`) log posteriors, each from a network that has not learnt from its word.

    `markings` has those of each word's pronunciations. `usable` says of each instance whether to learn from it.
    """
    if not len(syllables.nuclei):
        return np.zeros((0, len(system.marks)), np.float32)
    labels, segments = np.full(len(syllables.nuclei), -1), syllables.segments
    weights, sizes = np.zeros(len(labels)), np.diff(syllables.bounds)
    for word, variants in markings.items():
        instances, lengths = concordance.instances_of(word), Counter(map(len, variants))
        # Where two variants have as many syllables and other marks, it is not known which one was said.
        for marks in (each for each in variants if lengths[len(each)] == 1 and system.can_judge(each)):
            said = instances[sizes[instances] == len(marks)]
            rows = syllables.bounds[said, None] + np.arange(len(marks))
            labels[rows] = [system.marks.index(mark) for mark in marks]
            weights[rows[usable[said]]] = min(1, (_FULLY_COUNTED / len(instances)) ** 0.5)
    words = segments.corpus.words["label"][syllables.instances]
    totals = Counter[str]()
    for word, weight in zip(concordance.spellings, np.bincount(words, weights).tolist(), strict=False):
        totals[word] += weight
    folds = folds_of(concordance.spellings, split_vocabulary(totals, FOLDS), FOLDS)[words]
    facts = [sounds[syllables.nuclei] for sounds in (segments.sounds, *segments.neighbours())]
    if system.primary is None:
        # Tones bend towards their neighbours. With stress, the neighbours' marks would give the answer away.
        facts += [np.where(beside < 0, -1, labels[beside]) for beside in syllables.neighbours]
    categories = np.column_stack([np.unique(fact, return_inverse=True)[1] for fact in facts])
    return cross_fitted(syllables.features(frames), categories, labels, weights, folds, len(system.marks), progress)
