"""The corpus from the user's own alignments."""

from lexituner.analysis.given_alignments import read_given_alignments, sources_of_alignments
from lexituner.analysis.other_readings import better_reading
from lexituner.analysis.step import registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.stored_corpus import product_of
from lexituner.corpus.relabelling import relabelled, relabellings
from lexituner.pipeline.step import Job, Product


@registered
class ReadAlignments(CorpusStep):
    """Compounds and twins are told apart by the lexicon as it is when they are read. Editing it changes no label."""

    method = "read"
    version = 3
    stage = "Reading alignments"
    cost = 3

    def applies(self) -> bool:
        return self.inputs.settings.alignments is not None and not self.inputs.settings.aligns

    def sources(self) -> object:
        settings = self.inputs.settings
        return sources_of_alignments(settings, self.fingerprint), settings.lexicon.name, settings.lexicon_reading

    def compute(self, job: Job) -> Product:
        settings, lexicon = self.inputs.settings, self.inputs.file.lexicon
        corpus, problems = read_given_alignments(settings, job.progress)
        corpus = relabelled(corpus, relabellings(corpus, lexicon, self.inputs.phone_set))
        notes = better_reading(self.inputs, corpus)
        return product_of(corpus, problems, settings, notes=notes)
