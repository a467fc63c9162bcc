"""The distributions behind a pronunciation's scores, for plotting."""

from dataclasses import dataclass

import numpy as np

from lexituner.arrays import FloatArray, IntArray, Table
from lexituner.lexicon.entries import Phones
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.triphones import LEAST_SD, parts, triphones

_LEAST_POPULATION = 20


@dataclass(frozen=True, eq=False)
class PhoneScore:
    """`values` is CM_npost of this phone in the word's instances, and `population` in other words.

    The population is that of its commonest triphone, written `L-P+R`; if that is rare, of the phone in any context.
    `standardised` is `values` on the scale of `z`, which is their mean.
    """

    phone: str
    triphone: str
    z: float
    z_classic: float
    values: FloatArray
    population: FloatArray
    mean: float
    sd: float

    @property
    def standardised(self) -> FloatArray:
        # z takes each instance against its own context, so this population gives the spread but not the level.
        return self.z + (self.values - self.values.mean()) / max(self.sd, LEAST_SD) if len(self.values) else self.values


@dataclass(frozen=True, eq=False)
class Variant:
    """A pronunciation is `preferred` in so many of the word's `instances`."""

    phones: Phones
    preferred: int
    instances: int
    probability: float


def phone_scores(
    scored: ScoredAlignment, phones: Phones, placed: Table, word_instances: IntArray, z: FloatArray, classic: FloatArray
) -> list[PhoneScore]:
    """`placed` holds the phones of the instances that are said this way."""
    names, found = ["#", *scored.posteriors.sounds[1:]], []
    for position, phone in enumerate(phones):
        own = placed[(placed["position"] == position) & ~np.isnan(placed["value"])]
        label, population = f"*-{phone}+*", np.zeros(0, np.float32)
        if len(own):
            contexts, counts = np.unique(triphones(own["left"], own["sound"], own["right"]), return_counts=True)
            left, sound, right = parts(commonest := int(contexts[counts.argmax()]))
            rows, theirs = scored.phones_of_sound(sound)
            alike = rows[theirs == commonest]
            alike = alike[~np.isin(scored.corpus.phones["word"][alike], word_instances, kind="sort")]
            if len(alike) >= _LEAST_POPULATION:
                label, rows = f"{names[left]}-{phone}+{names[right]}", alike
            population = scored.values[rows]
        mean, sd = (float(population.mean()), float(population.std())) if len(population) else (np.nan, np.nan)
        scores = float(z[position]), float(classic[position])
        found.append(PhoneScore(phone, label, *scores, own["value"], population, mean, sd))
    return found
