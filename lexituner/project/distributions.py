"""All the instances of one phone or triphone, and which of them stand out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, Table
from lexituner.project.census import Census, Unit
from lexituner.scoring.screening import REASONS
from lexituner.scoring.triphones import OUTLYING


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
    set_aside: str


@dataclass(frozen=True, eq=False)
class Distribution(Sequence[Token]):
    """The most outlying first. Rows are made as they are asked for, since a phone may be said 100,000 times.

    `values` is the confidence of each of `tokens`, and `population` that of everyone's, against which `z` is taken.
    Where there is no confidence they are durations in milliseconds, and both the long and the short stand out.
    """

    census: Census
    unit: Unit
    tokens: Table
    values: FloatArray
    z: FloatArray
    outlying: BoolArray
    population: FloatArray

    @classmethod
    def of(cls, census: Census, unit: Unit, speaker: str | None = None) -> "Distribution":
        alike = census.tokens["sound"] == unit.sound
        if unit.context:
            alike &= (census.tokens["left"] == unit.context[0]) & (census.tokens["right"] == unit.context[1])
        tokens = census.tokens[alike]
        population = (tokens["value"] if census.measure else 1000 * tokens["duration"]).astype(float)
        z = census.sign * (population - population.mean()) / max(population.std(), 1e-3)
        lowness = z if census.measure else -np.abs(z)
        order = np.argsort(lowness, kind="stable")
        order = order[census.said_by(speaker)[alike][order]]
        return cls(census, unit, tokens[order], population[order], z[order], lowness[order] < OUTLYING, population)

    def __len__(self) -> int:
        return len(self.tokens)

    def __getitem__(self, place: Any) -> Any:
        census = self.census
        instance, row, sound, left, right, start, duration, value = self.tokens[place].tolist()
        recording, word = census.corpus.recordings[row], census.corpus.word(instance).label
        named = word, census.triphone(left, sound, right), recording.name, recording.speaker
        figures = round(start, 6), round(duration, 6), value, float(self.z[place])
        return Token(place, instance, *named, *figures, REASONS[census.aside[instance]])
