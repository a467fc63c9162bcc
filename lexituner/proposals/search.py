"""Finding the pronunciations that best explain a word's instances and its spelling."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from lexituner.acoustics.phone_loop import decode
from lexituner.acoustics.viterbi import path_scores
from lexituner.acoustics.windows import IMPOSSIBLE
from lexituner.arrays import FloatArray, IntArray, Strings, spread
from lexituner.corpus.sounds import SoundNumbers, numbers_of
from lexituner.g2p.model import G2PModel
from lexituner.lexicon.entries import Phones
from lexituner.proposals.candidates import SOURCES, ProposalSource, SearchContext, Sounds
from lexituner.scoring.ranking import BestProposal, judge
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.support import InstanceWeights, softened

_MOST_INSTANCES = 50
_ROUNDS = 6
_BEAM = 3.0
"""A candidate is edited further only if its log odds are within this of the best."""
_MOST_GAIN = 2000
_SPELLING_WEIGHT = 0.9
_IRREGULAR = 10.0
"""Beyond this, a shortfall from the regular reading counts less: irregular words are commoner than the model thinks."""
_PHONE_COST = 0.15
_FURTHER_EDIT = 1.0
"""Even a wrong entry is mostly right, so a candidate pays this much for each edit to it after the first."""


@dataclass(frozen=True, slots=True)
class Proposal:
    """`gain` is the mean path score per instance over the best of the word's present pronunciations, which it beats
    in `wins` of the `instances` tested. Instances too short to hold it count as lost, but not towards the gain.
    `probability` is its share among the proposals and the present ones.
    `replaces` is the pronunciation whose place it should take, or None if it should be added."""

    word: str
    phones: Phones
    replaces: Phones | None
    gain: float
    wins: int
    instances: int
    source: str
    probability: float


class _Scores(NamedTuple):
    gains: FloatArray
    support: FloatArray
    spelling: FloatArray


class Proposer:
    """What all searches of one project share. `recalled` holds results of an earlier analysis, by `fingerprint`."""

    def __init__(self, scored: ScoredAlignment, numbers: SoundNumbers, g2p: G2PModel) -> None:
        self.scored, self.numbers, self.g2p = scored, numbers, g2p
        self.recalled: Mapping[str, BestProposal] = {}
        self.to_g2p = np.maximum(numbers_of(numbers.sounds, g2p.sounds), 0).astype(np.int32)
        self.from_g2p = [0, *numbers.of(g2p.sounds[1:])]
        self.unwritable = frozenset(np.flatnonzero(self.to_g2p == 0).tolist())

    def fingerprint(self, word: str, present: Sequence[Phones], current: Phones, instances: IntArray) -> str:
        """A digest of all that a search depends on, but for the spelling model."""
        scored, instances = self.scored, spread(instances, _MOST_INSTANCES)
        speakers = [scored.corpus.speakers[speaker] for speaker in scored.speakers[instances].tolist()]
        digest = hashlib.sha1(repr((word, present, current, speakers, *SOURCES)).encode(), usedforsecurity=False)
        digest.update(scored.posteriors.log_priors.data)
        for first, start, end, last, left, right in scored.edges[instances].tolist():
            digest.update(b"%d %d %d %d" % (start - first, last - end, left, right))
            digest.update(scored.posteriors.levels[first:last].data)
        return digest.hexdigest()[:16]

    def spelling_scores(self, word: str, strings: Strings) -> FloatArray:
        prior = self.g2p.log_probabilities(word, Strings(self.to_g2p[strings.items], strings.bounds))
        return _SPELLING_WEIGHT * prior - _PHONE_COST * (strings.bounds[1:] - strings.bounds[:-1])


class Search:
    """The candidates for one pronunciation, `current`, of a word with the pronunciations `present`.

    For a word that the lexicon lacks there are none, and gains are over leaving the word out.
    """

    def __init__(
        self, proposer: Proposer, word: str, present: Sequence[Phones], current: Phones | None, instances: IntArray
    ) -> None:
        self._proposer, self._word, self._entries, self._current = proposer, word, present, current
        self._like = current or next(iter(present), ())
        scored = proposer.scored
        guesses = proposer.g2p.guesses(word)
        self._guesses = [tuple(map(proposer.from_g2p.__getitem__, guess)) for guess in guesses]
        instances = spread(instances, _MOST_INSTANCES)
        if not present and guesses:
            # Where the aligner has left a word without an entry no room, every short string would beat the right one.
            room = path_scores(scored.cutter.cut(instances), Strings.of([self._guesses[0], ()]))
            if (roomy := room[0] > room[1]).any():
                instances = instances[roomy]
        self._windows = scored.cutter.cut(instances)
        self._speakers = scored.speakers[instances]
        self._per_10_ms = np.float32(scored.posteriors.frame_shift / 0.01)
        self._sources: dict[Sounds, dict[str, None]] = {}
        self._present = [proposer.numbers.of(phones) for phones in present]
        decoded, unconstrained = decode(self._windows)
        self._decodings = decoded.unpacked()
        entries = Strings.of(self._present or [()])
        best = path_scores(self._windows, entries).max(axis=0)
        # An instance too short for the present pronunciations favours any that fits, but only by so much.
        self._baseline = np.where(best < IMPOSSIBLE / 2, unconstrained - np.float32(20), best)
        self._weights = InstanceWeights.of(self._speakers, self._gains(unconstrained))
        priors = proposer.spelling_scores(word, Strings.of([*self._present, *self._guesses[:3]] or [()]))
        self._best_prior = priors.max()
        self._present_shortfall = softened(self._best_prior - priors[: len(present) or None].max(), _IRREGULAR)
        self._strings: list[Sounds] = []
        self._scores = _Scores(np.zeros((0, len(instances)), np.float32), np.zeros(0), np.zeros(0))

    def run(self) -> "Search":
        """Start from the spelling, the phone loop and the current pronunciation, then edit whichever is best so far."""
        numbers, sources = self._proposer.numbers, list(SOURCES.values())
        context = SearchContext(
            self._word, self._entries, numbers, self._windows, self._guesses, self._decodings, self._support
        )
        seeds = [seed for source in sources if source.seeds for seed in self._admit(source.seeds(context), source.name)]
        seeds.sort()
        self._add(seeds, path_scores(self._windows, Strings.of(seeds)))
        expanded: set[Sounds] = set()
        if self._current:
            self._expand(context, sources, numbers.of(self._current))
        for _ in range(_ROUNDS):
            odds = self._scores.support + self._scores.spelling
            near = np.flatnonzero(odds >= max(odds.max(initial=-np.inf), 0 if self._present else -np.inf) - _BEAM)
            waiting = [self._strings[i] for i in near[np.argsort(-odds[near])] if self._strings[i] not in expanded]
            if not waiting:
                break
            expanded.add(waiting[0])
            self._expand(context, sources, waiting[0])
        return self

    def best_proposal(self) -> BestProposal | None:
        if not self._strings:
            return None
        best = int(self._odds().argmax())
        gains, support, spelling = (scores[best] for scores in self._scores)
        verdict, speaker = judge(gains, self._speakers)
        name, wins = self._proposer.scored.corpus.speakers[speaker], int((gains > 0).sum())
        return BestProposal(
            self._written(best), float(support), float(spelling), self._weights.size, wins, len(gains), verdict, name
        )

    def proposals(self, limit: int | None) -> list[Proposal]:
        odds = self._odds()
        best = np.argsort(-odds, kind="stable")[:limit].tolist()
        sources = [" + ".join(self._sources[self._strings[row]]) for row in best]
        return [
            self._proposal(row, self._written(row), source, odds) for row, source in zip(best, sources, strict=True)
        ]

    def evaluate(self, phones: Phones) -> Proposal:
        """A pronunciation from elsewhere, scored as the search's own are."""
        sounds = self._proposer.numbers.of(phones)
        if sounds not in self._strings:
            self._add([sounds], path_scores(self._windows, Strings.of([sounds])))
        return self._proposal(self._strings.index(sounds), phones, "typed", self._odds())

    def _odds(self) -> FloatArray:
        """Log odds of each candidate against the present pronunciations."""
        current = self._proposer.numbers.of(self._current or ())
        edits = np.array([Levenshtein.distance(current, string) if current else 0 for string in self._strings])
        return self._scores.support + self._scores.spelling - _FURTHER_EDIT * np.maximum(edits - 1, 0)

    def _proposal(self, row: int, phones: Phones, source: str, odds: FloatArray) -> Proposal:
        gains = self._scores.gains[row]
        probability = np.exp(odds[row] - np.logaddexp.reduce(odds, initial=0 if self._present else -np.inf))
        aligned = gains[gains > -_MOST_GAIN]
        gain = float(aligned.mean()) if len(aligned) else float("nan")
        better = odds[row] > 0 or gain > 0
        replaces = self._current if better and judge(gains, self._speakers)[0] == "replace" else None
        wins = int((gains > 1e-3).sum())
        return Proposal(self._word, phones, replaces, gain, wins, len(gains), source, float(probability))

    def _written(self, row: int) -> Phones:
        return self._proposer.g2p.styled(self._word, self._proposer.numbers.named(self._strings[row]), self._like)

    def _expand(self, context: SearchContext, sources: Sequence[ProposalSource], sounds: Sounds) -> None:
        """Add the neighbours that the sources find for a string."""
        for source in sources:
            if source.neighbours:
                strings, scores = source.neighbours(context, sounds)
                rows = {string: row for row, string in enumerate(strings)}
                new = self._admit(rows, source.name)
                self._add(new, scores[[rows[string] for string in new]])

    def _admit(self, strings: Iterable[Sounds], source: str) -> list[Sounds]:
        """Note where the strings came from, and return those that are new and can be written in this lexicon."""
        new = []
        for string in strings:
            if string in self._sources:
                self._sources[string][source] = None
            elif string and string not in self._present and self._proposer.unwritable.isdisjoint(string):
                self._sources[string] = {source: None}
                new.append(string)
        return new

    def _add(self, strings: list[Sounds], scores: FloatArray) -> None:
        gains = self._gains(scores)
        priors = self._proposer.spelling_scores(self._word, Strings.of(strings))
        spelling = self._present_shortfall - softened(self._best_prior - priors, _IRREGULAR)
        more = gains, self._weights.support(gains), spelling
        self._strings += strings
        self._scores = _Scores(*(np.concatenate(pair) for pair in zip(self._scores, more, strict=True)))

    def _support(self, scores: FloatArray) -> FloatArray:
        return self._weights.support(self._gains(scores))

    def _gains(self, scores: FloatArray) -> FloatArray:
        return ((scores - self._baseline) * self._per_10_ms).clip(np.float32(-_MOST_GAIN), np.float32(_MOST_GAIN))
