"""A grapheme-to-phoneme (G2P) model that is trained on the user's own lexicon, in any script."""

import itertools
import math
import unicodedata
from collections import Counter
from collections.abc import Collection
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Strings, Table, spread
from lexituner.g2p.joint_model import JointModel
from lexituner.g2p.phonotactics import Phonotactics
from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.entries import Lexicon, Phones, fold
from lexituner.lexicon.phones import PhoneSet
from lexituner.progress import Progress

MOST_WORDS = 50_000
"""More words add little to the model, and much to its size and to the time that it takes to learn."""
_LONGEST = 60
_MOST_MARKINGS = 256
_KEEP_MARK = 5.0
"""Log odds in favour of the stress or tone that the word has now, on the same sound."""
_ODD_ENTRY, _SAMPLE = 3.0, 300


class Regularity(NamedTuple):
    """Of a lexicon. `oddity` is the share of entries that depart from their spelling by over 3 nats. `strangeness` and
    `spread` are the median and the deviation of the nats by which a letter of a word surprises the model.
    """

    oddity: float
    strangeness: float
    spread: float


class G2PModel:
    """Up to three joint n-gram models. Two pair letters with sounds, one read forwards and one backwards.

    If the lexicon has *marks* of stress or tone, a third pairs letters with its full symbols. A word's own entries are
    always left out of what is said about it, since they are what is in doubt. Sounds are numbered from 1 in the order
    of `phone_set.sounds`. `arrays` and `meta` come from `train`.
    """

    def __init__(self, phone_set: PhoneSet, arrays: dict[str, Table], meta: Any) -> None:
        self.arrays, self.meta = arrays, meta
        self.sounds = ["", *phone_set.sounds]
        self._phone_set = phone_set
        self._places = dict(zip(meta["words"], itertools.count()))
        self._first_entries = arrays["first_entries"]

    @staticmethod
    def train(lexicon: Lexicon, phone_set: PhoneSet, spoken: Collection[str]) -> tuple[dict[str, Table], Any]:
        """Return the arrays and the JSON-ready data from which a model is made.

        Of a lexicon with more than MOST_WORDS, a sample is learnt. It favours `spoken` words and those that begin like
        them.
        """
        words = _choose_words(lexicon, spoken)
        is_written = set(phone_set.symbols).issuperset  # an edit may outlast a symbol of the lexicon's file
        known = [[phones[:_LONGEST] for phones in filter(is_written, lexicon.pronunciations(word))] for word in words]
        letters = [_letters(word) for word, variants in zip(words, known, strict=True) for _ in variants]
        entries = [phones for variants in known for phones in variants]
        sound_numbers = {sound: number for number, sound in enumerate(phone_set.sounds, 1)}
        sounds = {symbol: sound_numbers[phone_set.sound(symbol)] for symbol in phone_set.symbols}
        parts = {"forwards": (sounds, 1), "backwards": (sounds, -1)}
        if phone_set.has_marks:
            parts["marked"] = ({symbol: number for number, symbol in enumerate(phone_set.symbols, 1)}, 1)

        def learn(name: str) -> dict[str, Table]:
            numbers, way = parts[name]
            phones = Strings.of([[numbers[symbol] for symbol in phones[::way]] for phones in entries])
            model = JointModel.train(Strings.of([spelling[::way] for spelling in letters]), phones)
            return {f"{name}-{key}": array for key, array in model.arrays.items()}

        arrays: dict[str, Table] = {"first_entries": np.cumsum([0, *map(len, known)])}
        for learnt in Progress().map(learn, list(parts)):
            arrays |= learnt
        phonotactics = Phonotactics.train(Strings.of([[sounds[symbol] for symbol in phones] for phones in entries]))
        arrays |= {f"phonotactics-{key}": array for key, array in phonotactics.arrays.items()}
        marks = _marks(phone_set)
        patterns = Counter(_pattern(phones, marks) for phones in entries) if marks else {}
        return arrays, {"words": words, "patterns": patterns}

    def log_probabilities(self, word: str, strings: Strings) -> FloatArray:
        """Return (strings,) joint log probabilities, in nats, of the spelling with each string of sound numbers.

        Each is the mean of the forward and the backward model's.
        """
        letters, own = np.array(_letters(word), np.int64), self._own_entries(word)
        reversed_strings = Strings(strings.items[::-1].copy(), strings.bounds[-1] - strings.bounds[::-1])
        forwards = self._forwards.log_probabilities(letters, strings, own)
        return (forwards + self._backwards.log_probabilities(letters[::-1].copy(), reversed_strings, own)[::-1]) / 2

    def phonotactic_scores(self, word: str, strings: Strings) -> FloatArray:
        """Return (strings,) log probabilities, in nats, of each string of sound numbers as a word of any spelling."""
        return self._phonotactics.log_probabilities(strings, self._own_entries(word))

    def guesses(self, word: str) -> list[tuple[int, ...]]:
        """Likely strings of sound numbers for the spelling: the forward model's, best first, then the backward's."""
        letters, own = np.array(_letters(word), np.int64), self._own_entries(word)
        backwards = (string[::-1] for string in self._backwards.likeliest(letters[::-1].copy(), own))
        return list(dict.fromkeys([*self._forwards.likeliest(letters, own), *backwards]))

    def regularity(self, lexicon: Lexicon) -> Regularity:
        """Measured on a sample of the words of the lexicon that it has learnt."""
        numbers, odd, strangeness = {sound: number for number, sound in enumerate(self.sounds)}, 0, []
        for place in spread(np.arange(len(self._places)), _SAMPLE).tolist():
            word = self.meta["words"][place]
            entry = [numbers.get(sound, 1) for sound in self._phone_set.sounds_of(lexicon.first_pronunciation(word))]
            scores = self.log_probabilities(word, Strings.of([entry[:_LONGEST], *(self.guesses(word) or [()])]))
            odd += np.logaddexp.reduce(scores[1:]) - scores[0] > _ODD_ENTRY
            strangeness.append(-scores[1:].max() / max(len(word), 1))
        usual = float(np.median(strangeness or [0])), max(float(np.std(strangeness or [0])), 0.1)
        return Regularity(float(odd + 3) / (len(strangeness) + 30), *usual)

    def pronounce(self, word: str, limit: int | None = 5, like: Phones = ()) -> list[tuple[Phones, float]]:
        """Pronunciations from the spelling alone, best first, each with its share of the probability of all guesses.

        Stress and tone are chosen as by `styled`.
        """
        if not (guesses := self.guesses(word)):
            return []
        scores = self.log_probabilities(word, Strings.of(guesses))
        chances = np.exp(scores - np.logaddexp.reduce(scores))
        best = [(tuple(self.sounds[n] for n in guesses[i]), float(chances[i])) for i in np.argsort(-scores)[:limit]]
        return [(self.styled(word, sounds, like), chance) for sounds, chance in best]

    def styled(self, word: str, phones: Phones, like: Phones = ()) -> Phones:
        """Give stress or tone to the phones that lack it, favouring that of the pronunciation `like`.

        The choice also weighs the spelling, and how often each pattern of marks occurs in the lexicon.
        """
        if not self._phone_set.has_marks:
            return phones
        pairs = align_phones(self._phone_set.sounds_of(like), self._phone_set.sounds_of(phones))
        old = iter(like)
        counterparts = [symbol for symbol, new in ((was and next(old), new) for was, new in pairs) if new]
        options = [self._options(phone, old) for phone, old in zip(phones, counterparts, strict=True)]
        while math.prod(map(len, options)) > _MOST_MARKINGS:
            settled = max(
                reversed(options), key=lambda choices: (len(choices) > 1, max(choices.values()), len(choices))
            )
            del settled[min(reversed(settled), key=settled.__getitem__)]
        markings = list(itertools.product(*options))
        if len(markings) == 1:
            return markings[0]
        scores = self.marking_log_probabilities(word, markings)
        scores += [math.log(self.meta["patterns"].get(_pattern(m, self._marks), 0) + 0.05) for m in markings]
        scores += [sum(choices[symbol] for choices, symbol in zip(options, m, strict=True)) for m in markings]
        return markings[int(scores.argmax())]

    def marking_log_probabilities(self, word: str, markings: list[Phones]) -> FloatArray:
        """Return (markings,) joint log probabilities of the spelling with each pronunciation, marks and all."""
        numbers = Strings.of([[self._symbol_numbers.get(symbol, 1) for symbol in marking] for marking in markings])
        return self._marked.log_probabilities(np.array(_letters(word), np.int64), numbers, self._own_entries(word))

    def _options(self, phone: str, counterpart: str | None) -> dict[str, float]:
        """The symbols that a phone may become, commonest first, and how much each is favoured."""
        phone_set = self._phone_set
        sound = phone_set.sound(phone)
        symbols = [s for s in phone_set.symbols_for(sound) if phone in (sound, s, phone_set.phoneme(s))] or [phone]
        same_sound = counterpart is not None and phone_set.sound(counterpart) == sound
        # Tone is not heard, so it stays with its syllable; a new vowel is a common sign of new stress.
        toned = counterpart is not None and phone_set.phoneme(counterpart) != phone_set.sound(counterpart)
        favour = 4 * _KEEP_MARK if toned else _KEEP_MARK if same_sound else 1.0
        kept = self._marks.get(counterpart or "")
        return {symbol: favour * (kept is not None and self._marks.get(symbol) == kept) for symbol in symbols}

    def _own_entries(self, word: str) -> range:
        place = self._places.get(word)
        return range(0) if place is None else range(*self._first_entries[place : place + 2].tolist())

    def _part(self, name: str) -> dict[str, Table]:
        prefix = f"{name}-"
        return {key.removeprefix(prefix): array for key, array in self.arrays.items() if key.startswith(prefix)}

    @cached_property
    def _phonotactics(self) -> Phonotactics:
        return Phonotactics(self._part("phonotactics"))

    @cached_property
    def _forwards(self) -> JointModel:
        return JointModel(self._part("forwards"))

    @cached_property
    def _backwards(self) -> JointModel:
        return JointModel(self._part("backwards"))

    @cached_property
    def _marked(self) -> JointModel:
        return JointModel(self._part("marked"))

    @cached_property
    def _symbol_numbers(self) -> dict[str, int]:
        return {symbol: number for number, symbol in enumerate(self._phone_set.symbols, 1)}

    @cached_property
    def _marks(self) -> dict[str, str]:
        return _marks(self._phone_set)


def _letters(word: str) -> list[int]:
    """Code points, decomposed so that accents and the parts of a Hangul syllable are letters of their own."""
    return [ord(letter) for letter in unicodedata.normalize("NFD", fold(word))[:_LONGEST]]


def _marks(phone_set: PhoneSet) -> dict[str, str]:
    """What each marked symbol adds to its sound."""
    sounds = {symbol: phone_set.sound(symbol) for symbol in phone_set.symbols}
    return {s: "".join(sign for sign in s if sign not in sound) for s, sound in sounds.items() if s != sound}


def _pattern(phones: Phones, marks: dict[str, str]) -> str:
    """A word's marks in order. Their counts tell, for instance, that a word has one primary stress."""
    return " ".join(marks[symbol] for symbol in phones if symbol in marks)


def _choose_words(lexicon: Lexicon, spoken: Collection[str]) -> list[str]:
    words = lexicon.words()
    if len(words) <= MOST_WORDS:
        return words
    stems = {word[:5] for word in spoken}
    priority: IntArray = np.array([(word in spoken) + (word[:5] in stems) for word in words])
    order = np.argsort(-(priority + np.random.default_rng(0).random(len(words))))
    return [words[place] for place in np.sort(order[:MOST_WORDS]).tolist()]
