"""The analysis from end to end: which steps are out of date, running them, and loading what they left."""

from typing import TYPE_CHECKING

from threadpoolctl import threadpool_limits

from lexituner.analysis import mismatches
from lexituner.analysis.score_table import ScoreTable
from lexituner.analysis.second_pass import SecondPass
from lexituner.analysis.stored_corpus import corpus_of, problems_of
from lexituner.corpus.corpus import Corpus
from lexituner.errors import Problem
from lexituner.progress import Progress
from lexituner.project import corpus_step, hearing_step, posteriors_step
from lexituner.project.edition import edition, keep_edition
from lexituner.review.evidence import Evidence
from lexituner.store.cache import Step

if TYPE_CHECKING:
    from lexituner.project.project import Project

_FINDINGS = "findings"
_VERSION = 4


def analyze(project: "Project", progress: Progress) -> None:
    settings = project.settings
    if not (settings.alignments or settings.audio):
        return
    # The shares of the time that the steps take, as they stand when all must be done.
    read = 0.03 if settings.alignments else 0.7
    heard = read + (0.15 if settings.posteriors else 0.8) * (1 - read)
    # Each core has a thread of its own, so BLAS must not start more.
    with threadpool_limits(1):
        aligned = corpus_step.update(project, progress.part("", 0.0, read))
        corpus = corpus_of(aligned, settings)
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
    if not _can_score(project, corpus := corpus_of(aligned, settings)):
        return False
    scored = cache.load(posteriors_step.STEP, posteriors_step.key(project, aligned, corpus))
    heard = scored and cache.load(hearing_step.STEP, hearing_step.key(project, scored))
    return not (heard and cache.load(_FINDINGS, _findings_key(project, heard, edition(project))))


def load_corpus(project: "Project") -> Corpus | None:
    step = _corpus_step(project)
    return corpus_of(step, project.settings) if step else None


def load_evidence(project: "Project") -> Evidence | None:
    """Of the last analysis that was finished, if its steps still belong together."""
    aligned, scored = _corpus_step(project), project.cache.load(posteriors_step.STEP, None)
    if not (aligned and scored and scored.meta["corpus"] == aligned.key):
        return None
    heard = project.cache.load(hearing_step.STEP, hearing_step.key(project, scored))
    found, corpus = project.cache.load(_FINDINGS, None), project.corpus
    if not (heard and found and corpus and _can_score(project, corpus)):
        return None
    if found.key != _findings_key(project, heard, found.meta["lexicon"]):
        return None
    notes = [str(error)] if (error := mismatches.other_phone_set(project, corpus)) else []
    second_pass = _second_pass(project, corpus, scored, heard, ScoreTable.load(found))
    return Evidence(project, second_pass, notes + heard.meta["notes"])


def problems(project: "Project") -> list[Problem]:
    """Files that were skipped, and what lexicon, alignments and posteriors do not share."""
    if not (aligned := _corpus_step(project)) or not (corpus := project.corpus):
        return []
    found = problems_of(aligned, project.settings) + mismatches.with_alignments(project, corpus)
    if (scored := project.cache.load(posteriors_step.STEP, None)) and scored.meta["corpus"] == aligned.key:
        found += problems_of(scored, project.settings)
        found += mismatches.with_posteriors(project, scored.meta["label_sounds"], scored.meta["sounds"])
    notes = project.evidence.notes if project.evidence else []
    return [*(Problem("doubtful analysis", note) for note in notes), *found]


def _update_findings(project: "Project", corpus: Corpus, scored: Step, progress: Progress) -> None:
    heard, lexicon = hearing_step.update(project, corpus, scored, progress.part("", 0.0, 0.1)), keep_edition(project)
    key, former = _findings_key(project, heard, lexicon), project.cache.load(_FINDINGS, None)
    found = former if former and former.key == key else None
    table = ScoreTable.load(found) if found else ScoreTable.empty(len(corpus.words))
    second_pass = _second_pass(project, corpus, scored, heard, table)
    if former and not found and (former.meta.get("version"), former.meta.get("lexicon")) == (_VERSION, lexicon):
        # Only the speech has changed, so a word whose own instances have not is not searched again.
        second_pass.proposer.recalled = {
            f.mark: f.best_proposal for f in ScoreTable.load(former).findings if f.best_proposal
        }
    revised = second_pass.table(progress.part("Searching for better pronunciations", 0.1, 1.0))
    if revised is not table or not found:
        with project.cache.build(_FINDINGS, key) as into:
            into.meta = {"version": _VERSION, "lexicon": lexicon}
            revised.save(into)


def _second_pass(project: "Project", corpus: Corpus, scored: Step, heard: Step, table: ScoreTable) -> SecondPass:
    placed = hearing_step.hearing_of(heard, corpus, scored)
    return SecondPass(project, placed, scored.meta["label_sounds"], heard.arrays["aside"], table)


def _corpus_step(project: "Project") -> Step | None:
    return project.cache.load(corpus_step.STEP, None) if project.settings.alignments or project.settings.audio else None


def _can_score(project: "Project", corpus: Corpus) -> bool:
    return bool(project.settings.posteriors or any(recording.audio for recording in corpus.recordings))


def _findings_key(project: "Project", heard: Step, lexicon: str) -> str:
    return project.cache.key(_VERSION, heard.key, lexicon)
