"""The patterns of one snapshot, and what accepting one would do."""

from collections import defaultdict
from dataclasses import replace

from lexituner.analysis.snapshot import Snapshot
from lexituner.lexicon.edits import Flag
from lexituner.lexicon.entries import Phones
from lexituner.proposals.patterns.finding import Heard, Pattern, find_patterns
from lexituner.review.tuning import Matcher, Suggestion, is_open, suggestions_for

__all__ = ["Pattern", "flag_of", "patterns", "preview"]

_TOLERANCE = {"change": 0.5, "notation": 3.0}
"""In the units of `Margins`: by how much a word's own recordings may disfavour a pattern before it is left out."""


def patterns(snapshot: Snapshot) -> list[Pattern]:
    """Without those that were dismissed, and without the words that are settled."""
    table, sounds_of = snapshot.scores.table, snapshot.phone_set.sounds_of
    if table.weighing is None:
        return []
    entries = [
        Heard(row.word, sounds_of(row.phones), row.best_proposal.heard)
        for row in table.rows
        if row.best_proposal and is_open(snapshot, row.word)
    ]
    found = find_patterns(entries, table.weighing.margins, snapshot.scores.numbers.sounds)
    known = set(snapshot.phone_set.sounds)
    return [each for each in found if flag_of(each) not in snapshot.edits.flags and known.issuperset(each.rule.new)]


def flag_of(pattern: Pattern) -> Flag:
    """By which `Project.set_flag` dismisses it."""
    return Flag("", str(pattern.rule))


def preview(snapshot: Snapshot, pattern: Pattern) -> list[Suggestion]:
    """A suggestion for each open word of the whole lexicon that the pattern fits. It warns of new homophones."""
    weighing, rule = snapshot.scores.table.weighing, pattern.rule
    tolerance = _TOLERANCE[pattern.kind] * (weighing.margins.unit if weighing else 1)
    found = suggestions_for(snapshot, Matcher(snapshot).corrections(rule), f"By {rule}", tolerance=tolerance)
    after, phoneme = {each.change.word: each.change.after for each in found}, snapshot.phone_set.phoneme
    phonemes = {symbol: phoneme(symbol) for symbol in snapshot.phone_set.symbols}

    def said(phones: Phones) -> Phones:
        return tuple(map(phonemes.get, phones, phones))

    sayers = defaultdict(list)
    for word in snapshot.lexicon.words():
        for entry in after.get(word) or snapshot.lexicon.entries(word):
            sayers[said(entry.phones)].append(word)

    def with_warning(suggestion: Suggestion) -> Suggestion:
        change = suggestion.change
        former = {said(entry.phones) for entry in change.before}
        others = [
            other
            for phones in change.added
            for other in sayers[said(phones)]
            if former.isdisjoint(map(said, snapshot.lexicon.pronunciations(other)))
        ]
        warning = f"⚠ A new homophone of {', '.join(others[:3])}. "
        return replace(suggestion, reason=warning + suggestion.reason) if others else suggestion

    return list(map(with_warning, found))
