"""The spelling model, which is learnt from an edition of the lexicon's file and not from the edits."""

from typing import TYPE_CHECKING

from lexituner.corpus.concordance import Concordance
from lexituner.g2p.model import MOST_WORDS, G2PModel
from lexituner.project.edition import keep_edition

if TYPE_CHECKING:
    from lexituner.project.project import Project

_STEP = "spelling"
_VERSION = 1


def load(project: "Project") -> G2PModel:
    """Trained now, if need be. In a lexicon too large to learn whole, the corpus decides which words are learnt."""
    cache, lexicon = project.cache, project.original.lexicon
    corpus = project.corpus if len(lexicon) > MOST_WORDS else None
    key = cache.key(_VERSION, keep_edition(project), corpus and sorted(corpus.word_labels))
    if step := cache.load(_STEP, key):
        return G2PModel(project.phone_set, step.arrays, step.meta)
    spoken = Concordance(corpus, lexicon).labels if corpus else ()
    arrays, meta = G2PModel.train(lexicon, project.phone_set, spoken)
    cache.keep(_STEP, key, arrays, meta)
    return G2PModel(project.phone_set, arrays, meta)
