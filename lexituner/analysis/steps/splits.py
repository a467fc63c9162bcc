"""The phones that are two sounds."""

from dataclasses import astuple

import numpy as np

from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.features import FeaturesStep
from lexituner.analysis.steps.phone_scores import PhoneScoresStep
from lexituner.analysis.steps.trials import TrialsStep
from lexituner.lexicon.speech_rules import VOWEL, classes_of
from lexituner.pipeline.step import Job, Product
from lexituner.proposals.patterns.rules import Rewrite
from lexituner.proposals.patterns.splits import Split, find_splits


@registered
class SplitsStep(AnalysisStep[list[Split]]):
    name = "splits"
    version = 2
    needs = (PhoneScoresStep, TrialsStep, FeaturesStep)
    stage = "Looking for phones that are two sounds"
    cost = 2

    def applies(self) -> bool:
        return self.has(TrialsStep)

    def compute(self, job: Job) -> Product:
        """The user's own posteriors stand in for the spectra."""
        scored, vowels = self.need(PhoneScoresStep).scored, classes_of(tuple(self.inputs.phone_set.sounds))[VOWEL]
        frames = self.need(FeaturesStep).frames if self.has(FeaturesStep) else scored.posteriors.levels
        flags = np.array([sound in vowels for sound in scored.posteriors.sounds])
        found = find_splits(scored, self.need(TrialsStep).trials, frames, flags)
        return Product(
            meta=[[astuple(rule), sites.tolist(), heard.tolist(), *rest] for rule, sites, heard, *rest in found]
        )

    def load(self, product: Product) -> list[Split]:
        return [
            Split(Rewrite(tuple(old), tuple(new), *context), np.array(sites), np.array(heard), *rest)
            for (old, new, *context), sites, heard, *rest in product.meta
        ]
