"""What is said in each recording, as text, whichever way it is got."""

from abc import ABC
from typing import NamedTuple

from lexituner.analysis.step import AnalysisStep
from lexituner.analysis.stored_corpus import portable, problems_of, stored_transcripts, transcripts_of
from lexituner.corpus.transcript import Transcript
from lexituner.errors import LexiTunerError, Problem
from lexituner.pipeline.step import Product


class Transcribed(NamedTuple):
    transcripts: list[Transcript]
    problems: list[Problem]


class TranscriptsStep(AnalysisStep[Transcribed], ABC):
    name = "transcripts"
    stage = "Reading transcripts"
    cost = 2
    interim = True

    def product(self, transcripts: list[Transcript], problems: list[Problem]) -> Product:
        settings = self.inputs.settings
        if not transcripts:
            cause = f"No recording has a transcript that can be used. {next(iter(problems), '')}".rstrip()
            raise LexiTunerError(cause, "", settings.transcripts or settings.audio)
        meta = stored_transcripts(transcripts, settings) | {"problems": [portable(each, settings) for each in problems]}
        return Product(meta=meta)

    def load(self, product: Product) -> Transcribed:
        settings = self.inputs.settings
        return Transcribed(list(transcripts_of(product.meta, settings)), problems_of(product, settings))
