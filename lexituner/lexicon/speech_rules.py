"""Rules of connected speech: what speakers may do to a right entry, such as `[vowel] → ∅ / _ # [vowel]`.

A rule is always optional, and never changes an entry. It works on sounds, so it passes over stress and tone.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import Flag
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.features import is_vowel
from lexituner.lexicon.phones import TONE_SOUND, PhoneSet

EDGE, NOTHING = "#", "∅"
VOWEL, CONSONANT, PAUSE = "[vowel]", "[consonant]", "[pause]"
_CLASSES = (VOWEL, CONSONANT, PAUSE)
_ON, _OFF = "speech rule on: ", "speech rule off: "
_MOST_FORMS = 8
_EXAMPLE = "Write it like `[vowel] -> 0 / _ # [vowel]` or `T -> 0 / N _ S`. # is the edge of the word."


class SpeechRule(NamedTuple):
    """`old` may be said as `new`, after the items of `left` and before those of `right`.

    An item is a sound, a class or EDGE. Beyond an EDGE may stand one item of the next word. `old` or `new` may be "".
    """

    old: str
    new: str
    left: tuple[str, ...] = ()
    right: tuple[str, ...] = ()

    def __str__(self) -> str:
        context = f" / {' '.join([*self.left, '_', *self.right])}" if self.left or self.right else ""
        return f"{self.old or NOTHING} → {self.new or NOTHING}{context}"

    @classmethod
    def read(cls, text: str) -> "SpeechRule":
        """As `str` writes it, or with `->` for the arrow and `0` for ∅."""
        found = re.fullmatch(r"\s*(\S+?)\s*(?:→|->|>)\s*(\S+)(?:\s+/(.*?)(?<!\S)_(?!\S)(.*))?\s*", text)
        if not found:
            raise LexiTunerError(f"{text!r} is not a rule.", _EXAMPLE)
        old, new = ("" if side in (NOTHING, "0") else side for side in found.group(1, 2))
        left, right = (tuple((side or "").split()) for side in found.group(3, 4))
        for side in (left[::-1], right):
            beyond = side[side.index(EDGE) + 1 :] if EDGE in side else ()
            if len(beyond) > 1 or EDGE in beyond or side.count(PAUSE) > beyond.count(PAUSE):
                raise LexiTunerError(f"In {text!r}, only one sound, class or {PAUSE} may lie beyond #.", _EXAMPLE)
        if old == new or old in (EDGE, PAUSE) or new in (EDGE, *_CLASSES) or not (old or left or right):
            raise LexiTunerError(f"{text!r} does not turn one sound into another, add one or drop one.", _EXAMPLE)
        return cls(old, new, left, right)

    @classmethod
    def typed(cls, text: str, phone_set: PhoneSet) -> "SpeechRule":
        """`read`, with each phone checked against the lexicon's."""

        def sound(item: str) -> str:
            return item if item in ("", EDGE, *_CLASSES) else phone_set.sound(phone_set.parse(item)[0])

        old, new, left, right = cls.read(text)
        return cls.read(str(cls(sound(old), sound(new), tuple(map(sound, left)), tuple(map(sound, right)))))

    def switch(self, *, on: bool) -> list[tuple[Flag, bool]]:
        """The flags by which a project's journal records a reviewer's choice."""
        return [(Flag("", f"{_ON}{self}"), on), (Flag("", f"{_OFF}{self}"), not on)]


def switched(flags: Iterable[Flag], *, on: bool) -> list[SpeechRule]:
    """The rules that a reviewer has switched on, or off."""
    prefix = _ON if on else _OFF
    keys = (flag.key for flag in flags if not flag.word and flag.key.startswith(prefix))
    return sorted(SpeechRule.read(key.removeprefix(prefix)) for key in keys)


def in_force(found: Iterable[SpeechRule], flags: Iterable[Flag]) -> tuple[SpeechRule, ...]:
    """A rule that was found in the speech holds until it is switched off."""
    flags = list(flags)
    return tuple(sorted({*found, *switched(flags, on=True)} - set(switched(flags, on=False))))


@cache
def classes_of(sounds: tuple[str, ...]) -> dict[str, frozenset[str]]:
    """Of a lexicon's whole set of sounds. A pause is the sound ""."""
    vowels = frozenset(sound for sound, flag in zip(sounds, is_vowel(sounds).tolist(), strict=True) if flag)
    return {VOWEL: vowels, CONSONANT: frozenset(sounds) - vowels - {TONE_SOUND}, PAUSE: frozenset([""])}


@dataclass(frozen=True)
class Speaking:
    """Applies `rules` to the words of a lexicon that has these `sounds`.

    `before` and `after` are the sounds that touch a word: "" for a pause, and None for whatever a rule may ask for.
    """

    rules: Sequence[SpeechRule]
    sounds: tuple[str, ...]

    def touching(self, entries: Iterable[Phones]) -> "Speaking":
        """With only the rules that may change one of these strings of sounds, or the word beside it."""
        entries = [entry for entry in entries if entry]

        def touches(rule: SpeechRule, entry: Phones) -> bool:
            beside = self.drops_neighbour(rule, None, entry[0], -1) or self.drops_neighbour(rule, None, entry[-1], 1)
            return beside or any(True for _ in self.sites(rule, entry, None, None))

        return Speaking(tuple(rule for rule in self.rules if any(touches(rule, e) for e in entries)), self.sounds)

    def forms(self, phones: Phones, before: str | None, after: str | None, sounds: Phones = ()) -> dict[Phones, int]:
        """The ways in which the phones may be said, each with how many changes it takes, the phones themselves first.

        `sounds` is needed if the phones carry stress or tone.
        """
        waiting, found = [(phones, sounds or phones)], {phones: 0}
        for said, heard in waiting:
            for rule in self.rules if found[said] < 2 else ():
                for site in self.sites(rule, heard, before, after):
                    new, end = (rule.new,) * bool(rule.new), site + bool(rule.old)
                    if (form := (*said[:site], *new, *said[end:])) not in found and len(found) < _MOST_FORMS:
                        found[form] = found[said] + 1
                        waiting.append((form, (*heard[:site], *new, *heard[end:])))
        return found

    def sites(self, rule: SpeechRule, sounds: Phones, before: str | None, after: str | None) -> Iterator[int]:
        """The positions at which the rule may change, drop or add a sound."""
        pattern, padded = (*rule.left, *filter(None, [rule.old]), *rule.right), (before, EDGE, *sounds, EDGE, after)
        last = len(sounds) - bool(rule.old)
        for site in (0,) if rule.left[-1:] == (EDGE,) else (last,) if rule.right[:1] == (EDGE,) else range(last + 1):
            start = site + 2 - len(rule.left)
            there = padded[max(start, 0) : start + len(pattern)]
            if 0 <= site <= last and len(there) == len(pattern) and all(map(self._fits, pattern, there)):
                yield site

    def drops_neighbour(self, rule: SpeechRule, theirs: str | None, ours: str, way: int) -> bool:
        """Whether the rule may drop the nearest sound of the word before (`way` −1) or after (1), given ours."""
        facing = rule.right if way < 0 else rule.left[::-1]
        is_across = not rule.new and len(facing) == 2 and facing[0] == EDGE
        return is_across and self._fits(rule.old, theirs) and self._fits(facing[1], ours)

    def telling(self, before: str, after: str) -> tuple[bool, ...]:
        """What the rules make of these touching sounds. Where that is the same, so are a word's forms."""
        sides = [
            (side, sound) for rule in self.rules for side, sound in ((rule.left[::-1], before), (rule.right, after))
        ]
        return tuple(self._fits(side[-1], sound) for side, sound in sides if side[-2:-1] == (EDGE,))

    def _fits(self, item: str, sound: str | None) -> bool:
        return sound is None or item == sound or (item in _CLASSES and sound in classes_of(self.sounds)[item])
