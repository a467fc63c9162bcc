"""The search for the pronunciations that best explain a word's instances and its spelling.

Candidates come from the sources in `proposals.sources`. Each is aligned to the instances, and ranked by its log odds
against the word's present pronunciations: the audio's support plus the G2P model's opinion. All log odds are in nats.
"""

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
"""Gains are clipped to this many nats. The negative bound marks an instance too short for the candidate."""
_SPELLING_WEIGHT = 0.9
_IRREGULAR = 10.0
"""Nats by which a string may fall short of the likeliest reading of the spelling before further ones count less.
Irregular words are commoner than the G2P model expects.
"""
_PHONE_COST = 0.15
"""Nats that each phone takes off a string's prior."""
_FURTHER_EDIT = 1.0
"""Even a wrong entry is mostly right, so a candidate pays this much for each edit to it after the first."""


@dataclass(frozen=True, slots=True)
class Proposal:
    """A candidate pronunciation, with the evidence for it.

    `gain` is the mean by which its path score exceeds that of the word's best present pronunciation, in nats per
    instance. It `wins` so many of the `instances` tested. Instances too short to hold it count as lost, and are left
    out of the gain. `probability` is its share among all candidates and the present pronunciations. `replaces` is the
    pronunciation whose place it should take, or None if it should be added. `source` names the sources that found it,
    joined by " + ".
    """

    word: str
    phones: Phones
    replaces: Phones | None
    gain: float
    wins: int
    instances: int
    source: str
    probability: float


class _Scores(NamedTuple):
    """(candidates, instances) gains, and (candidates,) log odds from the audio and from the spelling."""

    gains: FloatArray
    support: FloatArray
    spelling: FloatArray


class Proposer:
    """What all searches of one analysis share: the scored corpus, the G2P model, and maps between their sound numbers.

    `unwritable` holds the sounds that the posteriors have and the lexicon lacks. `recalled` may be given the results of
    an earlier analysis by `fingerprint`, which saves the caller from repeating those searches.
    """

    def __init__(self, scored: ScoredAlignment, numbers: SoundNumbers, g2p: G2PModel) -> None:
        self.scored, self.numbers, self.g2p = scored, numbers, g2p
        self.recalled: Mapping[str, BestProposal] = {}
        self.to_g2p = np.maximum(numbers_of(numbers.sounds, g2p.sounds), 0).astype(np.int32)
        self.from_g2p = [0, *numbers.of(g2p.sounds[1:])]
        self.unwritable = frozenset(np.flatnonzero(self.to_g2p == 0).tolist())

    def fingerprint(self, word: str, present: Sequence[Phones], current: Phones, instances: IntArray) -> str:
        """A digest of all that a search depends on, except the G2P model. It does not depend on instance numbers."""
        scored, instances = self.scored, spread(instances, _MOST_INSTANCES)
        speakers = [scored.corpus.speakers[speaker] for speaker in scored.speakers[instances].tolist()]
        digest = hashlib.sha1(repr((word, present, current, speakers, *SOURCES)).encode(), usedforsecurity=False)
        digest.update(scored.posteriors.log_priors.data)
        for first, start, end, last, left, right in scored.edges[instances].tolist():
            digest.update(b"%d %d %d %d" % (start - first, last - end, left, right))
            digest.update(scored.posteriors.levels[first:last].data)
        return digest.hexdigest()[:16]

    def spelling_scores(self, word: str, strings: Strings) -> FloatArray:
        """Return (strings,) weighted log probabilities, in nats, of the word's spelling with each string of sounds."""
        prior = self.g2p.log_probabilities(word, Strings(self.to_g2p[strings.items], strings.bounds))
        return _SPELLING_WEIGHT * prior - _PHONE_COST * (strings.bounds[1:] - strings.bounds[:-1])


class Search:
    """The candidates for one pronunciation, `current`, of a word with the pronunciations `present`.

    They are tested on at most 50 of the `instances`. Call `run` before `proposals` or `best_proposal`. A word that the
    lexicon lacks has no present pronunciations, and its gains are over leaving the word out.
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
        """Score the sources' seeds, then the neighbours of the current pronunciation and of each round's best."""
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
        """The best candidate, with the figures that the ranking of suspects needs. None if there is none."""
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
        """The candidates, best first. A `limit` of None gives all."""
        odds = self._odds()
        best = np.argsort(-odds, kind="stable")[:limit].tolist()
        sources = [" + ".join(self._sources[self._strings[row]]) for row in best]
        return [
            self._proposal(row, self._written(row), source, odds) for row, source in zip(best, sources, strict=True)
        ]

    def evaluate(self, phones: Phones) -> Proposal:
        """Score a pronunciation that no source need have found, such as one that the user typed."""
        sounds = self._proposer.numbers.of(phones)
        if sounds not in self._strings:
            self._add([sounds], path_scores(self._windows, Strings.of([sounds])))
        return self._proposal(self._strings.index(sounds), phones, "typed", self._odds())

    def _odds(self) -> FloatArray:
        """(candidates,) log odds against the present pronunciations."""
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
        """A candidate in the lexicon's own symbols, with stress or tone."""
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
        """Note the strings' source, and return those that are new and can be written in this lexicon."""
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
        """From (candidates, instances) path scores, gains in nats, as if frames were 10 ms apart."""
        return ((scores - self._baseline) * self._per_10_ms).clip(np.float32(-_MOST_GAIN), np.float32(_MOST_GAIN))
