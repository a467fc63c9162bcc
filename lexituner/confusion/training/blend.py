"""The default model: a weighted geometric mean of what the speech shows and what phonetic features suggest.

A learnt matrix alone has its recogniser's quirks, and a phone loop drops phones that a word recogniser would keep. In
the mean, a confusion is likely only if both sources allow it.
"""

import numpy as np

from lexituner.arrays import Strings
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.training.torre import train_torre
from lexituner.progress import Progress

_SUBSTITUTIONS, _DELETIONS, _INSERTIONS = 0.5, 0.2, 0.3
"""The share of the learnt matrix in each kind of cost."""
_PRIOR_COUNT = 30.0


def train_blend(
    spoken: Strings, heard: Strings, prior: ConfusionModel, phonemes: Phonemes, progress: Progress
) -> ConfusionModel:
    """Train Torre et al.'s matrix on the pairs of strings, and blend it with `prior`, the model from features."""
    learnt = train_torre(spoken, heard, prior, progress, prior_count=_PRIOR_COUNT)
    sounds = np.array(["", *phonemes.phone_set.sounds_of(phonemes.names[1:])])
    # A phone loop cannot tell tones apart, so what it says of them is no evidence.
    shares = np.where(sounds[:, None] == sounds, 0.0, _SUBSTITUTIONS)
    shares[:, 0] = _DELETIONS
    learnt_odds, prior_odds = (model.emit / np.diag(model.emit)[:, None] for model in (learnt, prior))
    emit = learnt_odds**shares * prior_odds ** (1 - shares)
    # Which phones are inserted is learnt, but not how many.
    leaning = (learnt.insert[1:] / prior.insert[1:]) ** _INSERTIONS
    insert = prior.insert * np.append(1.0, leaning / np.exp(np.log(leaning).mean()))
    emit, insert = emit / emit.sum(axis=1, keepdims=True), insert / insert.sum()
    return ConfusionModel(emit, insert, insertion_bonus=prior.insertion_bonus)
