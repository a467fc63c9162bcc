"""Reading the stress or tone of each syllable of a pronunciation, and writing others, in the lexicon's own notation."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from lexituner.lexicon.entries import Phones
from lexituner.lexicon.features import is_vowel
from lexituner.lexicon.phones import STRESS_SIGNS, TONE_SOUND, PhoneSet

Marks: TypeAlias = tuple[str, ...]
"""One mark for each syllable of a pronunciation. A syllable that has none has the empty string."""
Placement: TypeAlias = Literal["on", "before", "after"]
_MOST_COUNTED = 10_000
_OFF_THE_VOWEL = 0.25
"""If this share of the marks is not on a vowel, marks belong to the edge of the syllable."""


class Syllables(NamedTuple):
    """`nuclei` has the position of each syllable's vowel among the phones."""

    nuclei: tuple[int, ...]
    marks: Marks


def writes_marks(phone_set: PhoneSet) -> bool:
    """Unlike `PhoneSet.has_marks`, this is true too if stress signs only stand as tokens of their own."""
    return any(map(phone_set.mark, phone_set.symbols))


class MarkNotation:
    """How a lexicon marks its syllables.

    `placement` says whether a mark stands "on" the vowel (`AH1`, `ˈa`, `á`, `a˧˥`), "before" the syllable (`ˈb a`,
    `ˈ b a`) or "after" it (`m a n 3`, `m a n˧˥`). `vowels` are the sounds that can be a nucleus. `entries` are needed
    only to learn where a syllable begins, and for `usage`.
    """

    def __init__(self, phone_set: PhoneSet, entries: Iterable[Phones] = ()) -> None:
        self._entries = list(entries)
        self._phone_set, counts = phone_set, phone_set.counts
        self._sounds = {symbol: phone_set.sound(symbol) for symbol in phone_set.symbols}
        self._marks = {symbol: phone_set.mark(symbol) for symbol in phone_set.symbols}
        self._symbols = {(self._sounds[s], self._marks[s]): s for s in sorted(counts, key=counts.__getitem__)}
        marked = [symbol for symbol in counts if self._marks[symbol]]
        letters = [sound for sound in phone_set.sounds if not _is_token(sound)]
        # A glide is the lesser half of a diphthong, whatever its letter.
        vowels = {
            sound for sound, flag in zip(letters, is_vowel(letters), strict=True) if flag and "\u032f" not in sound
        }
        always_marked = {sound for sound in letters if all(map(self._marks.get, phone_set.symbols_for(sound)))}
        elsewhere = sum(counts[symbol] for symbol in marked if self._sounds[symbol] not in vowels | always_marked)
        self.placement: Placement = "on"
        if elsewhere > _OFF_THE_VOWEL * sum(counts[symbol] for symbol in marked):
            self.placement = "before" if any(STRESS_SIGNS.search(symbol) for symbol in marked) else "after"
        self.vowels = frozenset(vowels | always_marked if self.placement == "on" else vowels)
        self._onsets: dict[Phones, Counter[int]] = defaultdict(Counter)
        self._initial_clusters: set[Phones] = set()
        if self.placement == "before":
            self._learn_onsets(self._entries)

    def read(self, phones: Sequence[str]) -> Syllables:
        nuclei, marks, waiting = list[int](), list[str](), ""
        for position, phone in enumerate(phones):
            mark = self._mark(phone)
            if self._sound(phone) in self.vowels:
                nuclei.append(position)
                marks.append(mark or waiting)
                waiting = ""
            elif mark and self.placement == "before":
                waiting = mark
            elif mark and self.placement == "after" and marks and not marks[-1]:
                marks[-1] = mark
        return Syllables(tuple(nuclei), tuple(marks))

    def write(self, phones: Phones, marks: Marks) -> Phones | None:
        """The same sounds with other marks, or None if that needs a symbol that the lexicon does not have."""
        nuclei, old = self.read(phones)
        written: list[str | None] = list(phones)
        # From the last syllable, so that a token that comes or goes does not move those still to be written.
        for syllable in reversed(range(len(nuclei))):
            if marks[syllable] == old[syllable]:
                continue
            nucleus, mark = nuclei[syllable], marks[syllable]
            stretch = range(nucleus, nucleus + 1)
            if self.placement == "before":
                stretch = range(nuclei[syllable - 1] + 1 if syllable else 0, nucleus + 1)
            elif self.placement == "after":
                stretch = range(nucleus, nuclei[syllable + 1] if syllable + 1 < len(nuclei) else len(phones))
            place = next((position for position in stretch if self._mark(phones[position])), None)
            if place is None and self.placement == "after":
                return None
            if place is None:
                place = nucleus - self._onset(self.segments(phones[stretch.start : nucleus]), is_first=not syllable)
                if self.placement == "before" and mark in self._marks:
                    written.insert(place, mark)
                    continue
            if STRESS_SIGNS.fullmatch(phones[place]):
                written[place : place + 1] = [mark] * bool(mark)
            else:
                written[place] = self._symbols.get((self._sound(phones[place]), mark))
        return None if None in written else tuple(filter(None, written))

    def segments(self, phones: Phones) -> Phones:
        """The sounds alone, without any token that is only a mark."""
        return tuple(sound for sound in map(self._sound, phones) if not _is_token(sound))

    def syllables(self, phones: Phones) -> list[Phones]:
        """Each nucleus with the consonant before it, if there is one, without marks."""
        sounds = self.segments(phones)
        starts = {at: at - (at > 0 and sounds[at - 1] not in self.vowels) for at in self.read(sounds).nuclei}
        return [sounds[start : at + 1] for at, start in starts.items()]

    @cached_property
    def usage(self) -> Counter[tuple[Phones, str]]:
        """How often each of `syllables` has each mark, in a sample of the entries."""
        sample = self._entries[:: 1 + len(self._entries) // _MOST_COUNTED]
        return Counter(
            pair for each in sample for pair in zip(self.syllables(each), self.read(each).marks, strict=False)
        )

    def _sound(self, phone: str) -> str:
        return self._sounds.get(phone) or self._phone_set.sound(phone)

    def _mark(self, phone: str) -> str:
        return self._marks[phone] if phone in self._marks else self._phone_set.mark(phone)

    def _learn_onsets(self, entries: Iterable[Phones]) -> None:
        for phones in entries:
            start = 0
            for nucleus in self.read(phones).nuclei:
                cluster = self.segments(phones[start:nucleus])
                if not start:
                    self._initial_clusters.add(cluster)
                elif signs := [place for place in range(start, nucleus + 1) if self._mark(phones[place])]:
                    self._onsets[cluster][len(self.segments(phones[signs[0] : nucleus]))] += 1
                start = nucleus + 1

    def _onset(self, cluster: Phones, *, is_first: bool) -> int:
        """How many of the consonants before a vowel begin its syllable.

        It is as the lexicon mostly parts that cluster, or else as many as can begin a word.
        """
        if is_first or not cluster:
            return len(cluster)
        if cluster in self._onsets:
            return self._onsets[cluster].most_common(1)[0][0]
        return next((size for size in range(len(cluster), 1, -1) if cluster[-size:] in self._initial_clusters), 1)


def _is_token(sound: str) -> bool:
    return sound == TONE_SOUND or bool(STRESS_SIGNS.fullmatch(sound))
