"""The state of the lexicon's file on which the G2P model and the searches rest.

A few changed entries teach the model nothing new, and the second pass follows them word by word. So a saved edit
leaves the analysis standing, until such changes add up.
"""

import zlib

import numpy as np

from lexituner.analysis.step import AnalysisStep, registered
from lexituner.arrays import IntArray
from lexituner.pipeline.step import Job, Product

_DRIFT = 0.02
"""The share of the entries that may be new or gone before all is learnt afresh."""


@registered
class BaselineStep(AnalysisStep[IntArray]):
    """Its value is a checksum of each entry."""

    name = "baseline"
    version = 1
    on_demand = True

    def sources(self) -> object:
        return self.inputs.file.digest

    def still_holds(self, former: Product) -> bool:
        if former.meta != self.inputs.phone_set.symbols:
            return False
        then, now = former.arrays["entries"], self._checksums()
        return max(len(then), len(now)) - len(np.intersect1d(then, now, assume_unique=True)) <= _DRIFT * len(now)

    def compute(self, job: Job) -> Product:
        return Product({"entries": self._checksums()}, self.inputs.phone_set.symbols)

    def load(self, product: Product) -> IntArray:
        return product.arrays["entries"]

    def _checksums(self) -> IntArray:
        lines = (" ".join((entry.word, *entry.phones)).encode(errors="replace") for entry in self.inputs.file.lexicon)
        return np.unique(np.fromiter(map(zlib.crc32, lines), np.uint32))
