"""Gathering what is known of one word."""

from collections.abc import Sequence
from dataclasses import dataclass

from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import FloatArray
from lexituner.confusion.risk import Risk
from lexituner.corpus.concordance import Concordance
from lexituner.lexicon.entries import Entry, Phones
from lexituner.progress import Progress
from lexituner.review.advice import Advice, advise
from lexituner.review.collisions import Collisions
from lexituner.review.evidence import Evidence, Fit, PhoneScore, Proposal, Suspect, Variant, evidence_of
from lexituner.review.instances import Instance, unjudged
from lexituner.review.proposals import from_spelling

_MOST_CANDIDATES, _FAR_WORSE = 6, 0.04


@dataclass(frozen=True)
class WordEvidence:
    """`phones` is the pronunciation in question. While `pending`, nothing else is known yet."""

    word: str
    phones: Phones | None
    entries: tuple[Entry, ...] = ()
    suspect: Suspect | None = None
    scores: Sequence[PhoneScore] = ()
    instances: Sequence[Instance] = ()
    variants: Sequence[Variant] = ()
    pending: bool = False


@dataclass(frozen=True)
class Candidate:
    """A pronunciation that might be accepted: in the place of `replaces`, or else beside the others."""

    phones: Phones
    replaces: Phones | None
    source: str
    proposal: Proposal | None = None
    """How it fares on the speech, if there is any."""
    advice: Advice | None = None
    """The first proposal for a spoken entry has what is advised for that entry."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """One instance aligned to the entry and to a candidate, with the posteriors of their sounds at `times`.

    `subject` is the instance, the two pronunciations and the confidence measure.
    """

    subject: tuple[int, Phones | None, Phones | None, str]
    current: Fit | None
    candidate: Fit | None
    times: FloatArray
    curves: dict[str, FloatArray]

    @property
    def instance(self) -> int:
        return self.subject[0]


def gather_evidence(
    snapshot: Snapshot,
    word: str,
    phones: Phones | None,
    instance: int | None,
    speaker: str | None,
) -> WordEvidence:
    entries, known = snapshot.lexicon.listed(word), snapshot.lexicon.pronunciations(word)
    if (evidence := evidence_of(snapshot)) is None:
        return WordEvidence(
            word, phones or next(iter(known), None), entries, instances=_unheard(snapshot, word, speaker)
        )
    if phones is None and instance is not None and evidence.instance(instance).phones in known:
        phones = evidence.instance(instance).phones
    suspects = {each: evidence.suspect(word, each) for each in ([phones] if phones else known)}
    phones = max(suspects, key=lambda each: found.score if (found := suspects[each]) else -1.0, default=None)
    instances = evidence.instances(word, phones) or evidence.instances(word)
    instances = [each for each in instances if speaker in (None, each.speaker) or each.index == instance]
    if phones is None:
        return WordEvidence(word, None, entries, instances=instances)
    scores, variants = evidence.phone_scores(word, phones), evidence.variants(word)
    return WordEvidence(word, phones, entries, suspects[phones], scores, instances, variants)


def _unheard(snapshot: Snapshot, word: str, speaker: str | None) -> list[Instance]:
    """Where the word is said, in a project that has alignments but no way to judge them."""
    if (corpus := snapshot.corpus) is None:
        return []
    found = unjudged(corpus, word, Concordance(corpus, snapshot.lexicon).instances_of(word))
    return [each for each in found if speaker in (None, each.speaker)]


def find_candidates(snapshot: Snapshot, word_evidence: WordEvidence) -> list[Candidate]:
    """From the speech; failing that, from how the word's phones are confused, and from its spelling."""
    word, phones, evidence = word_evidence.word, word_evidence.phones, evidence_of(snapshot)
    if evidence and len(evidence.instance_indices(word)):
        proposals = evidence.proposals(word, phones, limit=_MOST_CANDIDATES)
        advice = advise(snapshot, word_evidence.suspect) if word_evidence.suspect else None
        return [
            Candidate(each.phones, each.replaces, each.source, each, None if place else advice)
            for place, each in enumerate(proposals)
        ]
    if snapshot.edits.file.excess:
        return []
    alternatives = Collisions(snapshot).alternatives(word, limit=_MOST_CANDIDATES // 2)
    found = {each.phones: Candidate(each.phones, None, "AutoAltTrans") for each in alternatives}
    if phones is None or evidence:
        for each in from_spelling(snapshot, word, _MOST_CANDIDATES - len(found)):
            found.setdefault(each.phones, Candidate(each.phones, None, each.source))
    return list(found.values())


def worth_showing(candidates: list[Candidate]) -> list[Candidate]:
    """Without those that are far less likely than the first."""
    chances = [each.proposal.probability if each.proposal else 1.0 for each in candidates]
    return [each for each, chance in zip(candidates, chances, strict=True) if not chance < _FAR_WORSE * chances[0]]


def compare(snapshot: Snapshot, instance: int, phones: Phones | None, tried: Phones | None, measure: str) -> Comparison:
    evidence = Evidence(snapshot)
    current, candidate = (evidence.fit(instance, each, [measure]) if each else None for each in (phones, tried))
    sounds = snapshot.phone_set.sounds_of([*(phones or ()), *(tried or ())])
    return Comparison((instance, phones, tried, measure), current, candidate, *evidence.traces(instance, sounds))


def compare_first(
    snapshot: Snapshot, word_evidence: WordEvidence, candidates: list[Candidate], instance: int | None, measure: str
) -> Comparison | None:
    """With the first candidate: of this instance, or else of the most telling one."""
    if not snapshot.is_scored or not word_evidence.instances:
        return None
    shown = word_evidence.instances[0].index if instance is None else instance
    return compare(snapshot, shown, word_evidence.phones, candidates[0].phones if candidates else None, measure)


def weigh_risks(
    snapshot: Snapshot, word_evidence: WordEvidence, candidates: Sequence[Candidate], progress: Progress
) -> dict[Phones, Risk]:
    """Of each candidate; with none, of the entry as it stands."""
    if snapshot.edits.file.excess:
        return {}
    wanted = {each.phones: each.replaces for each in candidates} or (
        {word_evidence.phones: None} if word_evidence.phones else {}
    )
    risk = Collisions(snapshot).risk
    return {
        phones: risk(word_evidence.word, phones, replaces=old) for phones, old in progress.each(list(wanted.items()))
    }


def judge_typed(snapshot: Snapshot, word_evidence: WordEvidence, typed: Phones) -> Candidate:
    phones = snapshot.styled(word_evidence.word, typed)
    evidence, proposal = evidence_of(snapshot), None
    if evidence and len(evidence.instance_indices(word_evidence.word)):
        proposal = evidence.evaluate(word_evidence.word, phones, word_evidence.phones)
    return Candidate(phones, proposal.replaces if proposal else word_evidence.phones, "typed", proposal)
