"""The trie of a large lexicon's pronunciations, in which collisions are searched."""

from lexituner.analysis import packed_lexicon
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.trie import Trie
from lexituner.pipeline.step import Job, Product


@registered
class TrieStep(AnalysisStep[Trie]):
    name = "trie"
    version = 1
    on_demand = True

    def applies(self) -> bool:
        return len(self.inputs.file.lexicon) >= packed_lexicon.WORTH_CACHING

    def sources(self) -> object:
        return self.inputs.file.digest

    def compute(self, job: Job) -> Product:
        return Product(LexiconIndex.of(self.inputs.file.lexicon, Phonemes(self.inputs.phone_set)).trie._asdict())

    def load(self, product: Product) -> Trie:
        return Trie(**product.arrays)
