"""The edits that the confusion model follows. A few teach it nothing new, so it takes them in once they add up."""

from lexituner.analysis.step import AnalysisStep, registered
from lexituner.lexicon.entries import Phones
from lexituner.pipeline.step import Job, Product

_ENOUGH = 10


@registered
class EditedWordsStep(AnalysisStep[dict[str, list[Phones]]]):
    """Its value has the pronunciations of each word that was edited."""

    name = "edited-words"
    version = 1
    on_demand = True

    def sources(self) -> dict[str, list[list[str]]]:
        edits = self.inputs.edits
        return {word: list(map(list, edits.lexicon.pronunciations(word))) for word in sorted(edits.entries)}

    def still_holds(self, former: Product) -> bool:
        then, now = former.meta, self.sources()
        return sum(then.get(word) != now.get(word) for word in then.keys() | now.keys()) < _ENOUGH

    def compute(self, job: Job) -> Product:
        return Product(meta=self.sources())

    def load(self, product: Product) -> dict[str, list[Phones]]:
        return {word: list(map(tuple, known)) for word, known in product.meta.items()}
