"""The corpus's posteriors, whichever way they are made."""

from abc import ABC
from typing import Any, NamedTuple

from lexituner.analysis.step import AnalysisStep
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.stored_corpus import portable, problems_of
from lexituner.corpus.posteriors import Posteriors
from lexituner.corpus.sounds import sounds_of_labels
from lexituner.errors import Problem
from lexituner.pipeline.step import Product


class CorpusPosteriors(NamedTuple):
    """`label_sounds` names the lexicon's sound for each of the corpus's phone labels."""

    posteriors: Posteriors
    label_sounds: list[str]
    problems: list[Problem]


class PosteriorsStep(AnalysisStep[CorpusPosteriors], ABC):
    """A method allocates the array `levels`, and returns `product`."""

    name = "posteriors"

    def label_sounds(self) -> list[str]:
        """All that counts of the lexicon, so that editing it costs no new posteriors."""
        return sounds_of_labels(self.need(CorpusStep).corpus.phone_labels, self.inputs.phone_set)

    def product(self, posteriors: Posteriors, problems: list[Problem], **more: Any) -> Product:
        meta = {
            "frame_shift": posteriors.frame_shift,
            "sounds": posteriors.sounds,
            "states": posteriors.states,
            "label_sounds": self.label_sounds(),
            "problems": [portable(problem, self.inputs.settings) for problem in problems],
        }
        return Product({name: getattr(posteriors, name) for name in ("offsets", "ends", "log_priors")}, meta | more)

    def load(self, product: Product) -> CorpusPosteriors:
        meta, arrays = product.meta, product.arrays
        timeline = meta["frame_shift"], arrays["offsets"], arrays["ends"]
        posteriors = Posteriors(*timeline, meta["sounds"], meta["states"], arrays["levels"], arrays["log_priors"])
        return CorpusPosteriors(posteriors, meta["label_sounds"], problems_of(product, self.inputs.settings))
