"""What is said in each recording, as text, whichever way it is got."""

from abc import ABC
from typing import NamedTuple

from lexituner.analysis.step import AnalysisStep
from lexituner.analysis.stored_corpus import portable, problems_of, recordings_of
from lexituner.corpus.alignment import Interval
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
        meta = {
            "recordings": [portable(transcript.recording, settings) for transcript in transcripts],
            "utterances": [transcript.utterances for transcript in transcripts],
            "problems": [portable(problem, settings) for problem in problems],
        }
        return Product(meta=meta)

    def load(self, product: Product) -> Transcribed:
        settings = self.inputs.settings
        pairs = zip(recordings_of(product, settings), product.meta["utterances"], strict=True)
        transcripts = [Transcript(recording, [Interval(*each) for each in spoken]) for recording, spoken in pairs]
        return Transcribed(transcripts, problems_of(product, settings))
