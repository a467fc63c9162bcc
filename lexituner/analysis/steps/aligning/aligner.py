"""The aligner's acoustic model: trained on the speech that it is to align, or read from a file."""

import zlib
from typing import NamedTuple

import numpy as np

from lexituner.alignment.kept import for_sounds, read_aligner
from lexituner.alignment.learning.training import train
from lexituner.alignment.model import AlignerModel
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.aligning.frames import FramesStep
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.analysis.steps.aligning.utterances import Utterances
from lexituner.analysis.steps.aligning.worded_texts import WordingStep
from lexituner.arrays import IntArray
from lexituner.pipeline.step import Job, Product
from lexituner.store.digests import digest_of

_LEAST_SHARED = 2 / 3
"""Training starts from the last model only if that had this share of the words, with the same audio and phones."""
_MOST_CORRECTED = 0.1
"""The model stands while no more than this share of the running words are other ones, or in other audio."""


class Aligner(NamedTuple):
    """`model` is None where PocketSphinx aligns. `lacking` has the stand-in of each sound that a kept one lacks."""

    model: AlignerModel | None
    lacking: dict[str, str]


@registered
class AlignerStep(AnalysisStep[Aligner]):
    name = "aligner"
    version = 2
    needs = (TranscriptsStep, WordingStep, FramesStep)
    stage = "Training the aligner"
    cost = 110
    interim = True

    def applies(self) -> bool:
        return self.has(TranscriptsStep)

    def sources(self) -> object:
        settings = self.inputs.settings
        return settings.aligner, self.digests([settings.aligner_file] if settings.aligner_file else [])

    def still_holds(self, former: Product) -> bool:
        utterances = self._utterances()
        if former.meta["conditions"] != self._conditions(utterances):
            return False
        return "learnt" not in former.arrays or bool(
            np.isin(_checksums(utterances), former.arrays["learnt"], invert=True).mean() <= _MOST_CORRECTED
        )

    def compute(self, job: Job) -> Product:
        utterances = self._utterances()
        conditions: dict[str, object] = {"conditions": self._conditions(utterances)}
        if utterances.aligner == "pocketsphinx":
            return Product(meta=conditions)
        learnt, earlier, checkpoint = _checksums(utterances), None, None
        if utterances.aligner != "trained" and (path := self.inputs.settings.aligner_file):
            earlier, conditions["lacking"] = for_sounds(read_aligner(path), self.inputs.phone_set.sounds)
            if utterances.aligner == "kept":
                arrays, meta = earlier.to_arrays()
                return Product(arrays, meta | conditions)
        if job.unfinished and np.array_equal(job.unfinished.arrays["learnt"], learnt):
            checkpoint = _model_of(job.unfinished)
        elif (
            earlier is None
            and job.former
            and np.isin(learnt, job.former.arrays.get("learnt", [])).sum() > _LEAST_SHARED * len(learnt)
        ):
            earlier = _model_of(job.former)
        speech = utterances.speech(job.progress.part("", 0.0, 0.03))
        for model in train(speech, job.progress.part("", 0.03), earlier=earlier, checkpoint=checkpoint):
            arrays, meta = model.to_arrays()
            job.checkpoint(product := Product({**arrays, "learnt": learnt}, meta | conditions))
        return product

    def load(self, product: Product) -> Aligner:
        return Aligner(_model_of(product) if product.arrays else None, product.meta.get("lacking", {}))

    def _utterances(self) -> Utterances:
        transcripts = self.need(TranscriptsStep).transcripts
        return Utterances.of(self.inputs, transcripts, self.need(WordingStep), self.need(FramesStep))

    def _conditions(self, utterances: Utterances) -> str:
        inputs = self.inputs
        return digest_of(utterances.aligner, self.sources(), inputs.realigned, inputs.phone_set.sounds)


def _model_of(product: Product) -> AlignerModel:
    return AlignerModel.from_arrays(product.arrays, product.meta)


def _checksums(utterances: Utterances) -> IntArray:
    """One for each running word: of its recording's audio, its spelling and its pronunciations."""
    audio = utterances.features.fingerprints
    pairs = zip(utterances.places, utterances.spoken, strict=True)
    lines = (ascii((audio[place.row], word)).encode() for place, utterance in pairs for word in utterance.words)
    return np.fromiter(map(zlib.crc32, lines), np.uint32)
