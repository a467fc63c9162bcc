"""Batches of edits for the user to review and apply as one step."""

import math
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from statistics import fmean

from lexituner.analysis.mismatches import other_phone_set
from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import spread
from lexituner.errors import LexiTunerError
from lexituner.lexicon.contrasts import harm_of
from lexituner.lexicon.edits import Change, add_variant, replace_variant, set_variants
from lexituner.lexicon.entries import Lexicon, Phones
from lexituner.progress import Progress
from lexituner.proposals import schemes
from lexituner.proposals.corrections import (
    Correction,
    context_rules,
    corrections_in,
    doubtful_relatives,
    for_relatives,
)
from lexituner.proposals.patterns.rules import Rewrite, SoundIndex
from lexituner.ranking.suspects import LIKELY
from lexituner.review.advice import advise
from lexituner.review.collisions import Collisions
from lexituner.review.evidence import Evidence, evidence_of
from lexituner.wording import counted

SCHEMES = {
    "balanced": "Make the changes that are very likely right and safe, and say why the others are left.",
    "augment": "Add what the phone loop hears most often in each frequent word.",
    "cm-replace1": "Keep as many pronunciations as the word has, the best by CM_npost.",
    "cm-replace2": "As cm-replace1, but leave the commonest words alone.",
    "cm-augment": "Add what the phone loop hears, if its CM_npost beats the word's worst entry.",
}
DEFAULT_SCHEME = "balanced"
_MOST_DECODED = 500
_MOST_RULES = 30


@dataclass(frozen=True)
class Suggestion:
    """`advised` is false where the change is not very likely right, or not safe. The `reason` then says why."""

    change: Change
    reason: str
    advised: bool = True

    def left(self, why: str) -> "Suggestion":
        """The same, but not advised. One that was not keeps its own reason."""
        return (
            Suggestion(self.change, f"{self.reason} Left: {why[0].lower()}{why[1:]}", False) if self.advised else self
        )


@dataclass(frozen=True)
class Rule:
    """`support` is the number of corrected `words` that show it. `suggestions` is its preview."""

    text: str
    support: int
    suggestions: list[Suggestion]
    words: tuple[str, ...]


def plan(
    snapshot: Snapshot, scheme: str = DEFAULT_SCHEME, progress: Progress | None = None, *, reopened: Container[str] = ()
) -> list[Suggestion]:
    """One suggestion for each word that the scheme would change. `balanced` then lists the likely suspects it leaves.

    Words that are settled are left alone. `balanced` makes an exception of those that are `reopened`.
    """
    if scheme not in SCHEMES:
        raise LexiTunerError(f"There is no scheme {scheme!r}.", f"Choose from: {', '.join(SCHEMES)}.")
    evidence, progress = Evidence(snapshot), (progress or Progress()).part("Weighing pronunciations")
    if error := other_phone_set(snapshot.phone_set, evidence.corpus):
        raise error
    if scheme not in schemes.PUBLISHED:
        return _balanced(snapshot, evidence, progress, reopened)
    spoken = dict.fromkeys(suspect.word for suspect in evidence.suspects(min_instances=1))
    words = schemes.eligible(scheme, {word: len(evidence.instance_indices(word)) for word in spoken})
    found = (_published(snapshot, evidence, scheme, word) for word in progress.each(words) if is_open(snapshot, word))
    return [suggestion for suggestion in found if suggestion.change.added]


def related(snapshot: Snapshot, change: Change) -> list[Suggestion]:
    """The same fix for the word's inflections and compounds, as long as it stands."""
    if not set(change.added) <= set(snapshot.lexicon.pronunciations(change.word)):
        return []
    carried = [
        each for fix in corrections_in(change) for each in for_relatives(snapshot.lexicon, snapshot.phone_set, fix)
    ]
    doubtful = doubtful_relatives(change.word, (each.word for each in carried))
    return suggestions_for(
        snapshot, carried, f"As in {change.word}", vouched={each.word for each in carried} - set(doubtful)
    )


def rules(snapshot: Snapshot) -> list[Rule]:
    """The corrections that recur among the user's edits, with the entries that each would change."""
    changes = snapshot.edits.changes()
    found = context_rules((c for change in changes for c in corrections_in(change)), snapshot.phone_set)
    edited, matcher = {change.word for change in changes}, Matcher(snapshot) if found else None
    previews = []
    for rule, words in islice(found.items(), _MOST_RULES):
        assert matcher
        corrections = (each for each in matcher.corrections(rule) if each.word not in edited)
        previews.append(Rule(str(rule), len(words), suggestions_for(snapshot, corrections, f"By {rule}"), tuple(words)))
    return previews


class Matcher:
    """Finds the entries that a rule would change, among the words that are still open."""

    def __init__(self, snapshot: Snapshot) -> None:
        sound = {symbol: snapshot.phone_set.sound(symbol) for symbol in snapshot.phone_set.symbols}
        settled = {word for word in snapshot.edits.reviewed if not is_open(snapshot, word)}
        self._entries = [entry for entry in snapshot.lexicon if entry.word not in settled]
        self._index = SoundIndex(tuple(sound.get(phone, phone) for phone in entry.phones) for entry in self._entries)

    def corrections(self, rule: Rewrite) -> Iterator[Correction]:
        for place in self._index.matching(rule):
            word, phones, _ = self._entries[place]
            yield Correction(word, phones, rule.rewrite(phones, self._index.strings[place]), True)


def probabilities(snapshot: Snapshot) -> list[Change]:
    """Changes that weight each spoken word's pronunciations by how often they are preferred.

    The likeliest pronunciation has 1, as Kaldi and MFA expect.
    """
    evidence, changes = Evidence(snapshot), []
    for word in dict.fromkeys(suspect.word for suspect in evidence.suspects(min_instances=1)):
        variants = evidence.variants(word)
        if any(each.preferred for each in variants):
            most = max(each.probability for each in variants)
            weights = {each.phones: max(round(each.probability / most, 3), 0.001) for each in variants}
            changes.append(set_variants(snapshot.lexicon, word, weights))
    return [change for change in changes if change.before != change.after]


def reweighings(snapshot: Snapshot) -> list[Suggestion]:
    """`probabilities` with their counts, the words with several pronunciations first."""
    preferences = Evidence(snapshot).preferences
    return [
        Suggestion(change, "Preferred in " + " and ".join(map(str, preferences(change.word).values())))
        for change in sorted(probabilities(snapshot), key=lambda change: (len(change.after) == 1, change.word))
    ]


def unused_variants(snapshot: Snapshot) -> list[Suggestion]:
    evidence = Evidence(snapshot)
    return [
        Suggestion(change, f"Preferred in none of {len(evidence.instance_indices(change.word)):,} instances.")
        for change in evidence.unused_variants()
    ]


def is_open(snapshot: Snapshot, word: str) -> bool:
    return snapshot.edits.review(word).status not in ("accepted", "kept")


def _balanced(snapshot: Snapshot, evidence: Evidence, progress: Progress, reopened: Container[str]) -> list[Suggestion]:
    likely = [each for each in evidence.suspects(min_instances=1) if each.score >= LIKELY]
    suggestions: dict[str, Suggestion] = {}
    for suspect in progress.each(likely):
        word, old, new = suspect.word, suspect.phones, suspect.proposal
        is_mended = word in suggestions and suggestions[word].advised
        if new and not is_mended and (word in reopened or is_open(snapshot, word)):
            advice, replaces = advise(snapshot, suspect), suspect.verdict == "replace"
            change = _replaced(snapshot, word, old, new) if replaces else add_variant(snapshot.lexicon, word, new)
            if advice.is_change:
                same = Collisions(snapshot).risk(word, new, replaces=old if replaces else None).new_homophones
                warning = f" A new homophone of {', '.join(same[:3])}." if same else ""
                suggestions[word] = Suggestion(change, suspect.reason + warning)
            else:
                suggestions.setdefault(word, Suggestion(change, suspect.reason).left(advice.why))
    return sorted(suggestions.values(), key=lambda each: not each.advised)


def _replaced(snapshot: Snapshot, word: str, old: Phones, new: Phones) -> Change:
    """Entries that differ from `old` only in their marks sound the same, and are mended with it."""
    sounds_of, entries = snapshot.phone_set.sounds_of, snapshot.lexicon.listed(word)
    mended = Lexicon(entries)
    for phones in snapshot.lexicon.pronunciations(word):
        if sounds_of(phones) == sounds_of(old):
            marked = new if phones == old else snapshot.models.g2p().styled(word, sounds_of(new), phones)
            mended.set_entries(word, replace_variant(mended, word, phones, marked).after)
    return Change(word, entries, mended.listed(word))


def _published(snapshot: Snapshot, evidence: Evidence, scheme: str, word: str) -> Suggestion:
    def npost(phones: Phones) -> float:
        return fmean(evidence.confidences(word, phones, afresh=True).values() or [-math.inf])

    entries, phone_set = snapshot.lexicon.entries(word), snapshot.phone_set
    present = {entry.phones: npost(entry.phones) for entry in entries}
    decodings = evidence.decode(spread(evidence.instance_indices(word), _MOST_DECODED))
    writable = [sounds for sounds in decodings if all(map(phone_set.symbols_for, sounds))]
    heard = schemes.alternatives(writable, [phone_set.sounds_of(phones) for phones in present])
    counts = {snapshot.models.g2p().styled(word, sounds, entries[0].phones): count for sounds, count in heard.items()}
    offered = {phones: npost(phones) for phones in counts}
    chosen = schemes.decide(scheme, present, offered)
    # The paper's priors: frequencies under augment and confidences otherwise, scaled so that the best has 1.
    merit = (
        counts if scheme == "augment" else {phones: math.exp(value) for phones, value in (present | offered).items()}
    )
    weights: dict[Phones, float | None] = dict.fromkeys(offered)
    if any(entry.probability is not None for entry in entries):
        weights = {phones: max(round(merit[phones] / max(merit.values()), 3), 0.001) for phones in offered}
    weights |= {entry.phones: entry.probability for entry in entries}
    added = [phones for phones in chosen if phones in offered]
    times = ", ".join(str(counts[phones]) for phones in added)
    new, old = (", ".join(f"{value:.2f}" for value in part) for part in (map(offered.get, added), present.values()))
    reason = f"Heard {times} times in {len(decodings)}; CM_npost {new} against {old}."
    return Suggestion(set_variants(snapshot.lexicon, word, {phones: weights[phones] for phones in chosen}), reason)


def suggestions_for(
    snapshot: Snapshot, corrections: Iterable[Correction], origin: str, *, vouched: Container[str] = ()
) -> list[Suggestion]:
    """One for each word, with all its corrections; first those that its recordings favour, last those they contradict.

    A word that is not in the recordings is advised only if it is `vouched` for, by being built on a corrected one.
    """
    evidence, found = evidence_of(snapshot), dict[str, tuple[int, Suggestion]]()
    for word, old, sounds, replacing in corrections:
        if not sounds or sounds == old:
            continue
        unmarked = any(phone not in snapshot.phone_set.counts for phone in sounds)
        new = snapshot.models.g2p().styled(word, sounds, old) if unmarked else sounds
        if word in found:
            rank, first = found[word]
            if replacing and old in (so_far := Lexicon(first.change.after)).pronunciations(word):
                after = replace_variant(so_far, word, old, new).after
                found[word] = rank, replace(first, change=Change(word, first.change.before, after))
            continue
        change = _change(snapshot.lexicon, Correction(word, old, new, replacing))
        if evidence and len(instances := spread(evidence.instance_indices(word), 50)):
            before, after = evidence.path_scores(instances, [old, new])
            wins = int((after > before).sum())
            advised = wins >= len(instances) / (2 if replacing else 4)
            reason = f"{origin}; it fits better than the entry in {wins} of {counted(len(instances), 'instance')}."
            rank, suggestion = (0 if advised else 3), Suggestion(change, reason, advised)
        elif word in vouched:
            rank, suggestion = 1, Suggestion(change, f"{origin}; there are no recordings to check it by.")
        else:
            rank, suggestion = 2, Suggestion(change, f"{origin}; it may not fit, and is not in the recordings.", False)
        harm = "" if word in vouched else harm_of(old, new, snapshot.phone_set, replaces=replacing)
        found[word] = rank, suggestion.left(harm) if harm else suggestion
    return [suggestion for _, suggestion in sorted(found.values(), key=lambda ranked: ranked[0])]


def _change(lexicon: Lexicon, correction: Correction) -> Change:
    word, old, new, replacing = correction
    return replace_variant(lexicon, word, old, new) if replacing else add_variant(lexicon, word, new)
