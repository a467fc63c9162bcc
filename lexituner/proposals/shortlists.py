"""What a search leaves behind: an entry's best candidates, with all that was measured of them and no judgement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lexituner.arrays import BoolArray, FloatArray, IntArray, Strings, Table

CANDIDATE = np.dtype([("length", "i4"), ("sources", "i4"), ("spelling", "f4"), ("phonotactics", "f4")])
"""Its number of sounds; a bit for each of `candidates.SOURCES` that found it; and the nats by which it beats the entry
in the G2P model and as a string of sounds.
"""
HEARD = np.dtype([("instance", "i8"), ("ceiling", "f4"), ("lead", "f4")])
"""A tested instance, the nats by which a phone loop beats the entry there, and those by which the entry beats leaving
the word out.
"""
ENTRY = np.dtype([(name, "f4") for name in ("disagreement", "strangeness", "said", "share", "present")])
"""−log P(entry | spelling) in nats; by how many nats a letter the spelling itself surprises the G2P model; the number
of the word's instances, and this entry's share of them; and the number of the word's entries.
"""
MOST_GAIN = 2000
"""Gains are clipped to this many nats. The negative bound marks an instance too short for the candidate."""


class Shortlist(NamedTuple):
    """`figures` has one row of ENTRY. `sounds` are those of the `candidates`, end to end, and `flat_gains` their gains.

    For a word that the lexicon lacks, its spelling's best guess stands in for the `entry`, and is a candidate too.
    """

    entry: IntArray
    figures: Table
    heard: Table
    candidates: Table
    sounds: IntArray
    flat_gains: FloatArray

    @property
    def gains(self) -> FloatArray:
        """(candidates, instances) nats by which each beats the best of the word's entries."""
        return self.flat_gains.reshape(len(self.candidates), len(self.heard))

    @property
    def strings(self) -> list[tuple[int, ...]]:
        return Strings(self.sounds, np.append(0, np.cumsum(self.candidates["length"]))).unpacked()

    @property
    def is_new(self) -> bool:
        return not self.figures["present"][0]

    def within(self, chosen: BoolArray) -> "Shortlist":
        """As if only these of the tested instances had been."""
        return self._replace(heard=self.heard[chosen], flat_gains=self.gains[:, chosen].ravel())

    def of_instances(self, instances: IntArray) -> "Shortlist":
        """The same, where another analysis has numbered the instances anew."""
        heard = self.heard.copy()
        heard["instance"] = instances
        return self._replace(heard=heard)


_TYPES: tuple[Any, ...] = (np.int32, ENTRY, HEARD, CANDIDATE, np.int32, np.float32)


@dataclass(frozen=True, eq=False)
class Shortlists:
    """Many, with each field end to end in `joined`. `sizes` is (shortlists, fields)."""

    joined: Shortlist
    sizes: IntArray

    @classmethod
    def of(cls, found: Sequence[Shortlist]) -> "Shortlists":
        joined = (
            np.concatenate([np.zeros(0, kind), *(each[field] for each in found)], dtype=kind)
            for field, kind in enumerate(_TYPES)
        )
        sizes = np.array([list(map(len, each)) for each in found], np.int64).reshape(-1, len(_TYPES))
        return cls(Shortlist._make(joined), sizes)

    @classmethod
    def restored(cls, arrays: Mapping[str, Table]) -> "Shortlists":
        return cls(Shortlist._make(arrays[f"shortlists-{name}"] for name in Shortlist._fields), arrays["shortlists"])

    def stored(self) -> dict[str, Table]:
        return {f"shortlists-{name}": array for name, array in self.joined._asdict().items()} | {
            "shortlists": self.sizes
        }

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, place: int) -> Shortlist:
        bounds = zip(self.joined, *self._bounds[place : place + 2].tolist(), strict=True)
        return Shortlist._make(array[start:end] for array, start, end in bounds)

    def bounds(self, field: str) -> IntArray:
        """Shortlist s has the items `bounds[s] : bounds[s + 1]` of that field."""
        return np.ascontiguousarray(self._bounds[:, Shortlist._fields.index(field)])

    @cached_property
    def owners(self) -> IntArray:
        """For each candidate, its shortlist."""
        return np.repeat(np.arange(len(self)), np.diff(self.bounds("candidates")))

    @cached_property
    def _bounds(self) -> IntArray:
        return np.concatenate([np.zeros((1, len(_TYPES)), np.int64), np.cumsum(self.sizes, axis=0)])
