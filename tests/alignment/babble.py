"""Log-mel frames of a made-up language, in which the true time of every word is known."""

import numpy as np

from lexituner.alignment.aligning import align
from lexituner.alignment.learning.training import train
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.alignment.utterances import AlignedUtterance, Utterance, Word
from lexituner.progress import Progress

VOWELS, CONSONANTS = "aeiou", "ptkdgsfzmnlr"
_LEVELS = dict(zip(VOWELS + CONSONANTS, [150] * 5 + [120] * 5 + [130] * 3 + [138] * 4, strict=True))
_RANDOM = np.random.default_rng(0)
_SYLLABLES = [onset + vowel + coda for onset in CONSONANTS for vowel in VOWELS for coda in ("", "", "s", "n", "rt")]
VOCABULARY = sorted({"".join(_RANDOM.choice(_SYLLABLES, 1 + number % 3)) for number in range(300)})
_SHAPES = np.cos(np.pi * np.outer(np.arange(2, 10), np.arange(40) + 0.5) / 40)
_SPECTRA = {phone: level + _RANDOM.normal(0, 4, 8) @ _SHAPES for phone, level in _LEVELS.items()}
_SPECTRA[" "] = np.full(40, 70.0)


def word(spelling):
    """Its pronunciation is its letters."""
    return Word(spelling, (tuple(spelling),))


def sentences(count, seed=0):
    random = np.random.default_rng(seed)
    return [random.choice(VOCABULARY, random.integers(5, 10)).tolist() for _ in range(count)]


def say(words, seed=0):
    """The frames of a sentence between two pauses, and the second at which each word begins. A space is a pause."""
    random = np.random.default_rng(seed)
    phones = f" {''.join(words)} "
    lengths = [random.integers(25, 40) if phone == " " else random.integers(5, 11) for phone in phones]
    spectra = np.repeat([_SPECTRA[phone] for phone in phones], lengths, axis=0)
    spectra[1:] = (spectra[1:] + spectra[:-1]) / 2
    frames = (spectra + random.normal(0, 10, spectra.shape)).clip(0, 255).astype(np.uint8)
    return frames, np.cumsum(lengths)[np.cumsum([0, *map(len, words[:-1])])] / 100


def recorded(said, written=None):
    """An utterance for each sentence that is `said`, and the true starts. `written` has words or their spellings."""
    frames, starts = zip(*(say(words, seed) for seed, words in enumerate(said)), strict=True)
    return transcribed(frames, written or said), starts


def recorded_whole(said, written):
    """All sentences as one utterance with the text `written`, and the true starts of the words of each."""
    frames, starts = zip(*(say(words, seed) for seed, words in enumerate(said)), strict=True)
    offsets = np.cumsum([0, *map(len, frames)]) / 100
    speech = transcribed([np.concatenate(frames)], [[each for words in written for each in words]])
    return speech, [own + offset for own, offset in zip(starts, offsets, strict=False)]


def transcribed(frames, written):
    bounds = np.cumsum([0, *map(len, frames)]).tolist()
    utterances = [
        Utterance(start, end, "one", [word(each) if isinstance(each, str) else each for each in words])
        for start, end, words in zip(bounds, bounds[1:], written, strict=False)
    ]
    return TranscribedSpeech(np.concatenate(frames), utterances, str, Progress())


def trained(speech, **options):
    return list(train(speech, Progress(), **options))[-1]


def aligned(speech, model=None):
    return list(align(speech, model or trained(speech), Progress()))


def share_on_time(results, starts):
    """The share of words that begin within 30 ms of the truth. A start of NaN is that of a word which is not said."""
    errors = []
    for result, own in zip(results, starts, strict=True):
        found = np.full(len(own), np.inf)
        if isinstance(result, AlignedUtterance):
            found[result.places] = [interval.start for interval in result.words]
        errors += list(abs(found - own)[~np.isnan(own)])
    return np.mean(np.array(errors) < 0.031)
