"""The search for the pronunciations that best explain a word's instances and its spelling.

Candidates come from the sources in `proposals.sources`. Each is aligned to the instances. Rough log odds steer the
search, and a `Weighing` then ranks what it found. All log odds are in nats.
"""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from lexituner.acoustics.phone_loop import decode
from lexituner.acoustics.viterbi import path_scores
from lexituner.acoustics.windows import IMPOSSIBLE
from lexituner.arrays import FloatArray, IntArray, Strings, Table, spread
from lexituner.corpus.sounds import SoundNumbers, numbers_of
from lexituner.g2p.model import G2PModel
from lexituner.lexicon.entries import Phones
from lexituner.proposals.candidates import SOURCES, ProposalSource, SearchContext, Sounds
from lexituner.scoring.ranking import BestProposal, chances, judge
from lexituner.scoring.rivals import RIVAL, Rivals, RivalTable
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.support import InstanceWeights
from lexituner.scoring.weighing import Weighing, heard_chances

_MOST_INSTANCES = 50
_ROUNDS = 6
_BEAM = 2.0
"""A candidate is edited further only if its log odds are within this of the best."""
_MOST_GAIN = 2000
"""Gains are clipped to this many nats. The negative bound marks an instance too short for the candidate."""
_SPELLING_WEIGHT = 0.9
"""Of the G2P model, for a word with no entry."""
_DOUBLING = 3.0
"""Nats that a sound costs after itself: one long phone fits as two, so the audio cannot speak against that."""
_SHORTLIST, _LOUDEST = 16, 3
"""So many of the best candidates are weighed in earnest, and so many more that gain the most."""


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
    """(candidates, instances) gains, a row of RIVAL for each candidate, and the (candidates,) odds that steer."""

    gains: FloatArray
    rivals: Table
    odds: FloatArray


class Shortlist(NamedTuple):
    """A search's best candidates, with their (candidates, instances) `gains` and the instances' `speakers`."""

    rivals: Rivals
    gains: FloatArray
    support: FloatArray
    speakers: IntArray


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
        for first, start, end, last, *neighbours in scored.edges[instances].tolist():
            digest.update(repr((start - first, last - end, neighbours)).encode())
            digest.update(scored.posteriors.levels[first:last].data)
        return digest.hexdigest()[:16]

    def priors(self, word: str, strings: Strings) -> tuple[FloatArray, FloatArray]:
        """Two (strings,) arrays of log probabilities in nats: with the word's spelling, and as any word."""
        strings = Strings(self.to_g2p[strings.items], strings.bounds)
        repeats = np.append(0, np.cumsum(strings.items[1:] == strings.items[:-1]))
        starts, lasts = np.minimum(strings.bounds[:-1], len(repeats) - 1), np.maximum(strings.bounds[1:] - 1, 0)
        cost = _DOUBLING * np.maximum(repeats[lasts] - repeats[starts], 0)
        return self.g2p.log_probabilities(word, strings) - cost, self.g2p.phonotactic_scores(word, strings) - cost

    def written(self, word: str, sounds: Sequence[int], like: Phones) -> Phones:
        """In the lexicon's own symbols, with stress or tone."""
        return self.g2p.styled(word, self.numbers.named(sounds), like)

    def best_proposals(
        self, entries: Sequence[tuple[str, Phones]], found: Sequence[Shortlist], weighing: Weighing
    ) -> Iterator[BestProposal]:
        """For each entry's shortlist, the best candidate and the figures that the ranking of suspects needs."""
        table = RivalTable.of([each.rivals for each in found])
        against, among, as_guess = weighing.odds(table)
        odds, shares = table.log_sums(against), np.exp(among - table.log_sums(among)[table.owners])
        heard = heard_chances(table, weighing.margins)
        for place, ((word, phones), (rivals, gains, support, speakers)) in enumerate(zip(entries, found, strict=True)):
            own, strings = slice(*table.first[place : place + 2]), rivals.strings.unpacked()
            best = int(shares[own].argmax())
            verdict, speaker = judge(gains[best], speakers)
            yield BestProposal(
                self.written(word, strings[best], phones),
                round(float(support[best]), 4),
                round(float(rivals.scores["spelling"][best]), 4),
                rivals.figures[0],
                int((gains[best] > 0).sum()),
                len(speakers),
                verdict,
                self.scored.corpus.speakers[speaker],
                round(float(odds[place]), 4),
                round(float(shares[own][best]), 4),
                self.numbers.named(strings[heard[own].argmax()]) if heard[own].sum() > 0.5 else (),
                None if as_guess is None else round(float(as_guess[own][best]), 4),
            )


class Search:
    """The candidates for one pronunciation, `current`, of a word with the pronunciations `present`.

    They are tested on at most 50 of the `instances`. Call `run` before `proposals` or `shortlist`. A word that the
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
        self._entry = proposer.numbers.of(self._like)
        self._priors = [float(prior.max()) for prior in proposer.priors(word, entries)]
        readings, as_words = proposer.priors(word, Strings.of(self._guesses or [()]))
        self._reading = readings.max(), as_words[readings.argmax()]
        disagreement = max(float(np.logaddexp.reduce(readings)) - self._priors[0], 0)
        self._figures = self._weights.size, disagreement, -float(readings.max()) / max(len(word), 1), len(instances)
        self._strings: list[Sounds] = []
        self._scores = _Scores(np.zeros((0, len(instances)), np.float32), np.zeros(0, RIVAL), np.zeros(0))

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
            odds = self._scores.odds
            near = np.flatnonzero(odds >= max(odds.max(initial=-np.inf), 1 if self._present else -np.inf) - _BEAM)
            waiting = [self._strings[i] for i in near[np.argsort(-odds[near])] if self._strings[i] not in expanded]
            if not waiting:
                break
            expanded.add(waiting[0])
            self._expand(context, sources, waiting[0])
        return self

    def shortlist(self) -> Shortlist | None:
        """None if there is no candidate."""
        if not self._strings:
            return None
        rows, gains = self._shortlisted(), self._scores.gains
        return Shortlist(self._rivals(rows), gains[rows], self._weights.support(gains[rows]), self._speakers)

    def proposals(self, limit: int | None, weighing: Weighing | None) -> list[Proposal]:
        """The candidates, best first. A `limit` of None gives all."""
        if not self._strings:
            return []
        chances = self._chances(weighing, self._shortlisted())
        best = np.argsort(-chances, kind="stable")[:limit].tolist()
        written = (self._proposer.written(self._word, self._strings[row], self._like) for row in best)
        return [
            self._proposal(row, phones, " + ".join(self._sources[self._strings[row]]), chances[row])
            for row, phones in zip(best, written, strict=True)
        ]

    def evaluate(self, phones: Phones, weighing: Weighing | None) -> Proposal:
        """Score a pronunciation that no source need have found, such as one that the user typed."""
        sounds = self._proposer.numbers.of(phones)
        if sounds not in self._strings:
            self._add([sounds], path_scores(self._windows, Strings.of([sounds])))
        row = self._strings.index(sounds)
        chance = self._chances(weighing, np.union1d(self._shortlisted(), [row]))[row]
        return self._proposal(row, phones, "typed", chance)

    def _shortlisted(self) -> IntArray:
        loudest = np.argsort(-self._scores.rivals["gain"], kind="stable")[:_LOUDEST]
        return np.union1d(np.argsort(-self._scores.odds, kind="stable")[:_SHORTLIST], loudest)

    def _rivals(self, rows: IntArray) -> Rivals:
        strings = Strings.of([self._strings[row] for row in rows.tolist()])
        return Rivals(self._entry, self._figures, strings, self._scores.rivals[rows])

    def _chances(self, weighing: Weighing | None, listed: IntArray) -> FloatArray:
        """(candidates,) probabilities that each is right. One that is not `listed` comes after the best that is."""
        if weighing is None or not self._present:
            odds = self._scores.odds
            return np.exp(odds - np.logaddexp.reduce(odds, initial=0 if self._present else -np.inf))
        against, among, _ = weighing.odds(RivalTable.of([self._rivals(np.arange(len(self._strings)))]))
        limited = np.minimum(among, among[listed].max() - 1)
        limited[listed] = among[listed]
        return chances(np.logaddexp.reduce(against[listed])) * np.exp(limited - np.logaddexp.reduce(limited))

    def _proposal(self, row: int, phones: Phones, source: str, chance: float) -> Proposal:
        gains = self._scores.gains[row]
        aligned = gains[gains > -_MOST_GAIN]
        gain = float(aligned.mean()) if len(aligned) else float("nan")
        better = chance > 0.5 or gain > 0
        replaces = self._current if better and judge(gains, self._speakers)[0] == "replace" else None
        wins = int((gains > 1e-3).sum())
        return Proposal(self._word, phones, replaces, gain, wins, len(gains), source, float(chance))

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
        rivals, packed = np.empty(len(strings), RIVAL), Strings.of(strings)
        spelling, wordliness = self._proposer.priors(self._word, packed)
        rivals["gain"] = self._weights.mean_gain(gains)
        rivals["spelling"], rivals["phonotactics"] = spelling - self._priors[0], wordliness - self._priors[1]
        if self._present:
            edits = np.array([Levenshtein.distance(self._entry, string) for string in strings])
            prior = np.logaddexp(0.7 * np.minimum(rivals["spelling"], 15), 0.5 * rivals["phonotactics"] - edits - 1)
        else:
            # No string counts as likelier than the best guess: a letter that was never seen would favour any sound.
            shortfall = np.maximum(self._reading[0] - spelling, 0)
            prior = np.logaddexp(-_SPELLING_WEIGHT * shortfall, 0.5 * (wordliness - self._reading[1]) - 2)
        more: tuple[Any, ...] = gains, rivals, self._weights.support(gains) + prior
        self._strings += strings
        self._scores = _Scores._make(np.concatenate(pair) for pair in zip(self._scores, more, strict=True))

    def _support(self, scores: FloatArray) -> FloatArray:
        return self._weights.support(self._gains(scores))

    def _gains(self, scores: FloatArray) -> FloatArray:
        """From (candidates, instances) path scores, gains in nats, as if frames were 10 ms apart."""
        return ((scores - self._baseline) * self._per_10_ms).clip(np.float32(-_MOST_GAIN), np.float32(_MOST_GAIN))
