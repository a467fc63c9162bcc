"""The second step of the analysis: posteriors for the corpus, the user's own or estimated."""

from typing import TYPE_CHECKING

import numpy as np

from lexituner.analysis.stored_corpus import portable
from lexituner.corpus.alignment import SILENCES, UNKNOWN_SPEECH
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import SILENCE, Posteriors, quantise
from lexituner.corpus.segments import NO_SOUND
from lexituner.corpus.sounds import numbers_of, sounds_of_labels
from lexituner.errors import LexiTunerError, Problem
from lexituner.progress import Progress
from lexituner.store.cache import Step, StepBuilder

if TYPE_CHECKING:
    from lexituner.formats.posteriors import PosteriorSource
    from lexituner.project.project import Project

STEP = "posteriors"
_VERSION = 1
_PRIOR_DRIFT = 0.05


def key(project: "Project", corpus_step: Step, corpus: Corpus) -> str:
    """Of the lexicon, only the names of the aligned sounds count, so that editing it costs no new posteriors."""
    names = sounds_of_labels(corpus.phone_labels, project.phone_set)
    settings, cache = project.settings, project.cache
    files = _source(project).files if settings.posteriors else {r.audio for r in corpus.recordings if r.audio}
    kind = "given" if settings.posteriors else settings.features
    return cache.key(_VERSION, corpus_step.key, names, kind, cache.fingerprint(files))


def update(project: "Project", corpus_step: Step, corpus: Corpus, progress: Progress) -> Step:
    from lexituner.project.estimating_step import estimate

    wanted = key(project, corpus_step, corpus)
    if step := project.cache.load(STEP, wanted):
        return step
    with project.cache.build(STEP, wanted) as into:
        posteriors, problems = (_read if project.settings.posteriors else estimate)(project, corpus, into, progress)
        into.save("offsets", posteriors.offsets)
        into.save("log_priors", posteriors.log_priors)
        into.meta |= {
            "corpus": corpus_step.key,
            "frame_shift": posteriors.frame_shift,
            "sounds": posteriors.sounds,
            "states": posteriors.states,
            "label_sounds": sounds_of_labels(corpus.phone_labels, project.phone_set),
            "problems": [portable(problem, project.settings) for problem in problems],
        }
    return project.cache.require(STEP)


def posteriors_of(step: Step) -> Posteriors:
    meta, arrays = step.meta, step.arrays
    timeline = meta["frame_shift"], arrays["offsets"], arrays["ends"]
    return Posteriors(*timeline, meta["sounds"], meta["states"], arrays["levels"], arrays["log_priors"])


def _source(project: "Project") -> "PosteriorSource":
    from lexituner.formats.posteriors import open_posteriors

    assert project.settings.posteriors
    return open_posteriors(project.settings.posteriors, columns=project.settings.posterior_columns)


def _read(
    project: "Project", corpus: Corpus, into: StepBuilder, progress: Progress
) -> tuple[Posteriors, list[Problem]]:
    """Columns that differ only in stress or tone are summed, and so are those for silence and noise."""
    source, path = _source(project), project.settings.posteriors
    frame_shift = source.frame_shift(corpus.recordings)
    names = sounds_of_labels(source.phones, project.phone_set)
    names = [SILENCE if own in SILENCES | UNKNOWN_SPEECH else n for own, n in zip(source.phones, names, strict=True)]
    sounds = [SILENCE, *sorted(set(names) - {SILENCE})]
    aligned = sounds_of_labels(corpus.phone_labels, project.phone_set)
    if np.mean(numbers_of(aligned, sounds)[corpus.phones["label"]] == NO_SOUND) > 0.5:
        theirs, ours = " ".join(sounds[1:9]), " ".join(aligned[:8])
        cause = f"The posteriors' columns ({theirs} …) are not the aligned phones ({ours} …)."
        raise LexiTunerError(cause, "Give the list that names the columns by the lexicon's phones.", path)
    pooling = np.eye(len(sounds), dtype=np.float32)[numbers_of(names, sounds)]
    offsets = np.cumsum([0, *(int(np.ceil(recording.duration / frame_shift)) for recording in corpus.recordings)])
    levels = into.create("levels", (offsets[-1], len(sounds)), np.uint8)
    ends, totals, problems = offsets[:-1].copy(), np.full(len(sounds), 1e-3), []
    for row, recording in enumerate(progress.part("Reading posteriors").each(corpus.recordings)):
        try:
            if (log_posteriors := source.read(recording)) is None:
                problems.append(
                    Problem("no posteriors", f"{recording.name} has no posteriors, and is not scored.", "", path)
                )
                continue
        except LexiTunerError as error:
            problems.append(error.as_problem())
            continue
        probabilities = np.exp(log_posteriors[: offsets[row + 1] - offsets[row]]) @ pooling
        if SILENCE not in names:
            probabilities[:, 0] = 1 / len(sounds)  # an indifferent silence lets a word's edges settle by themselves
        ends[row] += len(probabilities)
        levels[offsets[row] : ends[row]] = quantise(np.log(np.maximum(probabilities, np.float32(1e-30))))
        totals += probabilities.sum(axis=0)
    into.save("ends", ends)
    log_priors = np.log(np.maximum(totals / totals.sum(), 1e-4)).astype(np.float32)
    former = project.cache.load(STEP, None)
    if former and (former.meta["sounds"], former.meta["states"]) == (sounds, 1):
        # Every search depends on the priors, so they stand until new recordings have made a difference to them.
        kept = former.arrays["log_priors"]
        log_priors = np.array(kept) if np.abs(kept - log_priors).max() < _PRIOR_DRIFT else log_priors
    return Posteriors(frame_shift, offsets, ends, sounds, 1, levels, log_priors), [*source.problems, *problems]
