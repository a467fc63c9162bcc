"""Proposals for words, from the very shortlists and odds that gave their entries' scores."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, groupby
from typing import NamedTuple

import numpy as np

from lexituner.analysis.snapshot import Snapshot
from lexituner.arrays import FloatArray
from lexituner.lexicon.entries import Phones
from lexituner.processes import map_in_processes
from lexituner.progress import Progress, cores
from lexituner.proposals.candidates import SOURCES
from lexituner.proposals.search import Case, Proposer, Search
from lexituner.proposals.shortlists import MOST_GAIN, Shortlist, Shortlists
from lexituner.ranking.background import Background
from lexituner.ranking.odds import CandidateOdds, Prevalence
from lexituner.ranking.proposal import Proposal
from lexituner.ranking.weighed import Tally, Weighed, in_order
from lexituner.review.marks import MarkEvidence

_ALWAYS, _REMOTE = 5, 0.02
"""After so many proposals, those are left out that have less than this share of the first one's probability."""
_BATCH, _CASES_PER_PROCESS = 100, 500


class _Searched(NamedTuple):
    case: Case
    shortlist: Shortlist


class Proposals:
    """Of one snapshot, whose speech must be scored. Words are as the lexicon spells them."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._scores, self._second_pass = snapshot, snapshot.scores, snapshot.second_pass
        self._marks = MarkEvidence.of(snapshot)

    def of_each(self, wanted: Sequence[tuple[str, Phones | None]], limit: int | None) -> list[list[Proposal]]:
        """Best first, for each word's one pronunciation or for all. With no instances, from the spelling alone."""
        cases = [self._cases(word, phones) for word, phones in wanted]
        searched = self._searched(list(chain.from_iterable(cases)))
        found = {(case.word, case.current): own for case, own in self._offered(searched, limit)}
        listed = []
        for (word, _), own in zip(wanted, cases, strict=True):
            best: dict[Phones, Proposal] = {}
            offered = [each for case in own for each in self._with_marks(case, found.get((word, case.current), []))]
            for proposal in sorted(offered, key=lambda proposal: -proposal.probability):
                best.setdefault(proposal.phones, proposal)
            listed.append(list(best.values())[:limit] or from_spelling(self._snapshot, word, limit))
        return listed

    def evaluated(self, word: str, phones: Phones, current: Phones | None) -> Proposal:
        present = self._snapshot.lexicon.pronunciations(word)
        current = present[0] if len(present) == 1 else current
        if not (case := self._case(word, current) or self._case(word, None)):
            return Proposal(word, phones, None, np.nan, 0, 0, "typed", np.nan)
        sounds, searched = self._scores.numbers.of(phones), self._searched([case])
        strings = searched[0].shortlist.strings if searched else []
        if sounds not in strings:
            strings.append(sounds)
            searched = [_Searched(case, Search(self._second_pass.proposer, case).measured(strings))]
        odds, candidate = CandidateOdds(Shortlists.of([searched[0].shortlist]), self._background), strings.index(sounds)
        evidence = odds.added_by_kind(np.array([0]), np.array([candidate]))[0]
        chances = self._chances(case, odds.of(0))[candidate]
        found = self._proposal(searched[0], candidate, phones, odds.of(0)[candidate], chances, "typed", evidence)
        return self._marks.evaluated(found, current, self._doubt(word, current)) if self._marks and current else found

    @property
    def _background(self) -> Background:
        return self._second_pass.background

    def _cases(self, word: str, phones: Phones | None) -> list[Case]:
        present: list[Phones | None] = [*self._snapshot.lexicon.pronunciations(word)]
        cases = [case for each in ([phones] if phones else present or [None]) if (case := self._case(word, each))]
        return cases if cases or not phones else self._cases(word, None)

    def _case(self, word: str, current: Phones | None) -> Case | None:
        present, instances = self._snapshot.lexicon.pronunciations(word), self._scores.heard(word, current)
        if not len(instances):
            return None
        rules = self._second_pass.rules_for(present, self._scores.table.rules) if present else self._scores.table.rules
        return Case(word, present, current, instances, len(self._scores.heard(word)), rules)

    def _searched(self, cases: list[Case]) -> list[_Searched]:
        """An entry's shortlist is in the table. Only the words that the lexicon lacks are searched now."""
        table, waiting, found = self._scores.table, [], []
        for case in cases:
            if case.current is None:
                waiting.append(case)
            elif (place := table.place(case.word, case.current)) is not None and table.rows[place].weighed:
                found.append(_Searched(case, table.shortlist(table.rows[place])))
        batches = [waiting[start : start + _BATCH] for start in range(0, len(waiting), _BATCH)]
        search, others = (
            partial(_search, self._second_pass.proposer),
            min(cores(), len(waiting) // _CASES_PER_PROCESS) - 1,
        )
        done = (
            map_in_processes(search, batches, Progress(), others, also_here=True)
            if others > 0
            else map(search, batches)
        )
        return found + list(chain.from_iterable(done))

    def _offered(self, searched: list[_Searched], limit: int | None) -> Iterator[tuple[Case, list[Proposal]]]:
        proposer = self._second_pass.proposer
        for _, alike in groupby(searched, lambda each: each.shortlist.is_new):
            group = list(alike)
            odds = CandidateOdds(Shortlists.of([each.shortlist for each in group]), self._background)
            chosen = [_worth_offering(each.shortlist, odds.of(place))[:limit] for place, each in enumerate(group)]
            places = np.repeat(np.arange(len(group)), list(map(len, chosen)))
            evidence = iter(odds.added_by_kind(places, np.array(list(chain.from_iterable(chosen)), np.int64)))
            for place, (each, candidates) in enumerate(zip(group, chosen, strict=True)):
                (case, shortlist), own, offered = each, odds.of(place), []
                strings, chances = shortlist.strings, self._chances(case, own)
                for at in candidates:
                    phones, bits = (
                        proposer.written(case.word, strings[at], case.like),
                        shortlist.candidates["sources"][at],
                    )
                    source = " + ".join(name for bit, name in enumerate(SOURCES) if bits >> bit & 1)
                    offered.append(self._proposal(each, at, phones, own[at], chances[at], source, next(evidence)))
                yield case, offered

    def _chances(self, case: Case, odds: FloatArray) -> FloatArray:
        """(candidates, 2), as by `Prevalence.chances`. A typed candidate takes its share of its entry's score."""
        if not case.present:
            return np.pad(np.exp(odds - np.logaddexp.reduce(odds)), ((0, 0), (1, 0)))
        table, causes = self._scores.table, np.logaddexp.reduce(odds)
        place = table.place(case.word, case.current or ())
        if place is not None and (weighed := table.rows[place].weighed):
            stored = np.array(weighed.causes)
            odds, causes = odds - np.logaddexp.reduce(causes[:2]) + np.logaddexp.reduce(stored[:2]), stored
            return self._prevalence(case.word, case.current or (), weighed).chances(
                odds, np.broadcast_to(causes, odds.shape)
            )
        return table.prevalence.chances(odds, np.broadcast_to(causes, odds.shape))

    def _prevalence(self, word: str, phones: Phones, weighed: Weighed) -> Prevalence:
        return self._scores.table.prevalence.moved(
            np.array([self._snapshot.lessons.shift(word, phones, weighed.phones)])
        )

    def _proposal(
        self,
        searched: _Searched,
        candidate: int,
        phones: Phones,
        odds: FloatArray,
        chances: FloatArray,
        source: str,
        evidence: dict[str, float],
    ) -> Proposal:
        case, tally = searched.case, Tally.of(searched.shortlist, candidate, odds, self._background)
        gain, wins, tested, when = tally
        replaces = None if tally.is_variant(chances.tolist()) else case.current
        figures = gain if gain > -MOST_GAIN else np.nan, wins, tested
        return Proposal(case.word, phones, replaces, *figures, source, float(chances.sum()), when.text, evidence)

    def _with_marks(self, case: Case, found: list[Proposal]) -> list[Proposal]:
        if self._marks and case.current:
            return self._marks.proposals(case.word, case.current, found, self._doubt(case.word, case.current))
        return found

    def _doubt(self, word: str, phones: Phones) -> float:
        """The probability that the entry's sounds are wrong."""
        table = self._scores.table
        weighed = None if (place := table.place(word, phones)) is None else table.rows[place].weighed
        return float(self._prevalence(word, phones, weighed).scores(np.array(weighed.causes))[0]) if weighed else 0.0


def from_spelling(snapshot: Snapshot, word: str, limit: int | None) -> list[Proposal]:
    present = {snapshot.phone_set.sounds_of(phones) for phones in snapshot.lexicon.pronunciations(word)}
    like = snapshot.lexicon.first_pronunciation(word)
    return [
        Proposal(word, phones, None, float("nan"), 0, 0, "spelling", chance)
        for phones, chance in snapshot.models.g2p().pronounce(word, limit and limit + len(present), like)
        if snapshot.phone_set.sounds_of(phones) not in present
    ][:limit]


def _search(proposer: Proposer, cases: list[Case]) -> list[_Searched]:
    return [_Searched(case, found) for case in cases if (found := Search(proposer, case).run())]


def _worth_offering(shortlist: Shortlist, odds: FloatArray) -> list[int]:
    """A remote candidate is offered only if it is the best that one of the sources found."""
    likely, sources = np.logaddexp.reduce(odds[:, :2], axis=1), shortlist.candidates["sources"].tolist()
    near, offered, shown = max(_ALWAYS, int((likely >= likely.max() + np.log(_REMOTE)).sum())), [], 0
    for place, candidate in enumerate(in_order(odds).tolist()):
        if place < near or sources[candidate] & ~shown:
            offered.append(candidate)
            shown |= sources[candidate]
    return offered
