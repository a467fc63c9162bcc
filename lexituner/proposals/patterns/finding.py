"""What is wrong across many entries at once: one sound written in two ways, and regular changes in a context."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from lexituner.lexicon.entries import Phones
from lexituner.lexicon.features import distances
from lexituner.lexicon.phones import SPLIT_OFF
from lexituner.proposals.patterns.rules import Rewrite, SoundIndex, rewrites_shown, unrelated
from lexituner.proposals.patterns.speech import ALWAYS
from lexituner.proposals.patterns.splits import Split
from lexituner.scoring.trials import Trials

_LEAST_WORDS, _LEAST_RATE, _BY_CHANCE = 5, 0.3, 0.04
"""A pattern is heard in so many unrelated words, and in such a share of those that it fits. Any edit wins at times."""
_ALIKE = 0.2
"""The distance by features within which two sounds may be one."""
_INSEPARABLE, _LEAST_TRIED = 0.4, 40
"""The separation below which the speech does not tell two sounds apart, if each was tried so often."""


class Heard(NamedTuple):
    """A spoken entry's sounds, and those that its instances more likely have, if any."""

    word: str
    sounds: Phones
    instead: Phones


class Pattern(NamedTuple):
    """The rule fits so many `spoken` entries, and is heard in the `words` of some.

    It `is_sure` if it only moves a tie bar, or is heard in nearly every word. No habit of speech is so regular.
    """

    rule: Rewrite
    kind: Literal["notation", "change", "split"]
    words: list[str]
    spoken: int
    evidence: str
    is_sure: bool = False


def pattern_of(split: Split, words: list[str], spoken: int) -> Pattern:
    (old,), new = split.rule.old, " ".join(split.rule.new)
    where = split.rule.context if split.rule.spelt else f"at the {'start' if split.rule.left else 'end'} of a word"
    like = "is like no other phone" if SPLIT_OFF in new else f"sounds like {new}"
    evidence = f"{old} {where} is {split.apart} standard deviations from other {old}, and {like}"
    return Pattern(split.rule, "split", words, spoken, f"{evidence} in {len(words):,} of {spoken:,} entries.")


def find_patterns(entries: Sequence[Heard], trials: Trials, sounds: Sequence[str]) -> list[Pattern]:
    """The strongest first. `sounds` names the rows of the trials' tables."""
    index = SoundIndex(entry.sounds for entry in entries)
    found = list(_heard_patterns(entries, index))
    everywhere = {frozenset((each.rule.old, each.rule.new)) for each in found if not each.rule.context}
    for rule in _inseparable(trials, sounds):
        words = [entries[place].word for place in index.matching(rule)]
        if frozenset((rule.old, rule.new)) not in everywhere and len(words) >= _LEAST_WORDS:
            evidence = f"The recordings do not tell {rule.old[0]} from {rule.new[0]}, which is commoner."
            found = [each for each in found if {each.rule.old, each.rule.new} != {rule.old, rule.new}]
            found.append(Pattern(rule, "notation", words, len(words), evidence))
    return sorted(found, key=lambda pattern: (-len(pattern.words), str(pattern.rule)))


def _heard_patterns(entries: Sequence[Heard], index: SoundIndex) -> Iterator[Pattern]:
    """Greedily, so that each word's edit counts for one rule: the one that is least likely to be chance."""
    shown = rewrites_shown(entry for entry in entries if entry.instead)
    shown = {rule: words for rule, words in shown.items() if len(words) >= _LEAST_WORDS}
    fitting = {rule: max(len(index.matching(rule)), len(words)) for rule, words in shown.items()}

    def surprise(rule: Rewrite) -> float:
        heard, rate = len(shown[rule]), len(shown[rule]) / fitting[rule]
        return heard * math.log(rate / _BY_CHANCE) + (fitting[rule] - heard) * math.log(
            (1 - rate) / (1 - _BY_CHANCE) + 1e-9
        )

    while shown := {
        rule: words for rule, words in shown.items() if len(words) >= max(_LEAST_WORDS, _LEAST_RATE * fitting[rule])
    }:
        best = max(shown, key=lambda rule: (surprise(rule), -len(rule.pattern)))
        words = shown.pop(best)
        if unrelated(words) >= _LEAST_WORDS:
            new, old = " ".join(best.new), " ".join(best.old)
            change = f"{new} for {old}" if new and old else f"Adding {new}" if new else f"Dropping {old}"
            evidence = f"{change} fits clearly better in {len(words):,} of the {fitting[best]:,} spoken entries."
            is_sure = _is_retied(best) or len(words) >= max(ALWAYS * fitting[best], 2 * _LEAST_WORDS)
            kind: Literal["notation", "change"] = "notation" if _is_respelling(best) else "change"
            yield Pattern(best, kind, words, fitting[best], evidence, is_sure)
            for rule in (rule for rule in shown if (rule.old, rule.new) == (best.old, best.new)):
                shown[rule] = sorted(set(shown[rule]) - set(words))


def _is_retied(rule: Rewrite) -> bool:
    return len({"".join(side).replace("\u0361", "").replace("\u035c", "") for side in (rule.old, rule.new)}) == 1


def _is_respelling(rule: Rewrite) -> bool:
    """Such as t s for t͡s, or one sound for another that is much like it wherever it stands."""
    letters = [
        "".join(sign for sign in "".join(side) if sign.isalnum() and not "ʰ" <= sign <= "˿")
        for side in (rule.old, rule.new)
    ]
    if len(rule.old) == len(rule.new) == 1 and not rule.context:
        return letters[0] == letters[1] or distances([*rule.old, *rule.new])[0, 1] < _ALIKE
    return letters[0] == letters[1]


def _inseparable(trials: Trials, sounds: Sequence[str]) -> Iterator[Rewrite]:
    """A sound that the posteriors hardly know is like every other, and is left out."""
    is_known = np.median(trials.losses[1:, 1:], axis=1) > 1.5
    often = np.flatnonzero(is_known & (trials.counts[1:] >= _LEAST_TRIED)) + 1
    for rarer in often.tolist():
        commoner = often[
            (trials.counts[often] > trials.counts[rarer])
            | ((trials.counts[often] == trials.counts[rarer]) & (often < rarer))
        ]
        if len(commoner) and (separations := trials.separations[rarer, commoner]).min() < _INSEPARABLE:
            yield Rewrite((sounds[rarer],), (sounds[commoner[separations.argmin()]],), None, None)
