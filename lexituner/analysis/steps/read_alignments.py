"""The corpus from the user's own alignments."""

from lexituner.analysis.given_alignments import read_given_alignments, sources_of_alignments
from lexituner.analysis.step import registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.stored_corpus import product_of
from lexituner.pipeline.step import Job, Product


@registered
class ReadAlignments(CorpusStep):
    method = "read"
    version = 1
    stage = "Reading alignments"
    cost = 3

    def applies(self) -> bool:
        return self.inputs.settings.alignments is not None and not self.inputs.settings.aligns

    def sources(self) -> object:
        return sources_of_alignments(self.inputs.settings, self.fingerprint)

    def compute(self, job: Job) -> Product:
        return product_of(*read_given_alignments(self.inputs.settings, job.progress), self.inputs.settings)
