"""What is usual in one analysis, against which each candidate's evidence is held. No edit changes it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.arrays import BoolArray, FloatArray
from lexituner.g2p.model import Regularity
from lexituner.lexicon.features import distances
from lexituner.lexicon.speech_rules import VOWEL, classes_of
from lexituner.scoring.scored_alignment import ScoredAlignment, word_means
from lexituner.scoring.trials import Trials


@dataclass(frozen=True, eq=False)
class Background:
    """`sounds` are the lexicon's own."""

    scored: ScoredAlignment
    trials: Trials
    regularity: Regularity
    sounds: tuple[str, ...]

    @cached_property
    def vowels(self) -> BoolArray:
        """Of each of the posteriors' sounds."""
        return np.array([sound in classes_of(self.sounds)[VOWEL] for sound in self.scored.posteriors.sounds])

    @cached_property
    def distances(self) -> FloatArray:
        """(sounds, sounds), by phonetic features, and 0 for silence."""
        return np.pad(distances(self.scored.posteriors.sounds[1:]), (1, 0))

    @cached_property
    def misfits(self) -> FloatArray:
        """(instances,): by how many standard deviations each fits its aligned phones worse than is usual."""
        corpus = self.scored.corpus
        misfits = np.sqrt(np.abs(word_means(corpus.phones["word"], self.scored.values, len(corpus.words))))
        known = misfits[~np.isnan(misfits)]
        return np.nan_to_num((misfits - known.mean()) / max(known.std(), 0.1)) if len(known) else np.zeros(len(misfits))

    @cached_property
    def durations(self) -> FloatArray:
        """(sounds,): the mean frames of each."""
        segments = self.scored.segments
        sounds, frames, size = np.maximum(segments.sounds, 0), segments.ends - segments.starts, len(self.vowels)
        usual = max(frames.sum() / max(len(frames), 1), 1)
        return (np.bincount(sounds, frames, size) + usual) / (np.bincount(sounds, minlength=size) + 1)
