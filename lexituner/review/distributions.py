"""All the instances of one phone or triphone, and which of them stand out."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, Table
from lexituner.review.corpus_stats import CorpusStats, Unit
from lexituner.scoring.screening import REASONS
from lexituner.scoring.triphones import LEAST_SD, OUTLYING

_BINS = 50


class Token(NamedTuple):
    """One time that a phone was said. `instance` is the word that holds it, and `place` its row in the distribution."""

    place: int
    instance: int
    word: str
    triphone: str
    recording: str
    speaker: str
    start: float
    duration: float
    value: float
    z: float
    outlying: bool
    set_aside: str


@dataclass(frozen=True, eq=False)
class Distribution:
    """In order, the most outlying first.

    `values` is the confidence of each of `tokens`, and `population` that of everyone's, against which `z` is taken.
    Where there is no confidence they are durations in milliseconds, and both the long and the short stand out.
    """

    stats: CorpusStats
    unit: Unit
    tokens: Table
    values: FloatArray
    z: FloatArray
    outlying: BoolArray
    population: FloatArray

    @classmethod
    def of(cls, stats: CorpusStats, unit: Unit, speaker: str | None = None) -> "Distribution":
        alike = stats.tokens["sound"] == unit.sound
        if unit.context:
            alike &= (stats.tokens["left"] == unit.context[0]) & (stats.tokens["right"] == unit.context[1])
        tokens = stats.tokens[alike]
        population = (tokens["value"] if stats.measure else 1000 * tokens["duration"]).astype(float)
        z = stats.sign * (population - population.mean()) / max(population.std(), LEAST_SD)
        lowness = z if stats.measure else -np.abs(z)
        order = np.argsort(lowness, kind="stable")
        order = order[stats.said_by(speaker)[alike][order]]
        return cls(stats, unit, tokens[order], population[order], z[order], lowness[order] < OUTLYING, population)

    def bins(self) -> FloatArray:
        """Edges for a histogram. Durations come in steps of 10 ms, and each bin must hold equally many steps."""
        if self.stats.measure:
            return np.histogram_bin_edges(self.population, _BINS)
        width = 10 * (self.population.max() // (10 * _BINS) + 1)
        return np.arange(5 + 10 * ((self.population.min() - 5) // 10), self.population.max() + width + 1, width)

    def rows(self) -> list[Token]:
        stats, tokens, corpus = self.stats, self.tokens, self.stats.corpus
        recordings = [corpus.recordings[row] for row in tokens["recording"].tolist()]
        return list(
            map(
                Token,
                range(len(tokens)),
                tokens["instance"].tolist(),
                [corpus.word_labels[label] for label in corpus.words["label"][tokens["instance"]].tolist()],
                map(stats.triphone, *(tokens[name].tolist() for name in ("left", "sound", "right"))),
                [recording.name for recording in recordings],
                [recording.speaker for recording in recordings],
                *(tokens[name].astype(float).round(6).tolist() for name in ("start", "duration")),
                tokens["value"].tolist(),
                self.z.tolist(),
                self.outlying.tolist(),
                [REASONS[reason] for reason in stats.aside[tokens["instance"]].tolist()],
            )
        )
