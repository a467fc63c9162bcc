"""The project's confusion model, trained by the recipe that its settings name."""

from lexituner.analysis.inputs import Inputs
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.confusion.observations import ObservationsStep
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.training.recipes import Recipe
from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import Lexicon
from lexituner.pipeline.step import Job, Product


@registered
class ConfusionsStep(AnalysisStep[ConfusionModel]):
    name = "confusions"
    version = 1
    needs = (ObservationsStep,)
    stage = "Learning confusions"
    on_demand = ahead = True

    def applies(self) -> bool:
        return recipe_of(self.inputs).name != "features" and self.has(ObservationsStep)

    def sources(self) -> object:
        recipe = recipe_of(self.inputs)
        return str(recipe), recipe.discriminative and self.inputs.file.digest

    def compute(self, job: Job) -> Product:
        recipe = recipe_of(self.inputs)
        competitors = self.inputs.file.lexicon if recipe.discriminative else Lexicon()
        index = LexiconIndex.of(competitors, Phonemes(self.inputs.phone_set))
        return Product(recipe.train(self.need(ObservationsStep), index, job.progress).to_arrays())

    def load(self, product: Product) -> ConfusionModel:
        return ConfusionModel.from_arrays(dict(product.arrays))


def recipe_of(inputs: Inputs) -> Recipe:
    try:
        return Recipe.parse(inputs.settings.confusion_model)
    except LexiTunerError as error:
        raise LexiTunerError(error.cause, error.remedy, inputs.settings_file) from None
