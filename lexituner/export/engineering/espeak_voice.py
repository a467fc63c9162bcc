"""Writing a lexicon's pronunciations in the phonemes that a voice of eSpeak NG is heard to use."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lexituner.errors import LexiTunerError
from lexituner.lexicon.comparison import align_phones
from lexituner.lexicon.entries import Lexicon, Phones
from lexituner.lexicon.features import is_vowel, to_ipa
from lexituner.lexicon.marks import MarkNotation
from lexituner.lexicon.phones import STRESS_SIGNS, PhoneSet
from lexituner.spelling.espeak_program import Espeak
from lexituner.spelling.translating import translation

_PRIMARY, _SECONDARY = "'", ","
_STRESS = re.compile("^[',%=]*")
_LEAST_VOTES = 3


class Phoneme(NamedTuple):
    stress: str
    name: str

    @classmethod
    def of(cls, written: str) -> "Phoneme":
        name = _STRESS.sub("", written)
        return cls(written[: len(written) - len(name)], name)


class Voice:
    """`readings` has its own for each of `words`, in small letters.

    What a phoneme is in the lexicon's sounds is told first by its IPA, and then by the entries that stand against it.
    """

    def __init__(self, espeak: Espeak, words: Sequence[str], lexicon: Lexicon, phone_set: PhoneSet) -> None:
        self._phone_set, self._notation = phone_set, MarkNotation(phone_set)
        entries = {word.lower(): self._notation.segments(lexicon.first_pronunciation(word)) for word in words}
        self.readings = dict(
            zip(entries, (list(map(Phoneme.of, own)) for own in espeak.names([*entries])), strict=True)
        )
        heard, self._uses = defaultdict[str, Counter[str]](Counter), Counter[tuple[str, bool]]()
        for reading, said in zip(self.readings.values(), espeak.ipa([*entries]), strict=True):
            if len(said) == len(reading):
                for (stress, name), ipa in zip(reading, said, strict=True):
                    heard[name][STRESS_SIGNS.sub("", ipa)] += 1
                    self._uses[name, bool(stress)] += 1
        self._ipa = {name: own.most_common(1)[0][0] for name, own in heard.items()}
        symbols = sorted({*self._ipa.values(), "ə"})
        ours, vowels = translation(symbols, phone_set)[0], dict(zip(symbols, is_vowel(symbols), strict=True))
        self._sounds = {name: phone_set.sounds_of(ours[ipa]) for name, ipa in self._ipa.items()}
        self._vowels = {name for name, ipa in self._ipa.items() if vowels[ipa]}
        for _ in range(2):
            self._learn(entries)

    def _learn(self, entries: dict[str, Phones]) -> None:
        votes = defaultdict[str, Counter[Phones]](Counter)
        for word, sounds in entries.items():
            runs, latest = [Phones() for _ in self.readings[word]], 0
            for sound, owner in zip(sounds, self._owners(self.readings[word], sounds), strict=True) if runs else ():
                runs[latest := latest if owner is None else owner] += (sound,)
            for phoneme, run in zip(self.readings[word], runs, strict=True):
                votes[phoneme.name][run] += 1
        for name, own in votes.items():
            if (best := own.most_common(1)[0])[1] >= max(_LEAST_VOTES, own.total() / 2):
                self._sounds[name] = best[0]

    def sounds(self, phonemes: Sequence[Phoneme]) -> Phones:
        return tuple(sound for _, name in phonemes for sound in self._sounds.get(name, ("?",)))

    def _owners(self, reading: list[Phoneme], sounds: Phones) -> Iterator[int | None]:
        """For each sound, the place of the phoneme that stands against it."""
        places = iter([at for at, each in enumerate(reading) for _ in self.sounds([each])])
        for was, now in align_phones(self.sounds(reading), sounds):
            place = next(places) if was else None
            if now:
                yield place

    def written(self, word: str, phones: Phones) -> list[Phoneme]:
        """It keeps what its own reading has right, and that reading's stress where the entry marks none."""
        if any(self._phone_set.phoneme(phone) != self._phone_set.sound(phone) for phone in phones):
            raise LexiTunerError("Its tones cannot be written.")
        sounds, reading, marked = self._notation.segments(phones), self.readings[word], self._stresses(phones)
        owners, found, at = list(self._owners(reading, sounds)), list[Phoneme](), 0
        while at < len(sounds):
            owner = owners[at]
            old = Phoneme("", "") if owner is None or owner in owners[:at] else reading[owner]
            stress, former = marked[at] if any(marked) else old.stress, self.sounds([old])
            is_kept = former == sounds[at : at + len(former)] and bool(stress) == bool(old.stress)
            name = old.name if is_kept else self._name_for(sounds[at], bool(stress))
            found.append(Phoneme(stress * (name in self._vowels), name))
            at += len(former) if is_kept else 1
        if _PRIMARY in (each.stress for each in reading) and _PRIMARY not in (each.stress for each in found):
            return self._stressed(found)
        return found

    def _stresses(self, phones: Phones) -> list[str]:
        """One for each of the entry's segments."""
        signs = dict(zip(*self._notation.read(phones), strict=True))
        signs = {at: mark + (to_ipa(phones[at : at + 1], self._phone_set) or "") for at, mark in signs.items()}
        own = (signs.get(at, "") for at in range(len(phones)) if self._notation.segments(phones[at : at + 1]))
        return [_PRIMARY if "ˈ" in each else _SECONDARY * ("ˌ" in each) for each in own]

    def _stressed(self, phonemes: list[Phoneme]) -> list[Phoneme]:
        """The stressed vowel has gone, so the stress goes to the one that is most often stressed."""
        odds = [
            (self._uses[name, True] + 1) / (self._uses[name, False] + 1) * (name in self._vowels)
            for _, name in phonemes
        ]
        if not any(odds):
            return phonemes
        sounds = self.sounds([phonemes[at := odds.index(max(odds))]])
        name = self._name_for(sounds[0], True) if len(sounds) == 1 else phonemes[at].name
        return [*phonemes[:at], Phoneme(_PRIMARY, name), *phonemes[at + 1 :]]

    def _name_for(self, sound: str, is_stressed: bool) -> str:
        if not (names := [name for name, sounds in self._sounds.items() if sounds == (sound,)]):
            raise LexiTunerError(f"The voice has no phoneme for {sound}.")
        same = [name for name in names if self._ipa.get(name) == sound]
        return max(same or names, key=lambda name: (self._uses[name, is_stressed], self._uses[name, not is_stressed]))
