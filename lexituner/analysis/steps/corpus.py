"""The corpus of aligned words and phones, whichever way it is made."""

from abc import ABC
from typing import NamedTuple

from lexituner.analysis.step import AnalysisStep
from lexituner.analysis.stored_corpus import corpus_of, problems_of
from lexituner.corpus.corpus import Corpus
from lexituner.errors import Problem
from lexituner.pipeline.step import Product


class AlignedSpeech(NamedTuple):
    """`problems` names what was skipped. `notes` are warnings about the alignments as a whole.

    `unmatched` names each recording that its text did not fit, and the one whose text does, or "".
    """

    corpus: Corpus
    problems: list[Problem]
    notes: list[str]
    unmatched: list[list[str]]


class CorpusStep(AnalysisStep[AlignedSpeech], ABC):
    name = "corpus"

    def load(self, product: Product) -> AlignedSpeech:
        settings = self.inputs.settings
        more = (product.meta.get(name, []) for name in ("notes", "unmatched"))
        return AlignedSpeech(corpus_of(product, settings), problems_of(product, settings), *more)
