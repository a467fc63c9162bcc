"""Our decision and a merged copy's on each word where they differ, with what the recordings say to both."""

from typing import NamedTuple

import numpy as np

from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import spread
from lexituner.corpus.corrections import hunks
from lexituner.lexicon.edits import BOUNDARY, TRANSCRIPT, Amendment, Change, Review
from lexituner.lexicon.entries import pronounced
from lexituner.review.evidence import Evidence, evidence_of
from lexituner.wording import counted


class Disagreement(NamedTuple):
    """`change` leads from our entries to theirs. `ours` and `theirs` are each a review with its author.

    One that is not about a word has a `clash`, and a change with only a title.
    """

    change: Change
    ours: tuple[Review, str]
    theirs: tuple[Review, str]
    evidence: str
    instances: list[int]
    clash: Amendment | None = None


def disagreements(snapshot: Snapshot) -> list[Disagreement]:
    edits, evidence, found = snapshot.edits, evidence_of(snapshot), []
    for word, entries, review, author in edits.disputes.values():
        change = Change(word, snapshot.lexicon.listed(word), entries)
        instances = spread(evidence.instance_indices(word), 50).tolist() if evidence else []
        said = (
            _compared(evidence, Change(word, *map(pronounced, (change.before, entries))), instances)
            if evidence and instances
            else "The word is not in them."
        )
        found.append(
            Disagreement(change, (edits.review(word), edits.authors.get(word, "")), (review, author), said, instances)
        )
    for clash in edits.clashes.values():
        title, ours, theirs = described(clash)
        sides = (Review("accepted", ours), ""), (Review("accepted", theirs), "")
        found.append(Disagreement(Change(title, (), ()), *sides, "Listen to it.", [], clash))
    return found


def described(clash: Amendment) -> tuple[str, str, str]:
    """What it is about, our side, and theirs."""
    kind, subject, *sides = clash
    if kind == TRANSCRIPT:
        places = hunks(*sides)[:3], hunks(*sides[::-1])[:3]
        sides = [
            " … ".join(text[max(a - 20, 0) : b + 20] for a, b, _ in own)
            for text, own in zip(sides, places, strict=True)
        ]
    elif kind == BOUNDARY:
        sides = [side and f"{side.lstrip('[').partition(',')[0]} s" for side in sides]
    return f"{kind} of {subject.split(chr(9))[0]}", sides[0] or "none", sides[1] or "none"


def _compared(evidence: Evidence, change: Change, instances: list[int]) -> str:
    if not (change.added or change.removed) or not (change.before and change.after):
        return "They cannot settle this."
    sounds_of = evidence.snapshot.phone_set.sounds_of
    sides = [[entry.phones for entry in side] for side in (change.before, change.after)]
    if change.added and set(map(sounds_of, sides[0])) == set(map(sounds_of, sides[1])):
        marked = evidence.evaluate(change.word, change.added[0], sides[0][0])
        return f"Their marks fit better in {marked.wins} of {counted(marked.instances, 'instance')}."
    ours, theirs = (evidence.path_scores(np.array(instances), side).max(axis=0) for side in sides)
    tally = f"Ours fits better in {(ours > theirs).sum()} and theirs in {(theirs > ours).sum()}"
    return f"{tally} of {counted(len(instances), 'instance')}."
