"""The case for each change: what the speech says of it, and what the word now collides with."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lexituner.acoustics.windows import IMPOSSIBLE
from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import FloatArray, spread
from lexituner.confusion.finder import Collision
from lexituner.lexicon.comparison import Pair, align_phones, count_edits
from lexituner.lexicon.edits import Change
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.limits import LONGEST_PRONUNCIATION
from lexituner.review.collisions import Collisions
from lexituner.review.evidence import Evidence

_MOST_INSTANCES = 200
_NEAREST = 5
_TIE = 1e-3


@dataclass(frozen=True, eq=False)
class Trial:
    """The new phones against the old on `tested` of a word's instances, as proposals are tried.

    `gains` leaves out those too short for one side. `before` and `after` are the word's mean CM_npost, each instance
    taking its best pronunciation. `typical` is the median of the instances won, where `old` and `new` fit best.
    """

    tested: int
    speakers: int
    wins: int
    gains: FloatArray
    before: float
    after: float
    typical: int
    old: Phones | None
    new: Phones | None

    @property
    def gain(self) -> float:
        return float(self.gains.mean()) if len(self.gains) else float("nan")


class Neighbour(NamedTuple):
    """`is_new` marks a homophone that the two words were not before the edits."""

    collision: Collision
    is_new: bool


@dataclass(frozen=True, eq=False)
class Case:
    """`risks` is the word's risk without the change and with it, where one pronunciation made the difference."""

    change: Change
    trial: Trial | None
    neighbours: list[Neighbour]
    risks: tuple[float, float] | None

    @classmethod
    def of(cls, snapshot: Snapshot, evidence: Evidence | None, change: Change) -> "Case":
        trial = _try(evidence, change) if evidence else None
        if any(len(entry.phones) > LONGEST_PRONUNCIATION for entry in (*change.before, *change.after)):
            return cls(change, trial, [], None)
        return cls(change, trial, _neighbours(snapshot, change), _risks(snapshot, change))

    @property
    def kind(self) -> str:
        change = self.change
        if not (change.before and change.after):
            return "new word" if change.after else "word deleted"
        return "variant removed" if not change.added else "replaced" if change.removed else "variant added"

    @property
    def new_homophones(self) -> list[str]:
        return [neighbour.collision.word for neighbour in self.neighbours if neighbour.is_new]

    @property
    def edits(self) -> list[Pair]:
        """The phones that differ between each added pronunciation and the nearest that it stands for."""
        former = self.change.removed or [entry.phones for entry in self.change.before]
        pairs = [pair for new in self.change.added if former for pair in nearest_alignment(former, new)]
        return [(was, now) for was, now in pairs if was != now]


def nearest_alignment(others: list[Phones], phones: Phones) -> list[Pair]:
    """With whichever of `others` is the fewest edits away; with none, with itself."""
    return min((align_phones(other, phones) for other in others or [phones]), key=count_edits)


def _try(evidence: Evidence, change: Change) -> Trial | None:
    """What was added is held against all that the word had; a mere removal, against what is left."""
    instances = spread(evidence.instance_indices(change.word), _MOST_INSTANCES)
    if not len(instances):
        return None
    before, after = ([entry.phones for entry in entries] for entries in (change.before, change.after))
    old, new = (before, change.added) if change.added else (change.removed, after)
    scores = evidence.path_scores(instances, [*old, *new])
    of_old, of_new = scores[: len(old)], scores[len(old) :]
    best_old, best_new = (side.max(axis=0, initial=IMPOSSIBLE) for side in (of_old, of_new))
    fit_old, fit_new = best_old > IMPOSSIBLE / 2, best_new > IMPOSSIBLE / 2
    gains = np.where(fit_old & fit_new, best_new - best_old, np.nan)
    won = np.where(fit_old, gains > _TIE, fit_new)
    shown = next(np.flatnonzero(each) for each in (gains > _TIE, won, np.ones_like(won)) if each.any())
    typical = shown[np.argsort(gains[shown], kind="stable")[len(shown) // 2]]
    return Trial(
        len(instances),
        len(np.unique(evidence.scored.speakers[instances])),
        int(won.sum()),
        gains[fit_old & fit_new],
        _confidence(evidence, change.word, before),
        _confidence(evidence, change.word, after),
        int(instances[typical]),
        old[int(of_old[:, typical].argmax())] if old else None,
        new[int(of_new[:, typical].argmax())] if new else None,
    )


def _confidence(evidence: Evidence, word: str, pronunciations: list[Phones]) -> float:
    best: dict[int, float] = {}
    for phones in pronunciations:
        for instance, value in evidence.confidences(word, phones).items():
            best[instance] = max(value, best.get(instance, value))
    return float(np.mean([*best.values()])) if best else float("nan")


def _neighbours(snapshot: Snapshot, change: Change) -> list[Neighbour]:
    """Every homophone of what was added, and the nearest other words."""

    def formerly(word: str) -> set[Phones]:
        entries = snapshot.edits.unedited().entries(word)
        return {tuple(map(snapshot.phone_set.phoneme, entry.phones)) for entry in entries}

    found: dict[str, Collision] = {}
    for phones in change.added:
        limit = _NEAREST
        while (
            len(near := Collisions(snapshot).preview(change.word, phones, limit=limit)) == limit and near[-1].homophone
        ):
            limit *= 4
        found |= {each.word: each for each in near if each.word not in found or each.score > found[each.word].score}
    ranked = sorted(found.values(), key=lambda each: -each.score)
    return [
        Neighbour(each, each.homophone and not formerly(change.word) & formerly(each.word))
        for place, each in enumerate(ranked)
        if each.homophone or place < _NEAREST
    ]


def _risks(snapshot: Snapshot, change: Change) -> tuple[float, float] | None:
    """The lexicon holds the change already, so this asks what reversing it would do."""
    if not (change.before and change.after) or len(change.added) > 1 or len(change.removed) > 1:
        return None
    restored = change.removed[0] if change.removed else change.before[0].phones
    reversal = Collisions(snapshot).risk(change.word, restored, replaces=next(iter(change.added), None))
    return reversal.after, reversal.before
