"""The aligner's acoustic model, trained on the speech that it is to align."""

import zlib

import numpy as np

from lexituner.alignment.model import AlignerModel
from lexituner.alignment.training import train
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.aligning.frames import FramesStep
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.analysis.steps.aligning.utterances import Utterances
from lexituner.analysis.steps.aligning.wording import WordingStep
from lexituner.arrays import IntArray
from lexituner.pipeline.step import Job, Product
from lexituner.store.digests import digest_of

_LEAST_SHARED = 2 / 3
"""Training starts from the last model only if that had this share of the words, with the same audio and phones."""
_MOST_CORRECTED = 0.1
"""The model stands while no more than this share of the running words are other ones, in the same audio."""


@registered
class AlignerStep(AnalysisStep[list[AlignerModel]]):
    """Its value holds the model, or nothing where PocketSphinx aligns with a model of its own."""

    name = "aligner"
    version = 1
    needs = (TranscriptsStep, WordingStep, FramesStep)
    stage = "Training the aligner"
    cost = 110
    interim = True

    def applies(self) -> bool:
        return self.has(TranscriptsStep)

    def still_holds(self, former: Product) -> bool:
        utterances = self._utterances()
        if former.meta["conditions"] != self._conditions(utterances):
            return False
        return not former.arrays or bool(
            np.isin(_checksums(utterances), former.arrays["learnt"], invert=True).mean() <= _MOST_CORRECTED
        )

    def compute(self, job: Job) -> Product:
        utterances = self._utterances()
        conditions = {"conditions": self._conditions(utterances)}
        if utterances.aligner != "trained":
            return Product(meta=conditions)
        learnt, earlier, checkpoint = _checksums(utterances), None, None
        if job.unfinished and np.array_equal(job.unfinished.arrays["learnt"], learnt):
            checkpoint = _model_of(job.unfinished)
        elif (
            job.former
            and job.former.arrays
            and np.isin(learnt, job.former.arrays["learnt"]).sum() > _LEAST_SHARED * len(learnt)
        ):
            earlier = _model_of(job.former)
        speech = utterances.speech(job.progress.part("", 0.0, 0.03))
        for model in train(speech, job.progress.part("", 0.03), earlier=earlier, checkpoint=checkpoint):
            arrays, meta = model.to_arrays()
            job.checkpoint(product := Product({**arrays, "learnt": learnt}, meta | conditions))
        return product

    def load(self, product: Product) -> list[AlignerModel]:
        return [_model_of(product)] if product.arrays else []

    def _utterances(self) -> Utterances:
        transcripts = self.need(TranscriptsStep).transcripts
        return Utterances.of(self.inputs, transcripts, self.need(WordingStep), self.need(FramesStep))

    def _conditions(self, utterances: Utterances) -> str:
        inputs = self.inputs
        return digest_of(
            utterances.aligner, inputs.realigned, inputs.phone_set.sounds, utterances.features.fingerprints
        )


def _model_of(product: Product) -> AlignerModel:
    return AlignerModel.from_arrays(product.arrays, product.meta)


def _checksums(utterances: Utterances) -> IntArray:
    """One for each running word: of its recording's audio, its spelling and its pronunciations."""
    audio = utterances.features.fingerprints
    pairs = zip(utterances.places, utterances.spoken, strict=True)
    lines = (ascii((audio[place.row], word)).encode() for place, utterance in pairs for word in utterance.words)
    return np.fromiter(map(zlib.crc32, lines), np.uint32)
