"""Carrying a correction over to other entries: to a word's relatives, and by rule wherever the context recurs."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from lexituner.lexicon.comparison import align_phones, count_edits
from lexituner.lexicon.edits import Change
from lexituner.lexicon.entries import Lexicon, Phones, fold, fold_all
from lexituner.lexicon.phones import PhoneSet
from lexituner.proposals.patterns.rules import STEM, Rewrite, rewrites_shown, unrelated

_LONGEST_AFFIX, _MOST_COMPOUNDS = 4, 8
_REGULAR = 0.1
"""Of the words with one ending, the share that must also be there with the other."""
_LEAST_PAIRS, _MOST_TRIED = 3, 200


class Correction(NamedTuple):
    """An edit to one pronunciation: `new` takes the place of `old` if `replacing`, and is otherwise added beside it."""

    word: str
    old: Phones
    new: Phones
    replacing: bool


def corrections_in(change: Change) -> list[Correction]:
    """Each added pronunciation, paired with the former one that it is closest to."""
    found = []
    for new in change.added:
        if former := change.removed or [entry.phones for entry in change.before]:
            old = min(former, key=lambda old: count_edits(align_phones(old, new)))
            found.append(Correction(change.word, old, new, bool(change.removed)))
    return found


def for_relatives(lexicon: Lexicon, phone_set: PhoneSet, correction: Correction) -> Iterator[Correction]:
    """The same correction for each inflection or compound that has the same phones in that part of it."""
    word, old, new, replacing = correction
    start = Prefix.similarity(old, new)
    tail = Postfix.similarity(old[start:], new[start:])
    end, sounds = len(old) - tail, phone_set.sounds_of(old)
    for other, at_start in _relatives(lexicon, word):
        for phones in lexicon.pronunciations(other):
            theirs = phone_set.sounds_of(phones)
            if at_start:
                # An ending may differ, as in "pharisees" and "pharisee", so long as the corrected part is shared.
                shared = Prefix.similarity(sounds, theirs)
                places = [0] if shared >= max(end + (tail > 0 and start == end), len(old) - 2, 1) else []
            else:
                places = [p for p in range(1, len(theirs)) if theirs[p : p + len(sounds)] == sounds][-1:]
            for place in places:
                mended = (*phones[: place + start], *new[start : len(new) - tail], *phones[place + end :])
                # A word that goes on where this one lacked its last phones may have had them all along.
                had_it = len(new) > len(old) and theirs[place : place + len(new)] == phone_set.sounds_of(new)
                if mended and not had_it and mended not in lexicon.pronunciations(other):
                    yield Correction(other, phones, mended, replacing)


def doubtful_relatives(word: str, relatives: Iterable[str]) -> set[str]:
    """The relatives that may resemble the word by chance.

    These are the ones with another ending, and, if more than eight have the word after another part, all of those.
    """
    own, folded = fold(word), {other: fold(other) for other in relatives}
    following = {other for other, theirs in folded.items() if theirs.find(own) > 0}
    altered = {other for other, theirs in folded.items() if own not in theirs and theirs != own[:-1]}
    return altered | following if len(following) > _MOST_COMPOUNDS else altered


def context_rules(corrections: Iterable[Correction], phone_set: PhoneSet) -> dict[Rewrite, list[str]]:
    """Edits made to two or more unrelated words, in the fullest context that they share, each with those words.

    The best supported come first.
    """
    sounds_of = phone_set.sounds_of
    shown = rewrites_shown((word, sounds_of(old), sounds_of(new)) for word, old, new, _ in corrections)
    rules: dict[tuple[Phones, Phones, frozenset[str]], Rewrite] = {}
    for rule in sorted((rule for rule in shown if rule.context), key=lambda rule: None in (rule.left, rule.right)):
        if unrelated(shown[rule]) > 1:
            rules.setdefault((rule.old, rule.new, frozenset(shown[rule])), rule)
    return {rule: shown[rule] for rule in sorted(rules.values(), key=lambda rule: -len(shown[rule]))}


def _relatives(lexicon: Lexicon, word: str) -> Iterator[tuple[str, bool]]:
    """Yield the words that are this one with an affix, another word or another ending attached.

    Each comes with whether the shared part stands at its beginning.
    """
    own, words = fold(word), lexicon.words()
    stem, folded = own[: max(len(own) - 3, STEM)], fold_all(words)

    def attachable(part: str) -> bool:
        part = part.strip("-_ ")
        return len(part) <= min(_LONGEST_AFFIX, len(own)) or lexicon.find(part) is not None

    @cache
    def stems(ending: str) -> list[str]:
        found = [each.removesuffix(ending) for each in folded if each.endswith(ending) and len(each) > STEM]
        return found[:: len(found) // _MOST_TRIED + 1]

    def alternate(ours: str, theirs: str) -> bool:
        """Whether these endings make pairs throughout the lexicon, as -ne and -ning do, and -ak and -al do not."""
        pairs = sum(lexicon.find(each + theirs) is not None for each in stems(ours))
        return pairs >= max(_LEAST_PAIRS, _REGULAR * len(stems(ours)))

    for other, theirs in zip(words, folded, strict=True):
        if stem in theirs and other != word:
            shared, place = Prefix.similarity(own, theirs), theirs.rfind(own)
            if shared >= len(stem) and attachable(theirs[shared:]):
                if shared == len(own) or alternate(own[shared - 1 :], theirs[shared - 1 :]):
                    yield other, True
            elif place > 0 and attachable(theirs[:place]) and attachable(theirs[place + len(own) :]):
                yield other, False
