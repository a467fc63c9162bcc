"""The confusion model for a lexicon without speech, which is also the prior of every trained one."""

from collections.abc import Sequence

import numpy as np

from lexituner.confusion.model import ConfusionModel
from lexituner.lexicon.features import distances, is_vowel

_ANY_CHANGE, _PER_DISTANCE = 2.2, 6.0
"""In nats over hearing the phone rightly: the cost of any substitution, and of each unit of feature distance."""
_CONSONANT_LOST, _VOWEL_LOST = 4.6, 5.4
_ADDED, _INSERTION_BONUS = 5.0, 1.75


def feature_model(phones: Sequence[str]) -> ConfusionModel:
    """A context-free model in which phones with similar articulatory features are confused most.

    `phones` is `Phonemes.names`, so the first stands for no phone. The model is LexiTuner's own.
    """
    vowels = is_vowel(phones[1:])
    emit = np.eye(len(phones))
    apart = distances(phones[1:])
    emit[1:, 1:] = np.exp(-_ANY_CHANGE * (apart > 0) - _PER_DISTANCE * apart)
    emit[1:, 0] = np.exp(-np.where(vowels, _VOWEL_LOST, _CONSONANT_LOST))
    insert = np.append(1.0, np.full(len(vowels), np.exp(-_ADDED)))
    return ConfusionModel(
        emit / emit.sum(axis=1, keepdims=True), insert / insert.sum(), insertion_bonus=_INSERTION_BONUS
    )
