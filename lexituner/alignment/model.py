"""The aligner's acoustic model, and its form for storing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexituner.alignment.mixtures import Mixtures
from lexituner.arrays import FloatArray, IntArray

PAUSE, SPEECH = 0, 1
"""The first two mixtures of every model: silence with its noises, and speech at large."""
STATES = 3


@dataclass(frozen=True)
class AlignerModel:
    """Hidden Markov models of three states for each sound.

    `tying` is (sounds, STATES, sounds + 2) and gives a state's mixture in each context. The context of the first state
    is the sound before it in the word, and that of the last state is the sound after it. The last two columns are for
    the edge of the word and for any context. `projection` takes spliced cepstra to the mixtures' dimensions.
    `rounds_left` is 0 once training is finished, and more in a checkpoint.
    """

    sounds: tuple[str, ...]
    tying: IntArray
    projection: FloatArray
    mixtures: Mixtures
    rounds_left: int

    def tying_for(self, sounds: Sequence[str]) -> IntArray:
        """`tying` for another list of sounds. One that the model lacks is scored as speech at large."""
        own = {sound: number for number, sound in enumerate(self.sounds)}
        rows = np.array([own.get(sound, -1) for sound in sounds], np.int64)
        tying = np.concatenate([self.tying, np.full((1, *self.tying.shape[1:]), SPEECH)])
        return tying[rows][:, :, np.append(rows, [-2, -1])].astype(np.int32)

    def to_arrays(self) -> tuple[dict[str, NDArray[Any]], dict[str, Any]]:
        """Named arrays, and the rest in a form that JSON can hold."""
        arrays = {"tying": self.tying, "projection": self.projection, **self.mixtures._asdict()}
        return arrays, {"sounds": list(self.sounds), "rounds_left": self.rounds_left}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, NDArray[Any]], meta: Mapping[str, Any]) -> "AlignerModel":
        # Mapped arrays are copied, or the kernels would be compiled a second time for read-only ones.
        mixtures = Mixtures(*(np.array(arrays[name]) for name in Mixtures._fields))
        tying, projection = np.array(arrays["tying"]), np.array(arrays["projection"])
        return cls(tuple(meta["sounds"]), tying, projection, mixtures, meta["rounds_left"])
