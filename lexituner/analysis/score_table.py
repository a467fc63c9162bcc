"""What is known of every spoken pronunciation, kept up to date word by word."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from lexituner.analysis.ranking import Ranking, causes_of
from lexituner.analysis.word_scores import PronunciationScores, WordScores
from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.speech_rules import SpeechRule
from lexituner.proposals.shortlists import Shortlist, Shortlists
from lexituner.ranking.odds import Prevalence
from lexituner.ranking.weighed import Weighed
from lexituner.scoring.triphones import CELL, Populations


@dataclass(frozen=True, eq=False)
class ScoreTable:
    """Never changed, only replaced, so that any thread may read it.

    `rows` has one for each pronunciation of each spoken word, a word's together. `said` and `npost` are (instances,):
    the place in `rows` of the pronunciation that the instance is aligned to, or −1, and its CM_npost in nats per frame.
    `cells` tallies each pronunciation's phones by triphone, for the z-scores.
    `rules` are those of connected speech that the searches allowed for. The searches' results are in `packed`, and
    after those in `recent`.
    """

    rows: list[PronunciationScores]
    said: IntArray
    npost: FloatArray
    cells: Table
    rules: tuple[SpeechRule, ...] = ()
    packed: Shortlists = field(default_factory=lambda: Shortlists.of([]))
    recent: tuple[Shortlist, ...] = ()

    @classmethod
    def empty(cls, instances: int) -> "ScoreTable":
        return cls([], np.full(instances, -1, np.int32), np.full(instances, np.nan, np.float32), np.zeros(0, CELL))

    @classmethod
    def restored(cls, arrays: Mapping[str, Table], meta: Any) -> "ScoreTable":
        """From what `stored` gave, once JSON has given it back."""
        rows = [
            PronunciationScores._make(
                [
                    word,
                    tuple(phones),
                    *figures,
                    best and Weighed.restored(best),
                    tuple(aside),
                    tuple(map(tuple, barred)),
                ]
            )
            for word, phones, *figures, best, aside, barred in meta["rows"]
        ]
        rules = tuple(map(SpeechRule.read, meta["rules"]))
        return cls(rows, arrays["said"], arrays["npost"], arrays["cells"], rules, Shortlists.restored(arrays))

    def stored(self) -> tuple[dict[str, Table], Any]:
        found, rows = list[Shortlist](), []
        for row in self.rows:
            rows.append(row._replace(shortlist=len(found)) if row.weighed else row)
            found += [self.shortlist(row)] if row.weighed else []
        arrays = {"said": self.said, "npost": self.npost, "cells": self.cells} | Shortlists.of(found).stored()
        return arrays, {"rows": rows, "rules": list(map(str, self.rules))}

    def shortlist(self, row: PronunciationScores) -> Shortlist:
        """Of a row that was `weighed`."""
        place = row.shortlist
        return self.packed[place] if place < len(self.packed) else self.recent[place - len(self.packed)]

    def revised(self, rescored: Sequence[WordScores], rules: tuple[SpeechRule, ...]) -> "ScoreTable":
        """With these words' scores in place of their former ones."""
        words = {scores.word for scores in rescored}
        kept = np.array([row.word not in words for row in self.rows], bool)
        rows = [row for row in self.rows if row.word not in words]
        places = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1).astype(np.int32)
        said, npost = places[self.said], self.npost.copy()
        cells = [self.cells.compress(kept[self.cells["pronunciation"]])]
        cells[0]["pronunciation"] = places[cells[0]["pronunciation"]]
        recent = list(self.recent)
        for scores in rescored:
            said[scores.instances] = np.where(scores.variants < 0, -1, scores.variants + len(rows))
            npost[scores.instances] = scores.npost
            cells.append(scores.cells.copy())
            cells[-1]["pronunciation"] += len(rows)
            for place, row in enumerate(scores.rows):
                rows.append(row._replace(shortlist=len(self.packed) + len(recent)) if row.weighed else row)
                recent += [scores.shortlists[place]] if row.weighed else []
        return ScoreTable(rows, said, npost, np.concatenate(cells, dtype=CELL), rules, self.packed, tuple(recent))

    @cached_property
    def places(self) -> dict[str, list[int]]:
        """Where each word's rows are."""
        places: dict[str, list[int]] = {}
        for place, row in enumerate(self.rows):
            places.setdefault(row.word, []).append(place)
        return places

    @cached_property
    def realigned(self) -> BoolArray:
        """Of each row, and last of an instance that has none."""
        return np.array([*(row.realigned for row in self.rows), False])

    def pronunciations(self, word: str) -> list[Phones]:
        return [self.rows[place].phones for place in self.places.get(word, [])]

    def place(self, word: str, phones: Phones) -> int | None:
        return next((place for place in self.places.get(word, []) if self.rows[place].phones == phones), None)

    @cached_property
    def ranking(self) -> Ranking:
        """Of all rows, in their places."""
        return Ranking(self.rows, self.cells, self._populations, self.prevalence)

    def ranking_of(self, word: str) -> Ranking:
        """Of one word's rows, which is much quicker after an edit."""
        places = self.places[word]
        cells = self.cells[slice(*self._first_cells[[places[0], places[-1] + 1]])].copy()
        cells["pronunciation"] -= places[0]
        return Ranking(self.rows[places[0] : places[-1] + 1], cells, self._populations, self.prevalence)

    @cached_property
    def prevalence(self) -> Prevalence:
        return Prevalence.of(causes_of([row for row in self.rows if row.weighed]))

    @cached_property
    def _first_cells(self) -> IntArray:
        return self.cells["pronunciation"].searchsorted(np.arange(len(self.rows) + 1))

    @cached_property
    def _populations(self) -> Populations:
        return Populations.of(self.cells)
