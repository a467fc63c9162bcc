"""Small lexicons, and models of every shape that are trained on made-up errors."""

import random
from functools import cache

from lexituner.confusion.finder import Finder
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.language import Language
from lexituner.confusion.observations import NO_INSTANCE, Observations
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.training.recipes import Recipe
from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.lexicon.phones import PhoneSet
from lexituner.progress import Progress

PHONES = ["AA", "IY", "D", "S", "T"]
PHONEMES = Phonemes(PhoneSet(dict.fromkeys(PHONES, 1)))
PRIOR = feature_model(PHONEMES.names)
SHAPES = ["features", "blend", "torre", "levit", "fosler-lussier", "fosler-lussier context=combined"]


def coded(text):
    return PHONEMES.encode(text.split())


def observed(*rows):
    """Each row is the spoken phones, the heard ones, and how often."""
    pairs = [(coded(spoken), coded(heard), spoken, NO_INSTANCE) for spoken, heard, times in rows for _ in range(times)]
    return Observations.of(pairs)


def train(recipe, observations, lexicon=None):
    return Recipe.parse(recipe).train(observations, LexiconIndex.of(lexicon or Lexicon(), PHONEMES), Progress())


@cache
def noisy_model(recipe):
    generator, rows = random.Random(0), []
    for _ in range(300):
        spoken = generator.choices(PHONES, k=generator.randint(1, 5))
        heard = [
            [p] if generator.random() < 0.5 else generator.choices(PHONES, k=generator.randint(0, 3)) for p in spoken
        ]
        rows.append((" ".join(spoken), " ".join(phone for phones in heard for phone in phones), 1))
    return train(recipe, observed(*rows))


def lexicon_of(text):
    return Lexicon(Entry(word, tuple(phones)) for word, *phones in map(str.split, text.strip().splitlines()))


def finder_of(text, **frequencies):
    lexicon = lexicon_of(text)
    phonemes = Phonemes(PhoneSet.of(lexicon))
    return Finder(LexiconIndex.of(lexicon, phonemes), feature_model(phonemes.names), Language(lexicon, **frequencies))


WORDS = """
a AH0
attest AH0 T EH1 S T
cad K AE1 D
cat K AE1 T
cut K AH1 T
knight N AY1 T
moon M UW1 N
night N AY1 T
nitrate N AY1 T R EY2 T
rate R EY1 T
tess T EH1 S
test T EH1 S T
"""
NITRATE = ("N", "AY1", "T", "R", "EY2", "T")
