"""The evidence of an analysed task, labelled by its key."""

from pathlib import Path, PurePath

import numpy as np

from fitting.keys import Key, table
from fitting.network import Examples
from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import BoolArray
from lexituner.progress import Progress
from lexituner.proofreading.evidence import tried_readings
from lexituner.proofreading.places import KINDS, Listener
from lexituner.proofreading.slips import NEARBY
from lexituner.proposals.search import Case, Search
from lexituner.proposals.shortlists import Shortlist, Shortlists
from lexituner.ranking.evidence import evidence_by_kind, flat
from lexituner.ranking.odds import CAUSES
from lexituner.scoring.scored_alignment import ScoredAlignment

_MOST_NEW_WORDS = 1200


def of_entries(snapshot: Snapshot, key: Key) -> Examples:
    """Wrong tones are judged elsewhere, and left out. An error whose repair was not found has the cause "other"."""
    table, found, truth = snapshot.scores.table, [], []
    for row in table.rows:
        error = key.errors.get(word := row.word.lower())
        if not row.weighed or word in key.unjudged or (error and _is_right(snapshot, key, word, [row.phones])[0]):
            continue
        found.append(shortlist := table.shortlist(row))
        truth.append(own := np.zeros((len(shortlist.candidates), len(CAUSES)), bool))
        if error:
            right = _right_candidates(snapshot, key, word, shortlist)
            own[:, CAUSES.index("variant" if error.is_variant else "replace")] = right
            own[:, CAUSES.index("other")] = not right.any()
    return _examples(snapshot, found, truth)


def of_new_words(snapshot: Snapshot, key: Key) -> Examples | None:
    """Those whose right pronunciation is not on the shortlist have no truth."""
    scores, found, truth = snapshot.scores, [], []
    missing = [word for word in key.errors if word not in snapshot.lexicon]
    for word in missing[:: 1 + len(missing) // _MOST_NEW_WORDS]:
        if len(heard := scores.heard(word)):
            case = Case(word, [], None, heard, len(heard), scores.table.rules)
            if shortlist := Search(snapshot.second_pass.proposer, case).run():
                found.append(shortlist)
                truth.append(_right_candidates(snapshot, key, word, shortlist)[:, None])
    return _examples(snapshot, found, truth) if found else None


def of_transcripts(scored: ScoredAlignment, files: Path) -> Examples:
    """The readings near a slip are one group, in which those of its kind and place are true, or else all."""
    corpus, (readings, evidence) = scored.corpus, tried_readings(Listener(scored), Progress())
    rows = {PurePath(recording.name).name: row for row, recording in enumerate(corpus.recordings)}
    instances, kinds = np.array([each[:2] for each in readings]).T
    groups, truth = instances.copy(), np.zeros(len(readings), bool)
    for slip in table(files / "slips.tsv"):
        if slip["recording"] in rows:
            said = corpus.instances_in(rows[slip["recording"]])
            at = min(said.start + int(slip["position"]), said.stop - 1)
            near = (instances >= max(at - NEARBY, said.start)) & (instances < min(at + NEARBY + 1, said.stop))
            exact = near & (instances == at) & (kinds == KINDS.index(slip["kind"]))
            groups[near], truth[near] = at, (exact if exact.any() else near)[near]
    bounds = np.append(np.flatnonzero(np.diff(groups, prepend=-1)), len(groups))
    return Examples({name: np.asarray(values, np.float32) for name, values in evidence.items()}, bounds, truth[:, None])


def _is_right(snapshot: Snapshot, key: Key, word: str, candidates: list[tuple[str, ...]]) -> BoolArray:
    sounds_of = snapshot.phone_set.sounds_of
    answers = {key.plain(sounds_of(answer)) for answer in key.errors[word].answers}
    return np.array([key.plain(sounds_of(phones)) in answers for phones in candidates])


def _right_candidates(snapshot: Snapshot, key: Key, word: str, shortlist: Shortlist) -> BoolArray:
    return _is_right(snapshot, key, word, list(map(snapshot.scores.numbers.named, shortlist.strings)))


def _examples(snapshot: Snapshot, found: list[Shortlist], truth: list[BoolArray]) -> Examples:
    shortlists = Shortlists.of(found)
    evidence = flat(evidence_by_kind(shortlists, snapshot.second_pass.background))
    named = {name: np.asarray(values, np.float32) for name, values in evidence.items()}
    return Examples(named, shortlists.bounds("candidates"), np.concatenate(truth))
