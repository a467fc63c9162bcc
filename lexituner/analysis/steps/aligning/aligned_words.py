"""Transcripts from the words of the user's alignments, so that these can be aligned again."""

from lexituner.analysis.given_alignments import read_given_alignments, sources_of_alignments
from lexituner.analysis.step import registered
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.corpus.transcript import Transcript
from lexituner.pipeline.step import Job, Product


@registered
class AlignedWords(TranscriptsStep):
    method = "aligned"
    version = 2

    def applies(self) -> bool:
        settings = self.inputs.settings
        return settings.aligns and settings.transcripts is None and settings.alignments is not None

    def sources(self) -> object:
        return sources_of_alignments(self.inputs.settings, self.fingerprint)

    def compute(self, job: Job) -> Product:
        corpus, problems = read_given_alignments(self.inputs.settings, job.progress)
        heard = (row for row, recording in enumerate(corpus.recordings) if recording.audio)
        return self.product([Transcript.of(corpus.alignment(row)) for row in heard], problems)
