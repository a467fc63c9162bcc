"""The words that are said in the corpus, which the G2P model must learn even if the lexicon is too large for it."""

from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.g2p.model import MOST_WORDS
from lexituner.pipeline.step import Job, Product


@registered
class SpokenWordsStep(AnalysisStep[list[str]]):
    """Its value is the corpus's word labels, sorted."""

    name = "spoken-words"
    version = 1
    needs = (CorpusStep,)
    on_demand = True

    def applies(self) -> bool:
        return len(self.inputs.file.lexicon) > MOST_WORDS and self.has(CorpusStep)

    def still_holds(self, former: Product) -> bool:
        return former.meta == self._labels()

    def compute(self, job: Job) -> Product:
        return Product(meta=self._labels())

    def load(self, product: Product) -> list[str]:
        return product.meta

    def _labels(self) -> list[str]:
        return sorted(self.need(CorpusStep).corpus.word_labels)
