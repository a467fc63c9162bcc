"""What is known of every spoken pronunciation, kept up to date word by word."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lexituner.analysis.ranking import Ranking
from lexituner.analysis.word_scores import PronunciationScores, WordScores
from lexituner.arrays import BoolArray, FloatArray, IntArray, Table
from lexituner.lexicon.entries import Phones
from lexituner.scoring.ranking import BestProposal
from lexituner.scoring.triphones import CELL, Populations
from lexituner.scoring.weighing import Weighing


@dataclass(frozen=True, eq=False)
class ScoreTable:
    """Never changed, only replaced, so that any thread may read it.

    `rows` has one for each pronunciation of each spoken word, a word's together. `said` and `npost` are (instances,):
    the place in `rows` of the pronunciation that the instance is aligned to, or −1, and its CM_npost in nats per frame.
    `cells` tallies each pronunciation's phones by triphone, for the z-scores.
    `weighing` was fitted when the table was first filled.
    """

    rows: list[PronunciationScores]
    said: IntArray
    npost: FloatArray
    cells: Table
    weighing: Weighing | None = None

    @classmethod
    def empty(cls, instances: int) -> "ScoreTable":
        return cls([], np.full(instances, -1, np.int32), np.full(instances, np.nan, np.float32), np.zeros(0, CELL))

    @classmethod
    def restored(cls, arrays: Mapping[str, Table], meta: Any) -> "ScoreTable":
        """From what `stored` gave, once JSON has given it back."""
        rows = [
            PronunciationScores._make([word, tuple(phones), *figures, _restored(best), realigned, digest, tuple(aside)])
            for word, phones, *figures, best, realigned, digest, aside in meta["rows"]
        ]
        weighing = Weighing.restored(arrays, meta["weighing"]) if meta["weighing"] else None
        return cls(rows, arrays["said"], arrays["npost"], arrays["cells"], weighing)

    def stored(self) -> tuple[dict[str, Table], Any]:
        arrays, weighing = self.weighing.stored() if self.weighing else ({}, None)
        arrays |= {"said": self.said, "npost": self.npost, "cells": self.cells}
        return arrays, {"rows": self.rows, "weighing": weighing}

    def revised(self, rescored: Sequence[WordScores], weighing: Weighing | None) -> "ScoreTable":
        """With these words' scores in place of their former ones."""
        words = {scores.word for scores in rescored}
        kept = np.array([row.word not in words for row in self.rows], bool)
        rows = [row for row in self.rows if row.word not in words]
        places = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1).astype(np.int32)
        said, npost = places[self.said], self.npost.copy()
        cells = [self.cells.compress(kept[self.cells["pronunciation"]])]
        cells[0]["pronunciation"] = places[cells[0]["pronunciation"]]
        for scores in rescored:
            said[scores.instances] = np.where(scores.variants < 0, -1, scores.variants + len(rows))
            npost[scores.instances] = scores.npost
            cells.append(scores.cells.copy())
            cells[-1]["pronunciation"] += len(rows)
            rows += scores.rows
        return ScoreTable(rows, said, npost, np.concatenate(cells, dtype=CELL), weighing)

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
        return Ranking(self.rows, self.cells, self._populations)

    def ranking_of(self, word: str) -> Ranking:
        """Of one word's rows, which is much quicker after an edit."""
        places = self.places[word]
        cells = self.cells[slice(*self._first_cells[[places[0], places[-1] + 1]])].copy()
        cells["pronunciation"] -= places[0]
        return Ranking(self.rows[places[0] : places[-1] + 1], cells, self._populations)

    @cached_property
    def _first_cells(self) -> IntArray:
        return self.cells["pronunciation"].searchsorted(np.arange(len(self.rows) + 1))

    @cached_property
    def _populations(self) -> Populations:
        return Populations.of(self.cells)


def _restored(best: list[Any] | None) -> BestProposal | None:
    return BestProposal._make([tuple(best[0]), *best[1:-2], tuple(best[-2]), best[-1]]) if best else None
