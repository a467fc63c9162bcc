"""The user's own posteriors, pooled into the lexicon's sounds."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from lexituner.analysis.step import registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.steps.posteriors import PosteriorsStep
from lexituner.arrays import FloatArray
from lexituner.corpus.alignment import SILENCES, UNKNOWN_SPEECH
from lexituner.corpus.posteriors import SILENCE, Posteriors, quantise
from lexituner.corpus.segments import NO_SOUND
from lexituner.corpus.sounds import numbers_of, sounds_of_labels
from lexituner.errors import LexiTunerError, Problem
from lexituner.pipeline.step import Job, Product

if TYPE_CHECKING:
    from lexituner.formats.posteriors import PosteriorSource

_PRIOR_DRIFT = 0.05
"""Nats by which a log prior may move before the priors are replaced."""


@registered
class ReadPosteriors(PosteriorsStep):
    method = "read"
    version = 2
    needs = (CorpusStep,)
    stage = "Reading posteriors"
    cost = 3

    def applies(self) -> bool:
        return self.inputs.settings.posteriors is not None and self.has(CorpusStep)

    def sources(self) -> object:
        return self.label_sounds(), self.fingerprint(self._source.files)

    def compute(self, job: Job) -> Product:
        """Columns that differ only in stress or tone are summed, and so are those for silence and noise."""
        source, recordings = self._source, self.need(CorpusStep).corpus.recordings
        frame_shift, names = source.frame_shift(recordings), self._column_sounds()
        sounds = [SILENCE, *sorted(set(names) - {SILENCE})]
        self._check_columns(sounds)
        pooling = np.eye(len(sounds), dtype=np.float32)[numbers_of(names, sounds)]
        offsets = np.cumsum([0, *(int(np.ceil(recording.duration / frame_shift)) for recording in recordings)])
        levels = job.allocate("levels", (offsets[-1], len(sounds)), np.uint8)
        ends, totals, problems = offsets[:-1].copy(), np.full(len(sounds), 1e-3), []
        for row, recording in enumerate(job.progress.each(recordings)):
            try:
                log_posteriors = source.read(recording)
            except LexiTunerError as error:
                problems.append(error.as_problem())
                continue
            if log_posteriors is None:
                cause = f"{recording.name} has no posteriors, and is not scored."
                problems.append(Problem("no posteriors", cause, "", self.inputs.settings.posteriors))
                continue
            probabilities = np.exp(log_posteriors[: offsets[row + 1] - offsets[row]]) @ pooling
            if SILENCE not in names:
                probabilities[:, 0] = 1 / len(sounds)  # an indifferent silence lets a word's edges settle by themselves
            ends[row] += len(probabilities)
            levels[offsets[row] : ends[row]] = quantise(np.log(np.maximum(probabilities, np.float32(1e-30))))
            totals += probabilities.sum(axis=0)
        posteriors = Posteriors(frame_shift, offsets, ends, sounds, 1, levels, _log_priors(totals, sounds, job.former))
        return self.product(posteriors, [*source.problems, *problems])

    @cached_property
    def _source(self) -> "PosteriorSource":
        from lexituner.formats.posteriors import open_posteriors

        settings = self.inputs.settings
        assert settings.posteriors
        return open_posteriors(settings.posteriors, columns=settings.posterior_columns)

    def _column_sounds(self) -> list[str]:
        labels = self._source.phones
        sounds = zip(labels, sounds_of_labels(labels, self.inputs.phone_set), strict=True)
        return [SILENCE if label in SILENCES | UNKNOWN_SPEECH else sound for label, sound in sounds]

    def _check_columns(self, sounds: list[str]) -> None:
        aligned, phones = self.label_sounds(), self.need(CorpusStep).corpus.phones
        lacking = np.mean(numbers_of(aligned, sounds)[phones["label"]] == NO_SOUND)
        if self._source.is_ctc and lacking > 0.2:
            cause = f"This CTC model has no column for {lacking:.0%} of the aligned phones. It may give letters."
            remedy = "Use a model that gives the lexicon's phones, or leave the posteriors out to have them estimated."
            raise LexiTunerError(cause, remedy, self.inputs.settings.posteriors)
        if lacking > 0.5:
            theirs, ours = " ".join(sounds[1:9]), " ".join(aligned[:8])
            cause = f"The posteriors' columns ({theirs} …) are not the aligned phones ({ours} …)."
            remedy = "Give the list that names the columns by the lexicon's phones."
            raise LexiTunerError(cause, remedy, self.inputs.settings.posteriors)


def _log_priors(totals: FloatArray, sounds: list[str], former: Product | None) -> FloatArray:
    """(sounds,) from each sound's total posterior mass.

    Every search depends on the priors, so the former ones stand until new recordings have made a difference to them.
    """
    log_priors = np.log(np.maximum(totals / totals.sum(), 1e-4)).astype(np.float32)
    if former and former.meta["sounds"] == sounds:
        kept = former.arrays["log_priors"]
        return np.array(kept) if np.abs(kept - log_priors).max() < _PRIOR_DRIFT else log_priors
    return log_priors
