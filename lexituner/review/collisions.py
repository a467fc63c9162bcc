"""What a pronunciation would collide with in the lexicon."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np

from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import spread
from lexituner.confusion import alternatives as torre
from lexituner.confusion.finder import Collision, Finder
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.language import Language
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.phrases import find_phrases
from lexituner.confusion.risk import Risk, assess
from lexituner.formats.lexicons import read_lexicon
from lexituner.lexicon.entries import Entry, Phones
from lexituner.processes import map_in_processes
from lexituner.progress import Progress, cores
from lexituner.review.evidence import evidence_of

_MOST_INSTANCES = 500
_BATCH, _EDITS_PER_PROCESS = 250, 3000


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
    """Questions to one snapshot. Making one takes no time, but its first answer may have to load the models."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot

    @property
    def finder(self) -> Finder:
        return self._snapshot.finder

    def preview(self, word: str, phones: str | Sequence[str], *, limit: int = 20) -> list[Collision]:
        """The other words that these phones would be confused with, homophones first."""
        return self.finder.preview(self._snapshot.edits.spelling_of(word), self._parsed(phones), limit)

    def _parsed(self, phones: str | Sequence[str]) -> Phones:
        return self._snapshot.phone_set.parse(phones) if isinstance(phones, str) else tuple(phones)

    def preview_all(self, rows: Sequence[Sequence[str]], *, limit: int = 20) -> list[list[Collision]]:
        """`preview` for rows of word, phones and any that they replace, as if all the others were accepted too."""
        edits, parse = self._snapshot.edits, self._snapshot.phone_set.parse
        parsed = [(edits.spelling_of(word), parse(new), parse(old[0]) if any(old) else ()) for word, new, *old in rows]
        return previews(self.finder, parsed, limit)

    def phrases(self, word: str, phones: str | Sequence[str], limit: int = 20) -> list[Collision]:
        """The phrases that they would be confused with. Raises LexiTunerError without pywrapfst."""
        return find_phrases(self.finder, self._snapshot.edits.spelling_of(word), self._parsed(phones), limit)

    def risk(self, word: str, phones: str | Sequence[str], *, replaces: str | Sequence[str] | None = None) -> Risk:
        old = None if replaces is None else self._parsed(replaces)
        return assess(self.finder, self._snapshot.edits.spelling_of(word), self._parsed(phones), old)

    def risks(self, edits: Sequence[tuple[str, Phones, Phones | None]]) -> list[tuple[float, float]]:
        """`Risk.before` and `Risk.after` for each word, new phones and replaced ones."""
        others = min(cores(), len(edits) // _EDITS_PER_PROCESS) - 1
        if others < 1:
            return _risks(self.finder, edits)
        batches = [edits[start : start + _BATCH] for start in range(0, len(edits), _BATCH)]
        # A fresh finder has none of the caches, which cannot be sent to another process.
        done = map_in_processes(partial(_risks, replace(self.finder)), batches, Progress(), others, also_here=True)
        return list(chain.from_iterable(done))

    def alternatives(
        self, word: str, *, threshold: float = torre.THRESHOLD, margin: float = torre.MARGIN, limit: int = 0
    ) -> list[torre.Alternative]:
        """AutoAltTrans: safe variants of a word of the lexicon, which need no recordings of it."""
        word = self._snapshot.edits.spelling_of(word)
        return torre.alternatives(self.finder, word, threshold=threshold, margin=margin, limit=limit)

    def rival_evidence(self, word: str, phones: Phones, rival: str) -> RivalEvidence | None:
        """How the variant fares on the recordings of another word, or None if there are none."""
        evidence, theirs = evidence_of(self._snapshot), self._snapshot.lexicon.pronunciations(rival)
        if evidence is None or not theirs or not len(heard := evidence.instance_indices(rival)):
            return None
        instances = spread(heard, _MOST_INSTANCES)
        scores = evidence.path_scores(instances, [phones, *theirs])
        with np.errstate(invalid="ignore"):
            leads = np.nan_to_num(scores[0] - scores[1:].max(axis=0), nan=-np.inf)
        own = None
        word = self._snapshot.edits.spelling_of(word)
        if len(mine := spread(evidence.instance_indices(word), _MOST_INSTANCES)):
            scores = evidence.path_scores(mine, [phones, *self._snapshot.lexicon.pronunciations(word)[:1]])
            with np.errstate(invalid="ignore"):
                own = int(mine[np.nan_to_num(scores[0] - scores[-1], nan=-np.inf).argmax()])
        order = instances[np.argsort(-leads, kind="stable")].tolist()
        return RivalEvidence(order, int((leads > 0).sum()), int((leads == 0).sum()), own)


def previews(finder: Finder, rows: Sequence[tuple[str, Phones, Phones]], limit: int) -> list[list[Collision]]:
    """For each word, its new phones, and those that they replace or none."""
    index, edited = finder.index, dict(finder.index.edited)
    for word, new, old in rows:
        present = edited.get(word, index.lexicon.entries(word))
        kept = (entry for entry in present if index.phonemes.encode(entry.phones) != index.phonemes.encode(old))
        edited[word] = (*kept, Entry(word, new))
    together = replace(finder, index=index.with_edits(edited))
    found = (together.preview(word, new, limit, among=finder) for word, new, _ in rows)
    return list(found)


def _risks(finder: Finder, edits: Sequence[tuple[str, Phones, Phones | None]]) -> list[tuple[float, float]]:
    return [(risk.before, risk.after) for risk in (assess(finder, *edit) for edit in edits)]


def lexicon_finder(path: Path) -> Finder:
    """For a lexicon file outside any project, with the model from phonetic features."""
    file = read_lexicon(path)
    lexicon, phonemes = file.lexicon, Phonemes(file.phone_set)
    return Finder(LexiconIndex.of(lexicon, phonemes), feature_model(phonemes.names), Language(lexicon))
