"""What a sound is like before any of it is heard: a guess from its symbol, or else from its place in words."""

import unicodedata
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lexituner.arrays import BoolArray, FloatArray
from lexituner.lexicon.alphabets import alphabet_of, read_symbol

_MANNERS = {
    "aɑɒæɐʌɛɔeoœøəɜɘɤɚɝ": (0.6, 0.0),
    "iɪyʏɨʉɯuʊ": (0.0, 0.0),
    "lɫɭʎrɾɹɻjwɥʋ": (-0.3, 0.3),
    "mnŋɲɳɱɴ": (-0.7, 0.7),
    "sʃɕʂzʒʑʐçʦʧʤ": (-0.3, -1.8),
    "fθxχhɸ": (-1.0, -0.8),
    "ptkcqʈʔ": (-1.3, -0.7),
    "bdɡgɖɟɓɗʄɠvðβɣ": (-1.2, 0.0),
}
"""Rough loudness and spectral tilt (the first two cepstra, in standard deviations) of the sounds of IPA letters."""
_SOME_VOWEL, _SOME_CONSONANT = (0.4, 0.1), (-0.7, -0.3)


def guessed_cepstra(sounds: Sequence[str], words: Sequence[Sequence[int]]) -> FloatArray:
    """(sounds, 2, 2): the loudness and tilt of each sound's first and second half. `words` hold numbers of sounds."""
    guesses = np.empty((len(sounds), 2, 2))
    guesses[:] = np.where(likely_vowels(len(sounds), words)[:, None, None], _SOME_VOWEL, _SOME_CONSONANT)
    alphabet = alphabet_of(sounds)
    for number, sound in enumerate(sounds):
        letters = unicodedata.normalize("NFD", read_symbol(sound, alphabet) or "")
        if manners := [cepstra for letter in letters for group, cepstra in _MANNERS.items() if letter in group]:
            guesses[number] = manners[0], manners[-1]
    return guesses


def likely_vowels(count: int, words: Sequence[Sequence[int]]) -> BoolArray:
    """Which of `count` sounds are vowels, from the way in which they alternate with consonants.

    The last eigenvector of the matrix of neighbours parts the two classes (Moler and Morrison, 1983). The vowels are
    the class that fewer words lack, or else the one that begins fewer words.
    """
    pairs = np.array([pair for word in words for pair in pairwise(word)], np.int64).reshape(-1, 2)
    neighbours = np.full((count, count), 1e-3)
    np.add.at(neighbours, tuple(pairs.T), 1)
    neighbours = neighbours + neighbours.T
    roots = np.sqrt(neighbours.sum(axis=0))
    side = np.linalg.eigh(neighbours / np.outer(roots, roots))[1][:, 0] > 0

    def doubt(members: BoolArray) -> tuple[int, int]:
        own = set(np.flatnonzero(members).tolist())
        return sum(own.isdisjoint(word) for word in words if word), sum(word[0] in own for word in words if word)

    return min(side, ~side, key=doubt)
