"""Posteriors for a project that brings none: the estimator's output for every frame."""

import numpy as np

from lexituner.acoustics.states import STATES
from lexituner.analysis.step import registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.steps.estimator import EstimatorStep, LabelledFrames
from lexituner.analysis.steps.features import FeaturesStep
from lexituner.analysis.steps.posteriors import PosteriorsStep
from lexituner.analysis.unchanged_rows import carry_over
from lexituner.corpus.posteriors import Posteriors
from lexituner.pipeline.step import Job, Product

_BLOCK = 1024


@registered
class EstimatePosteriors(PosteriorsStep):
    method = "estimated"
    version = 1
    needs = (CorpusStep, FeaturesStep, EstimatorStep)
    stage = "Estimating posteriors"
    cost = 16

    def applies(self) -> bool:
        return self.has(FeaturesStep)

    def sources(self) -> object:
        return self.label_sounds()

    def compute(self, job: Job) -> Product:
        """While the estimator stands, a recording that is as it was keeps its posteriors."""
        corpus, features, estimator = self.need(CorpusStep).corpus, self.need(FeaturesStep), self.need(EstimatorStep)
        labelled, timeline = LabelledFrames.of(corpus, features, self.inputs), features.timeline
        levels = job.allocate("levels", (timeline.offsets[-1], len(labelled.sounds) * STATES), np.uint8)
        former = job.former if EstimatorStep in job.unchanged else None
        waiting = carry_over(former, "levels", labelled.fingerprints, timeline.offsets, levels)
        ranges = [range(timeline.offsets[row], timeline.ends[row]) for row in waiting]
        blocks = [rows[start : start + _BLOCK] for rows in ranges for start in range(0, len(rows), _BLOCK)]
        folds = estimator.instance_folds(corpus)
        list(job.progress.map(lambda rows: estimator.fill(labelled.inputs, rows, folds, levels), blocks))
        posteriors = Posteriors(
            timeline.frame_shift, timeline.offsets, timeline.ends, labelled.sounds, STATES, levels, estimator.log_priors
        )
        return self.product(posteriors, features.problems, fingerprints=labelled.fingerprints)
