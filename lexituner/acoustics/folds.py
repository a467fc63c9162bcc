"""Parting a vocabulary into folds for cross-fitting, so that a word is held out together with its relatives.

Words with one stem tend to share an error. A network that has learnt `walks` with a wrong vowel hears that vowel in
`walk`, although it has never met that word.
"""

import zlib
from collections.abc import Iterable, Mapping
from statistics import mode

import numpy as np

from lexituner.arrays import IntArray
from lexituner.lexicon.stems import StemIndex

_GROUP_SIZES = (6, 60)
"""Bounds on the most words in a group. Between them, a group may have a quarter of a fold's words."""


def split_vocabulary(frames: Mapping[str, float], folds: int) -> dict[str, int]:
    """Give each word a fold, from 0. `frames` says how many training frames each word has.

    Groups of related words go whole to the fold that has the fewest frames so far, the largest group first. The result
    depends on the whole vocabulary, so it must be stored with the networks that were trained by it.
    """
    groups = [(sum(frames[word] for word in group), group) for group in _stem_index(frames, folds).groups()]
    totals, word_folds = [0.0] * folds, dict[str, int]()
    for weight, group in sorted(groups, reverse=True):
        lightest = totals.index(min(totals))
        totals[lightest] += weight
        word_folds |= dict.fromkeys(group, lightest)
    return word_folds


def folds_of(words: list[str], word_folds: Mapping[str, int], folds: int) -> IntArray:
    """Return the (words,) folds, given a result of `split_vocabulary`.

    A word that was not split, such as one from a later recording, joins its relatives among those that were, or else
    goes by a hash. So its fold does not depend on which other words are asked about.
    """
    if folds == 1:
        return np.zeros(len(words), np.int64)
    index = _stem_index(word_folds, folds)

    def fold_of(word: str) -> int:
        if word in word_folds:
            return word_folds[word]
        relatives = index.relatives(word)
        return mode(word_folds[other] for other in relatives) if relatives else zlib.crc32(word.encode()) % folds

    return np.array([fold_of(word) for word in words], np.int64)


def _stem_index(words: Iterable[str], folds: int) -> StemIndex:
    words = list(words)
    return StemIndex(words, int(np.clip(len(words) // (4 * folds), *_GROUP_SIZES)))
