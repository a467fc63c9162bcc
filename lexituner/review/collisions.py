"""What a pronunciation would collide with in a project's lexicon as it now stands."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from lexituner.arrays import spread
from lexituner.confusion import alternatives as torre
from lexituner.confusion.finder import Collision, Finder
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.language import Language
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.phrases import find_phrases
from lexituner.confusion.risk import Risk, assess
from lexituner.confusion.trie import Trie
from lexituner.formats.arpa import Ngrams, read_ngrams
from lexituner.formats.lexicons import LexiconFile, read_lexicon
from lexituner.lexicon.entries import Phones
from lexituner.progress import Progress
from lexituner.project import confusion_steps, lexicon_step

if TYPE_CHECKING:
    from lexituner.project.project import Project

_MOST_INSTANCES = 500
_VERSION = 3


@dataclass(frozen=True)
class RivalEvidence:
    """The rival's instances that were tried, those that fit the variant best first.

    The first `won` fit it better than any of the rival's own pronunciations, and `tied` more fit just as well.
    `own` is the instance of the word itself that fits the variant best, to be played beside them.
    """

    instances: list[int]
    won: int
    tied: int
    own: int | None


class Collisions:
    """Everything is loaded on first use, and any thread may ask."""

    def __init__(self, project: "Project") -> None:
        self._project = project
        self._lock = threading.Lock()
        self._finder: Finder | None = None
        self._revision = -1

    def learn(self, progress: Progress | None = None) -> None:
        """Decode the corpus and train the project's confusion model, unless that is done."""
        confusion_steps.learn(self._project, progress or Progress())
        with self._lock:
            self._finder = None

    @property
    def finder(self) -> Finder:
        """The lexicon, the model and the word frequencies at this moment."""
        project = self._project
        with self._lock:
            revision, file, finder = project.revision, project.original, self._finder
            if finder is None or finder.index.lexicon is not file.lexicon:
                finder, self._revision = self._load(file), -1
            if revision != self._revision:
                entries = project.history.entries.copy()
                edited = {word: now for word, now in entries.items() if now != file.lexicon.entries(word)}
                finder = replace(finder, index=finder.index.with_edits(edited))
            self._finder, self._revision = finder, revision
            return finder

    def preview(self, word: str, phones: str | Sequence[str], *, limit: int = 20) -> list[Collision]:
        """The other words that these phones would be confused with, homophones first."""
        parsed = self._project.phone_set.parse(phones) if isinstance(phones, str) else tuple(phones)
        return self.finder.preview(self._project.spelling_of(word), parsed, limit)

    def phrases(self, word: str, phones: Phones, limit: int = 20) -> list[Collision]:
        """The phrases that they would be confused with. Raises LexiTunerError without pywrapfst."""
        return find_phrases(self.finder, self._project.spelling_of(word), phones, limit)

    def risk(self, word: str, phones: Phones, *, replaces: Phones | None = None) -> Risk:
        return assess(self.finder, self._project.spelling_of(word), phones, replaces)

    def alternatives(
        self, word: str, *, threshold: float = torre.THRESHOLD, margin: float = torre.MARGIN, limit: int = 0
    ) -> list[torre.Alternative]:
        """AutoAltTrans: safe variants of a word of the lexicon, which need no recordings of it."""
        word = self._project.spelling_of(word)
        return torre.alternatives(self.finder, word, threshold=threshold, margin=margin, limit=limit)

    def rival_evidence(self, word: str, phones: Phones, rival: str) -> RivalEvidence | None:
        """How the variant fares on the recordings of another word, or None if there are none."""
        evidence, theirs = self._project.evidence, self._project.lexicon.pronunciations(rival)
        if evidence is None or not theirs or not len(heard := evidence.instance_indices(rival)):
            return None
        instances = spread(heard, _MOST_INSTANCES)
        scores = evidence.path_scores(instances, [phones, *theirs])
        with np.errstate(invalid="ignore"):
            leads = np.nan_to_num(scores[0] - scores[1:].max(axis=0), nan=-np.inf)
        own = None
        word = self._project.spelling_of(word)
        if len(mine := spread(evidence.instance_indices(word), _MOST_INSTANCES)):
            scores = evidence.path_scores(mine, [phones, *self._project.lexicon.pronunciations(word)[:1]])
            with np.errstate(invalid="ignore"):
                own = int(mine[np.nan_to_num(scores[0] - scores[-1], nan=-np.inf).argmax()])
        order = instances[np.argsort(-leads, kind="stable")].tolist()
        return RivalEvidence(order, int((leads > 0).sum()), int((leads == 0).sum()), own)

    def _load(self, file: LexiconFile) -> Finder:
        project, lexicon = self._project, file.lexicon
        index = self._index(file, Phonemes(project.phone_set))
        counts = corpus.word_counts() if (corpus := project.corpus) else None
        language = Language(lexicon, ngrams=self._ngrams(), counts=counts)
        return Finder(index, confusion_steps.load_model(project, index.phonemes), language)

    def _index(self, file: LexiconFile, phonemes: Phonemes) -> LexiconIndex:
        lexicon = file.lexicon
        if len(lexicon) < lexicon_step.WORTH_CACHING:
            return LexiconIndex.of(lexicon, phonemes)
        cache = self._project.cache
        key = cache.key(_VERSION, file.digest)
        if step := cache.load("trie", key):
            return LexiconIndex.of(lexicon, phonemes, Trie(**step.arrays))
        index = LexiconIndex.of(lexicon, phonemes)
        lexicon_step.keep(file, cache)
        cache.keep("trie", key, index.trie._asdict())
        return index

    def _ngrams(self) -> Ngrams | None:
        """A file that has moved is among the project's warnings, and does not stop the work."""
        path, cache = self._project.settings.language_model, self._project.cache
        if path is None or not path.exists():
            return None
        key = cache.key(_VERSION, cache.fingerprint([path]))
        if step := cache.load("ngrams", key):
            return Ngrams(step.meta, **step.arrays)
        ngrams = read_ngrams(path)
        cache.keep("ngrams", key, {"keys": ngrams.keys, "values": ngrams.values}, ngrams.words)
        return ngrams


def lexicon_finder(path: Path) -> Finder:
    """For a lexicon file outside any project, with the model from phonetic features."""
    file = read_lexicon(path)
    lexicon, phonemes = file.lexicon, Phonemes(file.phone_set)
    return Finder(LexiconIndex.of(lexicon, phonemes), feature_model(phonemes.names), Language(lexicon))
