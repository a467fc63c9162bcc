"""The grapheme-to-phoneme model, which is learnt from the lexicon's file, and from the edits when realigning."""

from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.baseline import BaselineStep
from lexituner.analysis.steps.spoken_words import SpokenWordsStep
from lexituner.g2p.model import G2PModel
from lexituner.lexicon.entries import fold
from lexituner.pipeline.step import Job, Product


@registered
class G2PStep(AnalysisStep[G2PModel]):
    name = "g2p"
    version = 3
    needs = (BaselineStep, SpokenWordsStep)
    on_demand = True

    def sources(self) -> object:
        return self.inputs.realigned

    def compute(self, job: Job) -> Product:
        lexicon = (self.inputs.edits if self.inputs.realigned else self.inputs.file).lexicon
        labels = self.need(SpokenWordsStep) if self.has(SpokenWordsStep) else []
        spoken = dict.fromkeys(lexicon.find(label) or fold(label) for label in labels)
        arrays, meta = G2PModel.train(lexicon, self.inputs.phone_set, spoken)
        return Product(arrays, meta | {"regularity": G2PModel(self.inputs.phone_set, arrays, meta).regularity(lexicon)})

    def load(self, product: Product) -> G2PModel:
        return G2PModel(self.inputs.phone_set, dict(product.arrays), product.meta)
