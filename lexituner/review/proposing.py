"""Proposals for any word of any project, from the best source that it has."""

from typing import TYPE_CHECKING

from lexituner.proposals.search import Proposal

if TYPE_CHECKING:
    from lexituner.project.project import Project


def proposals_for(project: "Project", word: str, *, limit: int | None = 20) -> list[Proposal]:
    """Best first: from the word's instances if there are any, or else from its spelling."""
    evidence = project.evidence
    return evidence.proposals(word, limit=limit) if evidence else from_spelling(project, word, limit)


def from_spelling(project: "Project", word: str, limit: int | None) -> list[Proposal]:
    present = {project.phone_set.sounds_of(phones) for phones in project.lexicon.pronunciations(word)}
    like = project.lexicon.first_pronunciation(word)
    return [
        Proposal(word, phones, None, float("nan"), 0, 0, "spelling", chance)
        for phones, chance in project.spelling.pronounce(word, limit and limit + len(present), like)
        if project.phone_set.sounds_of(phones) not in present
    ][:limit]
