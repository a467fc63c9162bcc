"""The user's language model, in a form that opens at once."""

from lexituner.analysis.step import AnalysisStep, registered
from lexituner.formats.arpa import Ngrams, read_ngrams
from lexituner.pipeline.step import Job, Product


@registered
class LanguageModelStep(AnalysisStep[Ngrams]):
    name = "language-model"
    version = 1
    on_demand = True

    def applies(self) -> bool:
        """A file that has moved is among the project's warnings, and does not stop the work."""
        path = self.inputs.settings.language_model
        return path is not None and path.exists()

    def sources(self) -> object:
        assert self.inputs.settings.language_model
        return self.digests([self.inputs.settings.language_model])

    def compute(self, job: Job) -> Product:
        assert self.inputs.settings.language_model
        ngrams = read_ngrams(self.inputs.settings.language_model)
        return Product({"keys": ngrams.keys, "values": ngrams.values}, ngrams.words)

    def load(self, product: Product) -> Ngrams:
        return Ngrams(product.meta, **product.arrays)
