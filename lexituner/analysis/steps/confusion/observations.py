"""Pairs of spoken and recognised phones, from which confusions are learnt, whichever way they are got."""

from abc import ABC

import numpy as np

from lexituner.analysis.step import AnalysisStep
from lexituner.arrays import Strings
from lexituner.confusion.observations import Observations
from lexituner.pipeline.step import Product

_ARRAYS = ("spoken", "spoken-bounds", "heard", "heard-bounds", "instances")


class ObservationsStep(AnalysisStep[Observations], ABC):
    name = "observations"
    stage = "Learning confusions"
    on_demand = ahead = True

    def has_transcripts(self) -> bool:
        """A file that has moved is among the project's warnings, and does not stop the work."""
        path = self.inputs.settings.confusion_transcripts
        return path is not None and path.exists()

    def product(self, pairs: Observations) -> Product:
        return Product(dict(zip(_ARRAYS, (*pairs.spoken, *pairs.heard, pairs.instances), strict=True)), pairs.words)

    def load(self, product: Product) -> Observations:
        *strings, instances = (np.array(product.arrays[name]) for name in _ARRAYS)
        return Observations(Strings(*strings[:2]), Strings(*strings[2:]), product.meta, instances)
