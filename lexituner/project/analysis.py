"""The analysis from end to end: which steps are out of date, running them, and loading what they left."""

from typing import TYPE_CHECKING

import numpy as np
from threadpoolctl import threadpool_limits

from lexituner.arrays import FloatArray
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import Posteriors
from lexituner.corpus.segments import Segments
from lexituner.corpus.sounds import numbers_of
from lexituner.errors import Problem
from lexituner.progress import Progress
from lexituner.project import corpus_step, mismatches, posteriors_step
from lexituner.project.cache import Step
from lexituner.project.edition import edition, keep_edition
from lexituner.project.evidence import Evidence
from lexituner.project.ledger import Ledger
from lexituner.project.second_pass import SecondPass
from lexituner.proposals.spelling import MOST_WORDS, SpellingModel
from lexituner.scoring.confidence import npost
from lexituner.scoring.hearing import Hearing
from lexituner.scoring.screening import screen

if TYPE_CHECKING:
    from lexituner.project.project import Project

_FINDINGS, _SPELLING = "findings", "spelling"
_VERSION = 4


def analyze(project: "Project", progress: Progress) -> None:
    settings = project.settings
    if not (settings.alignments or settings.audio):
        return
    # The shares of the time that the steps take, as they stand when all must be done.
    read = 0.03 if settings.alignments else 0.7
    heard = read + (0.15 if settings.posteriors else 0.85) * (1 - read)
    # Each core has a thread of its own, so BLAS must not start more.
    with threadpool_limits(1):
        aligned = corpus_step.update(project, progress.part("", 0.0, read))
        corpus = corpus_step.corpus_of(aligned, settings)
        if _can_score(project, corpus):
            scored = posteriors_step.update(project, aligned, corpus, progress.part("", read, heard))
            _update_findings(project, corpus, scored, progress.part("", heard, 1.0))


def is_stale(project: "Project") -> bool:
    """Edits do not make the analysis stale: the second pass follows them."""
    settings, cache = project.settings, project.cache
    if not (settings.alignments or settings.audio):
        return False
    if not (aligned := cache.load(corpus_step.STEP, corpus_step.key(project))):
        return True
    if not _can_score(project, corpus := corpus_step.corpus_of(aligned, settings)):
        return False
    scored = cache.load(posteriors_step.STEP, posteriors_step.key(project, aligned, corpus))
    return not (scored and cache.load(_FINDINGS, _findings_key(project, scored, edition(project))))


def load_corpus(project: "Project") -> Corpus | None:
    step = _corpus_step(project)
    return corpus_step.corpus_of(step, project.settings) if step else None


def load_evidence(project: "Project") -> Evidence | None:
    """Of the last analysis that was finished, if its steps still belong together."""
    aligned, scored = _corpus_step(project), project.cache.load(posteriors_step.STEP, None)
    found = project.cache.load(_FINDINGS, None)
    if not (aligned and scored and found and (corpus := project.corpus) and _can_score(project, corpus)):
        return None
    if (scored.meta["corpus"], found.meta["posteriors"], found.meta["version"]) != (aligned.key, scored.key, _VERSION):
        return None
    hearing = _hearing(corpus, scored, found.arrays["values"])
    second_pass = SecondPass(project, hearing, scored.meta["label_sounds"], found.arrays["aside"], Ledger.load(found))
    return Evidence(project, second_pass, found.meta["notes"])


def load_spelling(project: "Project") -> SpellingModel:
    """Learnt from an edition of the lexicon's file, not from the edits, and trained now if need be."""
    cache, lexicon, corpus = project.cache, project.original.lexicon, project.corpus
    corpus = corpus if len(lexicon) > MOST_WORDS else None  # which then decides the words that are learnt
    key = cache.key(_VERSION, keep_edition(project), corpus and sorted(corpus.word_labels))
    if step := cache.load(_SPELLING, key):
        return SpellingModel(project.phone_set, step.arrays, step.meta)
    arrays, meta = SpellingModel.train(
        lexicon, project.phone_set, Concordance(corpus, lexicon).labels if corpus else ()
    )
    cache.keep(_SPELLING, key, arrays, meta)
    return SpellingModel(project.phone_set, arrays, meta)


def problems(project: "Project") -> list[Problem]:
    """Files that were skipped, and what lexicon, alignments and posteriors do not share."""
    if not (aligned := _corpus_step(project)) or not (corpus := project.corpus):
        return []
    found = corpus_step.problems_of(aligned, project.settings) + mismatches.with_alignments(project, corpus)
    if (scored := project.cache.load(posteriors_step.STEP, None)) and scored.meta["corpus"] == aligned.key:
        found += corpus_step.problems_of(scored, project.settings)
        found += mismatches.with_posteriors(project, scored.meta["label_sounds"], scored.meta["sounds"])
    notes = project.evidence.notes if project.evidence else []
    return [*(Problem("doubtful analysis", note) for note in notes), *found]


def _update_findings(project: "Project", corpus: Corpus, scored: Step, progress: Progress) -> None:
    lexicon = keep_edition(project)
    key = _findings_key(project, scored, lexicon)
    former = project.cache.load(_FINDINGS, None)
    if found := former if former and former.key == key else None:
        hearing = _hearing(corpus, scored, found.arrays["values"])
        aside, ledger = found.arrays["aside"], Ledger.load(found)
    else:
        progress.part("Scoring phones", 0.0, 0.2)
        hearing = _hearing(corpus, scored, None)
        aside, ledger = screen(hearing), Ledger.empty(len(corpus.words))
    second_pass = SecondPass(project, hearing, scored.meta["label_sounds"], aside, ledger)
    if former and not found and former.meta.get("lexicon") == lexicon:
        # Only the speech has changed, so a word whose own instances have not is not searched again.
        second_pass.proposer.recalled = {f.mark: f.challenge for f in Ledger.load(former).findings if f.challenge}
    revised = second_pass.ledger(progress.part("Searching for better pronunciations", 0.2, 1.0))
    if revised is not ledger or not found:
        with project.cache.build(_FINDINGS, key) as into:
            notes = mismatches.doubts(hearing, aside, project.settings)
            into.meta = {"version": _VERSION, "posteriors": scored.key, "lexicon": lexicon, "notes": notes}
            into.save("values", hearing.values)
            into.save("aside", aside)
            revised.save(into)


def _hearing(corpus: Corpus, scored: Step, values: FloatArray | None) -> Hearing:
    posteriors: Posteriors = posteriors_step.posteriors_of(scored)
    segments = Segments.of(corpus, posteriors, numbers_of(scored.meta["label_sounds"], posteriors.sounds))
    if values is None:
        values = npost(posteriors, segments.sounds, segments.starts, segments.ends)
    return Hearing(posteriors, segments, np.asarray(values))


def _corpus_step(project: "Project") -> Step | None:
    return project.cache.load(corpus_step.STEP, None) if project.settings.alignments or project.settings.audio else None


def _can_score(project: "Project", corpus: Corpus) -> bool:
    return bool(project.settings.posteriors or any(recording.audio for recording in corpus.recordings))


def _findings_key(project: "Project", scored: Step, lexicon: str) -> str:
    return project.cache.key(_VERSION, scored.key, lexicon)
