"""Gathering what is known of one word."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lexituner.arrays import FloatArray
from lexituner.corpus.concordance import Concordance
from lexituner.lexicon.entries import Entry, Phones
from lexituner.progress import Progress
from lexituner.project.project import Project
from lexituner.review.instances import Instance, unjudged
from lexituner.review.proposing import from_spelling

if TYPE_CHECKING:
    from lexituner.confusion.risk import Risk
    from lexituner.review.evidence import Evidence, Fit, PhoneScore, Proposal, Suspect, Variant

_MOST_CANDIDATES = 6


@dataclass(frozen=True)
class WordEvidence:
    """`phones` is the pronunciation in question. While `pending`, nothing else is known yet."""

    word: str
    phones: Phones | None
    entries: tuple[Entry, ...] = ()
    suspect: "Suspect | None" = None
    scores: "Sequence[PhoneScore]" = ()
    instances: Sequence[Instance] = ()
    variants: "Sequence[Variant]" = ()
    pending: bool = False


@dataclass(frozen=True)
class Candidate:
    """A pronunciation that might be accepted: in the place of `replaces`, or else beside the others."""

    phones: Phones
    replaces: Phones | None
    source: str
    proposal: "Proposal | None" = None
    """How it fares on the speech, if there is any."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """One instance aligned to the entry and to a candidate, with the posteriors of their sounds at `times`.

    `subject` is the instance and the two pronunciations.
    """

    subject: tuple[int, Phones | None, Phones | None]
    current: "Fit | None"
    candidate: "Fit | None"
    times: FloatArray
    curves: dict[str, FloatArray]

    @property
    def instance(self) -> int:
        return self.subject[0]


def gather_evidence(
    project: Project,
    evidence: "Evidence | None",
    word: str,
    phones: Phones | None,
    instance: int | None,
    speaker: str | None,
) -> WordEvidence:
    entries, known = project.lexicon.entries(word), project.lexicon.pronunciations(word)
    if evidence is None:
        return WordEvidence(
            word, phones or next(iter(known), None), entries, instances=_unheard(project, word, speaker)
        )
    if phones is None and instance is not None and evidence.instance(instance).phones in known:
        phones = evidence.instance(instance).phones
    suspects = {each: evidence.suspect(word, each) for each in ([phones] if phones else known)}
    phones = max(suspects, key=lambda each: found.score if (found := suspects[each]) else -1.0, default=None)
    instances = evidence.instances(word, phones) or evidence.instances(word)
    instances = [each for each in instances if speaker in (None, each.speaker) or each.index == instance]
    if phones is None:
        return WordEvidence(word, None, instances=instances)
    scores, variants = evidence.phone_scores(word, phones), evidence.variants(word)
    return WordEvidence(word, phones, entries, suspects[phones], scores, instances, variants)


def _unheard(project: Project, word: str, speaker: str | None) -> list[Instance]:
    """Where the word is said, in a project that has alignments but no way to judge them."""
    if (corpus := project.corpus) is None:
        return []
    found = unjudged(corpus, word, Concordance(corpus, project.lexicon).instances_of(word))
    return [each for each in found if speaker in (None, each.speaker)]


def find_candidates(project: Project, evidence: "Evidence | None", word_evidence: WordEvidence) -> list[Candidate]:
    """From the speech; failing that, from how the word's phones are confused, and from its spelling."""
    word, phones = word_evidence.word, word_evidence.phones
    if evidence and len(evidence.instance_indices(word)):
        proposals = evidence.proposals(word, phones, limit=_MOST_CANDIDATES)
        return [Candidate(each.phones, each.replaces, each.source, each) for each in proposals]
    alternatives = project.collisions.alternatives(word, limit=_MOST_CANDIDATES // 2)
    found = {each.phones: Candidate(each.phones, None, "AutoAltTrans") for each in alternatives}
    if phones is None or evidence:
        for each in from_spelling(project, word, _MOST_CANDIDATES - len(found)):
            found.setdefault(each.phones, Candidate(each.phones, None, each.source))
    return list(found.values())


def compare(
    project: Project, evidence: "Evidence", instance: int, phones: Phones | None, tried: Phones | None
) -> Comparison:
    current, candidate = (evidence.fit(instance, each) if each else None for each in (phones, tried))
    sounds = project.phone_set.sounds_of([*(phones or ()), *(tried or ())])
    return Comparison((instance, phones, tried), current, candidate, *evidence.traces(instance, sounds))


def weigh_risks(
    project: Project, word_evidence: WordEvidence, candidates: Sequence[Candidate], progress: Progress
) -> "dict[Phones, Risk]":
    """Of each candidate; with none, of the entry as it stands."""
    wanted = {each.phones: each.replaces for each in candidates} or (
        {word_evidence.phones: None} if word_evidence.phones else {}
    )
    risk = project.collisions.risk
    return {
        phones: risk(word_evidence.word, phones, replaces=old) for phones, old in progress.each(list(wanted.items()))
    }


def judge_typed(project: Project, evidence: "Evidence | None", word_evidence: WordEvidence, typed: Phones) -> Candidate:
    phones = project.styled(word_evidence.word, typed)
    proposal = None
    if evidence and len(evidence.instance_indices(word_evidence.word)):
        proposal = evidence.evaluate(word_evidence.word, phones, word_evidence.phones)
    return Candidate(phones, proposal.replaces if proposal else word_evidence.phones, "typed", proposal)
