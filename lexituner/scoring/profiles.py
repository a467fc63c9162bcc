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
    """One phone of a pronunciation, beside the population from which its z-score comes.

    `values` is its CM_npost in each of the word's instances. `population` is the CM_npost of its commonest triphone,
    written `L-P+R`, in other words. If that has fewer than 20 instances, it is that of the phone in any context and
    word, written `*-P+*`. `mean` and `sd` are the population's.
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
        """`values` in standard deviations, shifted so that their mean is `z`."""
        # z takes each instance against its own context, so this population gives the spread but not the level.
        return self.z + (self.values - self.values.mean()) / max(self.sd, LEAST_SD) if len(self.values) else self.values


@dataclass(frozen=True, eq=False)
class Variant:
    """A pronunciation that is `preferred` in so many of the word's `instances`, with its smoothed probability."""

    phones: Phones
    preferred: int
    instances: int
    probability: float


def phone_scores(
    scored: ScoredAlignment, phones: Phones, placed: Table, word_instances: IntArray, z: FloatArray, classic: FloatArray
) -> list[PhoneScore]:
    """Gather the distributions for each phone of a pronunciation.

    `placed` holds the PLACED phones of the instances that are said this way, and `word_instances` all instances of the
    word. `z` and `classic` are (phones,).
    """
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
