"""The search for the pronunciations that best explain a word's instances and its spelling.

Candidates come from the sources in `proposals.sources`, and each is aligned to the instances. Rough log odds, in nats,
only steer the search. It judges nothing: that is left to `ranking`.
"""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from lexituner.acoustics.phone_loop import decode
from lexituner.acoustics.viterbi import path_scores
from lexituner.acoustics.windows import IMPOSSIBLE
from lexituner.arrays import FloatArray, IntArray, Strings, spread
from lexituner.corpus.sounds import SoundNumbers, numbers_of
from lexituner.g2p.model import G2PModel
from lexituner.lexicon.contrasts import doublings
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.speech_rules import Speaking, SpeechRule
from lexituner.proposals.candidates import SOURCES, ProposalSource, SearchContext, Sounds
from lexituner.proposals.connected import Surroundings, is_repetition
from lexituner.proposals.shortlists import CANDIDATE, ENTRY, HEARD, MOST_GAIN, Shortlist
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.support import InstanceWeights

_MOST_INSTANCES = 100
_ROUNDS = 6
_BEAM = 2.0
"""A candidate is edited further only if its log odds are within this of the best."""
_DOUBLING = 3.0
"""Nats that a sound costs after itself: one long phone fits as two, so the audio cannot speak against that."""
_LIKELIEST, _BY_ONE_MERIT = 12, 3
"""The shortlist has so many of the likeliest candidates, so many of the best by each single merit, and the one
from each source that gains the most.
"""


class Case(NamedTuple):
    """One of a word's `present` pronunciations, and its usable `instances`. The word is `said` so many times in all.

    A word that the lexicon lacks has no `current` one. `rules` are those of connected speech that touch the word.
    """

    word: str
    present: Sequence[Phones]
    current: Phones | None
    instances: IntArray
    said: int
    rules: tuple[SpeechRule, ...] = ()

    @property
    def tested(self) -> IntArray:
        return spread(self.instances, _MOST_INSTANCES)

    @property
    def like(self) -> Phones:
        """The pronunciation whose marks a proposal should keep."""
        return self.current or next(iter(self.present), ())


class Proposer:
    """What all searches of one analysis share: the scored corpus, the G2P model, and maps between their sound numbers.

    `unwritable` holds the sounds that the posteriors have and the lexicon lacks.
    """

    def __init__(
        self, scored: ScoredAlignment, numbers: SoundNumbers, g2p: G2PModel, sounded: Mapping[str, Phones] | None = None
    ) -> None:
        self.scored, self.numbers, self.g2p, self.sounded = scored, numbers, g2p, sounded or {}
        self.to_g2p = np.maximum(numbers_of(numbers.sounds, g2p.sounds), 0).astype(np.int32)
        self.from_g2p = [0, *numbers.of(g2p.sounds[1:])]
        self.unwritable = frozenset(np.flatnonzero(self.to_g2p == 0).tolist())

    def fingerprint(self, case: Case) -> str:
        """A digest of all that a search depends on, except the G2P model. It does not depend on instance numbers."""
        scored, instances = self.scored, case.tested
        speakers = [scored.corpus.speakers[speaker] for speaker in scored.speakers[instances].tolist()]
        seen = (*case[:3], len(case.instances), *case[4:], speakers, self.sounded.get(case.word), *SOURCES)
        digest = hashlib.sha1(repr(seen).encode(), usedforsecurity=False)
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


class Search:
    """The candidates for one case. They are tested on at most 100 of its instances."""

    def __init__(self, proposer: Proposer, case: Case) -> None:
        self._proposer, self._case = proposer, case
        scored, numbers, instances = proposer.scored, proposer.numbers, case.tested
        guesses = [tuple(map(proposer.from_g2p.__getitem__, guess)) for guess in proposer.g2p.guesses(case.word)]
        readings = proposer.priors(case.word, Strings.of(guesses or [()]))[0]
        self._guesses = [guesses[place] for place in np.argsort(-readings, kind="stable")[: len(guesses)].tolist()]
        if not case.present and guesses:
            # Where the aligner has left a word without an entry no room, every short string would beat the right one.
            room = path_scores(scored.cutter.cut(instances), Strings.of([self._guesses[0], ()]))
            if (roomy := room[0] > room[1]).any():
                instances = instances[roomy]
        self._present = [numbers.of(phones) for phones in case.present]
        speaking = Speaking(case.rules, tuple(numbers.phone_set.sounds))
        self._surroundings = Surroundings(scored, numbers, instances, self._present, speaking)
        self._windows = self._surroundings.windows
        self._per_10_ms = np.float32(scored.posteriors.frame_shift / 0.01)
        decoded, unconstrained = decode(self._windows)
        self._decodings = decoded.unpacked()
        entries = self._present or self._guesses[:1] or self._decodings[:1]
        self._entry = numbers.of(case.like) or entries[0]
        scores = self._surroundings.scores([*entries, ()])
        best = scores[:-1].max(axis=0)
        # An instance too short for the present pronunciations favours any that fits, but only by so much.
        self._baseline = np.where(best < IMPOSSIBLE / 2, unconstrained - np.float32(20), best)
        self._heard = np.empty(len(instances), HEARD)
        self._heard["instance"], self._heard["ceiling"] = instances, self._gains(unconstrained)
        self._heard["lead"] = -self._gains(scores[-1])
        self._weights = InstanceWeights.of(scored.speakers[instances], self._gains(unconstrained))
        self._priors = [float(prior.max()) for prior in proposer.priors(case.word, Strings.of(entries))]
        disagreement = max(float(np.logaddexp.reduce(readings)) - self._priors[0], 0)
        strangeness, share = -float(readings.max()) / max(len(case.word), 1), len(case.instances) / case.said
        self._figures = np.array([(disagreement, strangeness, case.said, share, len(case.present))], ENTRY)
        self._sources: dict[Sounds, int] = {}
        self._strings: list[Sounds] = []
        self._merits = np.zeros((0, 4))
        """For each string: its rough log odds, its gain, its gain where it wins, and its lead by the spelling."""

    def run(self) -> Shortlist | None:
        """Score the sources' seeds, then the neighbours of the entry and of each round's best."""
        case, proposer, sources = self._case, self._proposer, list(SOURCES.values())
        context = SearchContext(
            case.word,
            case.present,
            proposer.numbers,
            self._windows,
            self._guesses,
            self._decodings,
            lambda scores: self._weights.support(self._gains(scores)),
            proposer.scored.forms,
            proposer.numbers.of(proposer.sounded.get(case.word, ())),
        )
        seeds = [seed for source in sources if source.seeds for seed in self._admit(source.seeds(context), source)]
        seeds.sort()
        self._add(seeds, path_scores(self._windows, Strings.of(seeds)))
        expanded = {self._entry}
        if self._entry:
            self._expand(context, sources, self._entry)
        for _ in range(_ROUNDS):
            odds = self._merits[:, 0]
            near = np.flatnonzero(odds >= max(odds.max(initial=-np.inf), 1 if self._present else -np.inf) - _BEAM)
            waiting = [self._strings[i] for i in near[np.argsort(-odds[near])] if self._strings[i] not in expanded]
            if not waiting:
                break
            expanded.add(waiting[0])
            self._expand(context, sources, waiting[0])
        chosen = self._chosen()
        return self.measured(chosen) if chosen else None

    def measured(self, strings: Sequence[Sounds]) -> Shortlist:
        """Of strings that no source need have found, such as one that the user typed."""
        packed, candidates = Strings.of(strings), np.empty(len(strings), CANDIDATE)
        spelling, wordliness = self._proposer.priors(self._case.word, packed)
        candidates["length"] = np.diff(packed.bounds)
        candidates["sources"] = [self._sources.get(string, 0) for string in strings]
        candidates["spelling"], candidates["phonotactics"] = spelling - self._priors[0], wordliness - self._priors[1]
        gains = self._gains(self._surroundings.scores(strings)).ravel()
        return Shortlist(np.array(self._entry, np.int32), self._figures, self._heard, candidates, packed.items, gains)

    def _chosen(self) -> list[Sounds]:
        orders = [
            [self._strings[row] for row in order] for order in np.argsort(-self._merits.T, kind="stable").tolist()
        ]
        wanted = [(orders[0], _LIKELIEST), *((order, _BY_ONE_MERIT) for order in orders[1:])]
        wanted += [([each for each in orders[1] if self._sources[each] >> bit & 1], 1) for bit in range(len(SOURCES))]
        return sorted({each for order, most in wanted for each in islice(filter(self._is_the_words_own, order), most)})

    def _is_the_words_own(self, string: Sounds) -> bool:
        """And not a rule's doing, a neighbour's sound or a repetition. The spelling can vouch for the last two."""
        if string in self._by_rule:
            return False
        if not self._entry or string in self._guesses[:1]:
            return True
        if doublings(string) > doublings(self._entry) and string in self._guesses[:_BY_ONE_MERIT]:
            return True
        return not is_repetition(self._entry, string) and self._surroundings.borrowed(self._entry, string).mean() <= 0.5

    @cached_property
    def _by_rule(self) -> set[Sounds]:
        return self._surroundings.by_rule()

    def _expand(self, context: SearchContext, sources: Sequence[ProposalSource], sounds: Sounds) -> None:
        """Add the neighbours that the sources find for a string."""
        for source in sources:
            if source.neighbours:
                strings, scores = source.neighbours(context, sounds)
                rows = {string: row for row, string in enumerate(strings)}
                new = self._admit(rows, source)
                self._add(new, scores[[rows[string] for string in new]])

    def _admit(self, strings: Iterable[Sounds], source: ProposalSource) -> list[Sounds]:
        """Note the strings' source, and return those that are new and can be written in this lexicon."""
        new, bit = [], 1 << list(SOURCES).index(source.name)
        for string in strings:
            if string in self._sources:
                self._sources[string] |= bit
            elif string and string not in self._present and self._proposer.unwritable.isdisjoint(string):
                self._sources[string] = bit
                new.append(string)
        return new

    def _add(self, strings: list[Sounds], scores: FloatArray) -> None:
        """A string is plausible if it follows the spelling, or else if it sounds like a word and is near the entry."""
        gains = self._gains(scores)
        spelling, wordliness = self._proposer.priors(self._case.word, Strings.of(strings))
        spelling, wordliness = spelling - self._priors[0], wordliness - self._priors[1]
        edits = np.array([Levenshtein.distance(self._entry, string) for string in strings])
        # A letter that was never seen would favour any sound, so nothing beats a new word's best guess by its spelling.
        prior = np.logaddexp(0.7 * np.minimum(spelling, 15 * bool(self._present)), 0.5 * wordliness - edits - 1)
        support, where_it_wins = self._weights.support(gains), np.maximum(gains, 0).mean(axis=1)
        merits = np.column_stack([support + prior, support, where_it_wins - edits, spelling])
        self._strings += strings
        self._merits = np.concatenate([self._merits, merits])

    def _gains(self, scores: FloatArray) -> FloatArray:
        """From (candidates, instances) path scores, gains in nats, as if frames were 10 ms apart."""
        return ((scores - self._baseline) * self._per_10_ms).clip(np.float32(-MOST_GAIN), np.float32(MOST_GAIN))
