"""Finding the processes of connected speech: sounds that are often, but not always, dropped or changed in a context."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray
from lexituner.corpus.corpus import Corpus
from lexituner.lexicon.speech_rules import EDGE, PAUSE, SpeechRule, classes_of
from lexituner.proposals.patterns.rules import unrelated
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.trials import CLEAR_WIN, Trials

_LEAST_CASES, _LEAST_WORDS, _MOST_RULES, _SHOWN = 15, 5, 12, 100
_OFTEN, ALWAYS = 0.5, 0.9
"""A process is heard in half of its cases or more. What is nearly always heard within a word is the lexicon's fault."""
_MOSTLY = 0.65
"""One sound has many others to be taken for by chance, so a change asks for more than a loss does."""
_CONTRAST, _BY_CHANCE = 0.25, 0.04
"""Across words, a rule is heard this much more often in its context than elsewhere. Any edit wins at times."""


class Process(NamedTuple):
    """The rule is `heard` in so many of the `cases` that were tried, for instance in these `words` and `instances`."""

    rule: SpeechRule
    heard: int
    cases: int
    words: list[str]
    instances: list[int]


class _Option(NamedTuple):
    """`cases` are rows of the evidence, and `new` its column.

    One that is too regular or too rare to be a habit only keeps its cases from a broader rule.
    """

    rule: SpeechRule
    cases: IntArray
    new: int
    is_habit: bool = True


def find_processes(scored: ScoredAlignment, trials: Trials, sounds: tuple[str, ...]) -> list[Process]:
    """The commonest first. `sounds` are the lexicon's."""
    names = ["", *scored.posteriors.sounds[1:]]
    words, found = scored.corpus.words[trials.instances], list[Process]()
    for side in range(2):
        own = scored.segments.sounds[words["first"] + side * (words["count"] - 1)]
        wins = trials.edge_gains[:, side] > CLEAR_WIN / 2
        options = _across_words(names, sounds, own, scored.edges[trials.instances, 4 + side], wins, side)
        found += _strongest(list(options), wins.astype(np.float32), trials.instances, scored.corpus)
    said = np.flatnonzero(trials.sites["old"])
    sites, dropped = trials.sites[said], trials.wins[said, :1].astype(np.float32)
    options = _within_words(names, sites["left"], sites["old"], sites["right"], dropped[:, 0])
    found += _strongest(
        list(options), dropped, trials.instances[trials.forms.searchsorted(sites["form"])], scored.corpus
    )
    known = {"", EDGE, *sounds, *classes_of(sounds)}
    found = [each for each in found if known.issuperset([*each.rule[:2], *each.rule.left, *each.rule.right])]
    return sorted(found, key=lambda process: (-process.heard, process.rule))[:_MOST_RULES]


def _across_words(
    names: list[str], sounds: tuple[str, ...], own: IntArray, beside: IntArray, wins: BoolArray, side: int
) -> Iterator[_Option]:
    """One long sound fits as two, so two like sounds that meet prove nothing."""
    groups = {name: np.array([each in members for each in names]) for name, members in classes_of(sounds).items()}
    groups |= {name: np.arange(len(names)) == number for number, name in enumerate(names) if number}
    for old, olds in groups.items():
        rows = np.flatnonzero(olds[own])
        if old == PAUSE or len(rows) < _LEAST_CASES:
            continue
        heard, total = wins[rows], wins[rows].sum(axis=0)
        for context, members in groups.items():
            if (count := (inside := members[beside[rows]]).sum()) < _LEAST_CASES or (old == context and old in names):
                continue
            there = heard[inside].sum(axis=0)
            rates, elsewhere = there / count, (total - there + 5 * _BY_CHANCE) / (len(rows) - count + 5)
            for new in np.flatnonzero((rates >= _OFTEN) & (rates >= elsewhere + _CONTRAST)).tolist():
                is_sure = rates[new] >= _MOSTLY and count >= 2 * _LEAST_CASES
                if not new or (is_sure and old in names and context not in (names[new], PAUSE)):
                    sides = ((context, EDGE), ()) if side == 0 else ((), (EDGE, context))
                    yield _Option(SpeechRule(old, names[new], *sides), rows[inside], new)


def _within_words(
    names: list[str], left: IntArray, old: IntArray, right: IntArray, dropped: FloatArray
) -> Iterator[_Option]:
    """One half of a doubled sound always seems to be dropped, and is left out."""
    single, size = np.flatnonzero((old != left) & (old != right)), len(names)
    for sides in ((True, True), (True, False), (False, True), (False, False)):
        keys = ((old.astype(np.int64) * size + left * sides[0]) * size + right * sides[1])[single]
        _, groups, counts = np.unique(keys, return_inverse=True, return_counts=True)
        rates = np.bincount(groups, dropped[single]) / counts
        for group in np.flatnonzero((counts >= _LEAST_WORDS) & (rates >= _OFTEN)).tolist():
            first = (cases := single[groups == group])[0]
            before, after = (
                (names[of[first]] or EDGE,) * is_kept for of, is_kept in zip((left, right), sides, strict=True)
            )
            is_habit = bool(rates[group] < ALWAYS and counts[group] >= _LEAST_CASES)
            yield _Option(SpeechRule(names[old[first]], "", before, after), cases, 0, is_habit)


def _strongest(options: list[_Option], wins: FloatArray, instances: IntArray, corpus: Corpus) -> Iterator[Process]:
    """Greedily, so that each case counts for one rule: the one that is least likely to be chance.

    `wins` is (cases, sounds), and `instances` has an instance for each case.
    """
    is_open = np.ones(len(wins), bool)

    def surprise(option: _Option) -> float:
        cases = option.cases[is_open[option.cases]]
        heard = float(wins[cases, option.new].sum())
        if len(cases) < (_LEAST_CASES if option.is_habit else _LEAST_WORDS) or heard < _OFTEN * len(cases):
            return 0.0
        rate = heard / len(cases)
        return heard * math.log(rate / _BY_CHANCE) + (len(cases) - heard) * math.log(
            (1 - rate) / (1 - _BY_CHANCE) + 1e-9
        )

    while options := [option for option in options if surprise(option) > 0]:
        best = options.pop(int(np.argmax(list(map(surprise, options)))))
        shown = best.cases[np.argsort(-wins[best.cases, best.new], kind="stable")]
        clearest = instances[shown[wins[shown, best.new] >= 0.5][:_SHOWN]].tolist()
        heard = {corpus.word(instance).label: instance for instance in clearest}
        is_general = unrelated(heard) >= _LEAST_WORDS
        is_open[best.cases] &= not is_general
        if is_general and best.is_habit:
            yield Process(
                best.rule,
                round(float(wins[shown, best.new].sum())),
                len(shown),
                list(heard)[:10],
                list(heard.values())[:10],
            )
