"""Networks that name a syllable's mark from its sound. Each syllable is judged by ones that never met its word."""

import numpy as np

from lexituner.acoustics.perceptron import Perceptron
from lexituner.arrays import FloatArray, IntArray
from lexituner.progress import Progress

FOLDS = 5
_HIDDEN = (192, 96)
_EPOCHS, _MOST_SEEN = 12, 400_000
_NOISE = 0.3
_DROPPED = 0.3


def cross_fitted(
    features: FloatArray,
    categories: IntArray,
    labels: IntArray,
    weights: FloatArray,
    folds: IntArray,
    classes: int,
    progress: Progress,
) -> FloatArray:
    """Return (syllables, classes) natural log posteriors, each from a network that was trained on the other folds.

    `features` is (syllables, measurements), and `categories` (syllables, facts) numbers such as that of the vowel.
    `labels` has each syllable's class, and `weights` how often it is to be learnt from beside the others: never, if 0.
    """
    offsets = np.cumsum([features.shape[1], *(categories.max(axis=0) + 1)])
    columns = categories + offsets[:-1]
    noise = _NOISE * np.random.default_rng(0).standard_normal((4096, features.shape[1]), np.float32)
    result = np.full((len(labels), classes), -np.log(classes), np.float32)

    def inputs(rows: IntArray, random: np.random.Generator | None = None) -> FloatArray:
        made = np.zeros((len(rows), offsets[-1]), np.float32)
        made[:, : offsets[0]] = features[rows]
        shown = np.float32(1 - _DROPPED)
        if random:
            made[:, : offsets[0]] += noise[random.integers(len(noise), size=len(rows))]
            shown = random.random(columns[rows].shape) >= _DROPPED
        made[np.arange(len(rows))[:, None], columns[rows]] = 2 * shown
        return made

    def judge(fold: int) -> None:
        random, learnt = np.random.default_rng(fold), weights * (folds != fold)
        if not learnt.any():
            return
        rows = random.choice(len(labels), min(int(_EPOCHS * learnt.sum()), _MOST_SEEN), p=learnt / learnt.sum())
        network = Perceptron.untrained([int(offsets[-1]), *_HIDDEN, classes], random)
        for _ in network.learn(lambda batch: inputs(batch, random), rows, labels[rows]):
            pass
        judged = np.flatnonzero(folds == fold)
        for start in range(0, len(judged), 4096):
            result[judged[start : start + 4096]] = network.log_posteriors(inputs(judged[start : start + 4096]))

    list(progress.map(judge, range(FOLDS)))
    return result
