"""The corpus of aligned words and phones, whichever way it is made."""

from abc import ABC

from lexituner.analysis.step import AnalysisStep
from lexituner.analysis.stored_corpus import AlignedSpeech, Transcripts, corpus_of, problems_of
from lexituner.pipeline.step import Product


class CorpusStep(AnalysisStep[AlignedSpeech], ABC):
    name = "corpus"

    def load(self, product: Product) -> AlignedSpeech:
        settings = self.inputs.settings
        corpus, meta = corpus_of(product, settings), product.meta
        more = meta.get("notes", []), meta.get("unmatched", []), Transcripts(product, corpus, settings)
        return AlignedSpeech(corpus, problems_of(product, settings), *more, meta.get("texts", {}), meta.get("read", ()))
