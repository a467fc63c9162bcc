"""Where each word of a lexicon is said."""

from collections import defaultdict

import numpy as np

from lexituner.arrays import IntArray
from lexituner.corpus.corpus import Corpus
from lexituner.lexicon.entries import Lexicon, fold


class Concordance:
    """An index from a lexicon's words to their instances in a corpus.

    `spellings` gives the word for each of the corpus's labels: as the lexicon spells it, or folded if the lexicon lacks
    it. `labels` lists the label numbers of each of those words.
    """

    def __init__(self, corpus: Corpus, lexicon: Lexicon) -> None:
        self.corpus, self._lexicon = corpus, lexicon
        self.spellings = [lexicon.find(label) or fold(label) for label in corpus.word_labels]
        labels = defaultdict(list)
        for label, word in enumerate(self.spellings):
            if label not in corpus.markers:
                labels[word].append(label)
        self.labels: dict[str, list[int]] = dict(labels)

    def word_of(self, instance: int) -> str:
        return self.spellings[self.corpus.words["label"][instance]]

    def instances_of(self, word: str) -> IntArray:
        """The word's instance numbers, in ascending order."""
        labels = self.labels.get(word if word in self._lexicon else fold(word), [])
        found = [self.corpus.instances_labelled(label) for label in labels]
        return found[0] if len(found) == 1 else np.sort(np.concatenate([np.zeros(0, np.int64), *found]))

    def missing(self) -> list[tuple[str, int]]:
        """The words that the lexicon lacks, with their numbers of instances, commonest first."""
        counts = [(word, len(self.instances_of(word))) for word in self.labels if word not in self._lexicon]
        return sorted(counts, key=lambda row: (-row[1], row[0]))
