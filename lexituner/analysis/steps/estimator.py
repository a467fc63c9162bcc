"""The networks that estimate posteriors, trained on the corpus's own features and alignments."""

import zlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexituner.acoustics import estimator
from lexituner.acoustics.estimator import Estimator
from lexituner.acoustics.features import front_end
from lexituner.acoustics.perceptron import Perceptron
from lexituner.analysis.inputs import Inputs
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.steps.features import Features, FeaturesStep
from lexituner.corpus.corpus import Corpus
from lexituner.corpus.posteriors import SILENCE
from lexituner.corpus.segments import Segments
from lexituner.corpus.sounds import numbers_of, sounds_of_labels
from lexituner.errors import LexiTunerError
from lexituner.pipeline.step import Job, Product
from lexituner.store.digests import digest_of

_RETRAIN = 0.2
"""The share of the recordings that may be new or changed before the estimator is trained afresh."""


@dataclass(frozen=True, eq=False)
class LabelledFrames:
    """The features with their aligned sounds, of which the first is silence."""

    sounds: list[str]
    features: Features
    inputs: estimator.Inputs

    @classmethod
    def of(cls, corpus: Corpus, features: Features, given: Inputs) -> "LabelledFrames":
        names = sounds_of_labels(corpus.phone_labels, given.phone_set)
        sounds = [SILENCE, *sorted(set(names))]
        segments = Segments.of(corpus, features.timeline, numbers_of(names, sounds))
        if not (segments.ends > segments.starts).any():
            cause = f"No audio could be read for the alignments. {next(iter(features.problems), '')}"
            raise LexiTunerError(cause, "Recordings and alignments are paired by name.", given.settings.audio)
        context = front_end(given.settings.features).context
        return cls(sounds, features, estimator.Inputs.of(segments, features.frames, context))

    @cached_property
    def fingerprints(self) -> list[str]:
        """For each recording, a digest of its audio and of all in its alignment that its posteriors depend on."""
        return [digest_of(audio, self._alignment(row)) for row, audio in enumerate(self.features.fingerprints)]

    def _alignment(self, row: int) -> list[object]:
        segments = self.inputs.segments
        corpus = segments.corpus
        instances = corpus.instances_in(row)
        words = corpus.words[instances.start : instances.stop]
        phones = slice(words["first"].min(initial=len(corpus.phones)), (words["first"] + words["count"]).max(initial=0))
        timing = np.array([segments.sounds[phones], segments.ends[phones] - segments.timeline.offsets[row]], "<i8")
        spellings = [corpus.word_labels[label] for label in words["label"].tolist()]
        return [corpus.speaker_names[row], spellings, zlib.crc32(timing.tobytes())]


@registered
class EstimatorStep(AnalysisStep[Estimator]):
    name = "estimator"
    version = 7
    needs = (CorpusStep, FeaturesStep)
    stage = "Learning the speakers' sounds"
    cost = 49
    interim = True

    def applies(self) -> bool:
        return self.has(FeaturesStep)

    def sources(self) -> object:
        """Of the lexicon only the names of the aligned sounds count, so that editing it costs no training."""
        return sounds_of_labels(self.need(CorpusStep).corpus.phone_labels, self.inputs.phone_set)

    def still_holds(self, former: Product) -> bool:
        labelled = self._labelled
        then, now = set(former.meta["fingerprints"]), set(labelled.fingerprints)
        is_alike = (former.meta["width"], former.meta["sounds"]) == (labelled.inputs.width, labelled.sounds)
        return is_alike and max(len(now - then), len(then - now)) <= _RETRAIN * len(now)

    def compute(self, job: Job) -> Product:
        labelled, pretrained = self._labelled, self.inputs.settings.features == "neural"
        trained = Estimator.train(labelled.inputs, len(labelled.sounds), job.progress, pretrained=pretrained)
        parameters = np.array([network.parameters for network in trained.networks])
        meta = {"width": labelled.inputs.width, "sounds": labelled.sounds, "sizes": trained.networks[0].sizes}
        arrays = {"parameters": parameters, "log_priors": trained.log_priors}
        return Product(arrays, meta | {"fingerprints": labelled.fingerprints, "word_folds": trained.word_folds})

    def load(self, product: Product) -> Estimator:
        networks = [Perceptron(product.meta["sizes"], parameters) for parameters in product.arrays["parameters"]]
        return Estimator(networks, product.arrays["log_priors"], product.meta["word_folds"])

    @cached_property
    def _labelled(self) -> LabelledFrames:
        return LabelledFrames.of(self.need(CorpusStep).corpus, self.need(FeaturesStep), self.inputs)
