"""The patterns of one snapshot, and what accepting one would do."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from rapidfuzz.distance import Levenshtein

from lexituner.analysis.snapshot import Snapshot
from lexituner.lexicon.contrasts import harm_of
from lexituner.lexicon.edits import Change, Flag, replace_variant
from lexituner.lexicon.entries import Lexicon, Phones
from lexituner.lexicon.phones import SPLIT_OFF
from lexituner.proposals.patterns.finding import Heard, Pattern, find_patterns, pattern_of
from lexituner.proposals.patterns.splits import Split
from lexituner.proposals.shortlists import Shortlist
from lexituner.review.advice import advise, weakness_of
from lexituner.review.evidence import Evidence
from lexituner.review.tuning import Matcher, Suggestion, is_open, suggestions_for
from lexituner.scoring.trials import CLEAR_WIN, in_units

__all__ = ["Pattern", "flag_of", "patterns", "preview"]


def patterns(snapshot: Snapshot) -> list[Pattern]:
    """Without those that were dismissed, and without the words that are settled."""
    table, sounds_of, numbers = snapshot.scores.table, snapshot.phone_set.sounds_of, snapshot.scores.numbers
    trials = snapshot.second_pass.tried.trials
    entries = [
        Heard(row.word, sounds_of(row.phones), numbers.named(_heard_instead(table.shortlist(row), trials.unit)))
        for row in table.rows
        if row.weighed and is_open(snapshot, row.word)
    ]
    known = set(snapshot.phone_set.sounds)
    found = [each for each in find_patterns(entries, trials, numbers.sounds) if known.issuperset(each.rule.new)]
    for split in snapshot.analysis.splits:
        places = _places(snapshot, split)
        if heard := [word for (word, _), sites in places.items() if any(sites.values())]:
            found.append(pattern_of(split, list(dict.fromkeys(heard)), len(places)))
    found = [each for each in found if flag_of(each) not in snapshot.edits.flags]
    return sorted(found, key=lambda pattern: (-len(pattern.words), str(pattern.rule)))


def flag_of(pattern: Pattern) -> Flag:
    """By which `Project.set_flag` dismisses it."""
    return Flag("", str(pattern.rule))


def preview(snapshot: Snapshot, pattern: Pattern) -> list[Suggestion]:
    """A suggestion for each open word that the pattern fits, the advised ones first. It warns of new homophones."""
    if pattern.kind == "split":
        found = list(_of_split(snapshot, next(each for each in snapshot.analysis.splits if each.rule == pattern.rule)))
    else:
        found = suggestions_for(snapshot, Matcher(snapshot).corrections(pattern.rule), f"By {pattern.rule}")
        found = [each if pattern.is_sure else _if_the_word_agrees(snapshot, each) for each in found]
    if weakness := weakness_of(snapshot):
        found = [each.left(weakness) for each in found]
    return _with_homophones(snapshot, sorted(found, key=lambda each: not each.advised))


def _heard_instead(shortlist: Shortlist, unit: float) -> tuple[int, ...]:
    """The candidate that the audio clearly prefers to the entry, with as few edits as will do; or nothing."""
    gains = in_units(shortlist.gains, unit).mean(axis=1)
    if gains.max() <= CLEAR_WIN:
        return ()
    strings, entry = shortlist.strings, shortlist.entry.tolist()
    merits = gains - CLEAR_WIN * np.array([Levenshtein.distance(entry, list(string)) for string in strings])
    return strings[merits.argmax()] if merits.max() > 0 else ()


def _if_the_word_agrees(snapshot: Snapshot, suggestion: Suggestion) -> Suggestion:
    """A change that many words share may be the speakers' habit, so it is advised only where `tune` would make it."""
    change = suggestion.change
    if (
        suggestion.advised
        and change.removed
        and (suspect := Evidence(snapshot).suspect(change.word, change.removed[0]))
    ):
        if suspect.proposal in change.added and advise(snapshot, suspect).action == "replace":
            return suggestion
        return suggestion.left(
            f"Right entries are often said so; this one is {suspect.score:.0%} likely to need mending."
        )
    return suggestion.left("The word's own recordings do not call for it.")


def _places(snapshot: Snapshot, split: Split) -> dict[tuple[str, Phones], dict[int, bool]]:
    """For each open entry that is still as it was aligned: the positions that the split fits, and if each was heard."""
    trials, scores, found = (
        snapshot.second_pass.tried.trials,
        snapshot.scores,
        defaultdict[tuple[str, Phones], dict[int, bool]](dict),
    )
    for (form, slot), heard in zip(
        trials.sites[split.sites][["form", "slot"]].tolist(), split.heard.tolist(), strict=True
    ):
        word = scores.concordance.spellings[trials.labels[form]]
        aligned = tuple(trials.sites["old"][slice(*trials.first_sites[form : form + 2])][1::2].tolist())
        for phones in snapshot.lexicon.pronunciations(word) if is_open(snapshot, word) else ():
            if scores.numbers.of(phones) == aligned:
                found[word, phones][slot // 2] = heard
    return found


def _of_split(snapshot: Snapshot, split: Split) -> Iterator[Suggestion]:
    by_word: dict[str, list[tuple[Phones, dict[int, bool]]]] = defaultdict(list)
    for (word, phones), sites in _places(snapshot, split).items():
        by_word[word].append((phones, sites))
    old, new = " ".join(split.rule.old), " ".join(split.rule.new)
    for word, entries in by_word.items():
        is_heard, mended = any(any(sites.values()) for _, sites in entries), Lexicon(snapshot.lexicon.entries(word))
        harm = ""
        for phones, sites in entries:
            after = _split_at(snapshot, split, word, phones, [at for at in sites if sites[at] or not is_heard])
            mended.set_entries(word, replace_variant(mended, word, phones, after).after)
            harm = harm or harm_of(phones, after, snapshot.phone_set)
        change = Change(word, snapshot.lexicon.entries(word), mended.entries(word))
        suggestion = Suggestion(
            change, f"It sounds more like {new if is_heard else old} than like {old if is_heard else new}.", is_heard
        )
        if not split.is_vouched:
            harm = "This may be an accent: the spelling does not vouch for it."
        yield suggestion.left(harm) if harm else suggestion


def _split_at(snapshot: Snapshot, split: Split, word: str, phones: Phones, positions: list[int]) -> Phones:
    (old,), new, after = split.rule.old, split.rule.new, list(phones)
    for at in sorted(positions, reverse=True):
        kept = {old: phones[at], old + SPLIT_OFF: phones[at].replace(old, old + SPLIT_OFF)}
        after[at : at + 1] = [kept.get(sound, sound) for sound in new]
    is_written = all(phone in snapshot.phone_set.counts or SPLIT_OFF in phone for phone in after)
    return tuple(after) if is_written else snapshot.models.g2p().styled(word, tuple(after), phones)


def _with_homophones(snapshot: Snapshot, found: list[Suggestion]) -> list[Suggestion]:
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
