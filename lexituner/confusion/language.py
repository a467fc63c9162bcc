"""How common a word is, from the best source at hand."""

import math
import threading
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import Any

from lexituner.formats.arpa import Ngrams
from lexituner.lexicon.entries import Entry, Lexicon, fold

LANGUAGE_WEIGHT = 0.5
"""The weight of a word's log probability against that of its phones' confusion."""
_RAREST = 2e-9
_SAMPLE = 2000
_LOADING = threading.Lock()
_CORE_ENGLISH = ("although", "because", "himself", "ought", "themselves", "whether", "whose")


class Language:
    """A word language model: the user's own, or else the corpus's counts, interpolated with a general estimate.

    The general estimate is PocketSphinx's word trigram for an English lexicon. For any other it is a guess from the
    lexicon itself: short words are commoner, and abbreviations are rare.
    """

    def __init__(self, lexicon: Lexicon, *, ngrams: Ngrams | None = None, counts: Mapping[str, int] | None = None):
        self._lexicon, self._ngrams = lexicon, ngrams
        self._counts = Counter[str]()
        for word, count in (counts or {}).items():
            self._counts[fold(word)] += count
        self._total = self._counts.total()
        self._share = 0.999 if ngrams else min(max(self._total / (self._total + 20_000), 0.5), 0.95) * bool(self._total)

    @property
    def source(self) -> str:
        if self._share:
            return "your language model" if self._ngrams else "the corpus's word counts"
        return "a general model of English" if self._english else "a guess from word length"

    def probability(self, word: str, history: Sequence[str] = ()) -> float:
        """P(word | the last two words of `history`). It is never 0."""
        folded, before = fold(word), [fold(other) for other in history[-2:]]
        own = self._ngrams.probability(folded, before) if self._ngrams else self._counts[folded] / (self._total or 1)
        if self._english:
            # PocketSphinx counts in powers of 1.0001, and takes the latest word first.
            known = next((place for place, other in enumerate(before[::-1]) if not _is_english(other)), len(before))
            general = 1.0001 ** _english_trigram().prob([folded, *before[::-1][:known]]) if _is_plain(folded) else 0.0
        else:
            general = self._guess(word)
        return self._share * own + (1 - self._share) * max(general, _RAREST)

    def cost(self, words: Sequence[str]) -> float:
        """−log P of the words in a row, in nats, times LANGUAGE_WEIGHT. It can be added to a confusion cost."""
        logs = (math.log(self.probability(word, words[:place])) for place, word in enumerate(words))
        return -LANGUAGE_WEIGHT * sum(logs)

    @cached_property
    def _sample(self) -> list[Entry]:
        words = self._lexicon.words()
        return [self._lexicon.entries(word)[0] for word in words[:: len(words) // _SAMPLE + 1]]

    @cached_property
    def _english(self) -> bool:
        """Whether PocketSphinx's trigram suits the lexicon. The model is not held, since it cannot be pickled."""
        # Short words are shared between languages by chance.
        words = [fold(entry.word) for entry in self._sample]
        telling = [word for word in words if len(word) > 4] or words
        if 2 * sum(word.isascii() for word in telling) <= len(telling) or not _english_trigram():
            return False
        # A very large lexicon is mostly names and compounds that the model lacks.
        has_core = all(word in self._lexicon or word.upper() in self._lexicon for word in _CORE_ENGLISH)
        return has_core or sum(map(_is_english, telling)) > 0.25 * len(telling)

    @cached_property
    def _by_length(self) -> dict[int, float]:
        """A guess at the probability of one word, by its number of phones.

        The shares of running text follow a gamma curve that peaks at two phones, and each is divided among the words of
        that length.
        """
        lengths = Counter(len(entry.phones) for entry in self._sample)
        each = len(self._lexicon) / max(len(self._sample), 1)
        return {size: size * math.exp(-size / 2) / 4 / max(lengths[size] * each, 10) for size in range(1, 20)}

    def _guess(self, word: str) -> float:
        length = len(entries[0].phones) if (entries := self._lexicon.entries(word)) else len(word)
        has_letters = word.lower() != word.upper()
        is_spelt_out = has_letters and (length > len(word) + (len(word) > 3) or "." in word)
        return self._by_length.get(length, 0.0) * (0.001 if is_spelt_out or not word[:1].isalpha() else 1.0)


def _english_trigram() -> Any:
    with _LOADING:
        return _loaded_trigram()


@cache
def _loaded_trigram() -> Any:
    try:
        import pocketsphinx
    except ImportError:
        return None
    pocketsphinx.set_loglevel("FATAL")
    return pocketsphinx.NGramModel.readfile(pocketsphinx.get_model_path("en-us/en-us.lm.bin"))


def _is_plain(word: str) -> bool:
    return word.isascii() and not word.startswith("<")


def _is_english(word: str) -> bool:
    return _is_plain(word) and _english_trigram().prob([word]) > -(10**8)
