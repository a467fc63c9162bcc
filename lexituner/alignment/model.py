"""The aligner's acoustic model, and its form for storing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexituner.alignment.mixtures import Mixture, Mixtures
from lexituner.arrays import FloatArray, IntArray

PAUSE, SPEECH = 0, 1
"""The first two mixtures of every model: silence with its noises, and speech at large."""
STATES = 3
_HANDICAP = 0.4
"""The share of the margin that is added to speech at large. A wrong transcript, free to choose its own timing, gains
about a quarter of the margin. Without a handicap it would always be preferred to untranscribed speech."""


@dataclass(frozen=True)
class AlignerModel:
    """Hidden Markov models of three states for each sound.

    `tying` is (sounds, STATES, sounds + 2) and gives a state's mixture in each context. The context of the first state
    is the sound before it in the word, and that of the last state is the sound after it. The last two columns are for
    the edge of the word and for any context. `projection` takes spliced cepstra to the mixtures' dimensions.
    `margin` is by how many nats a frame's own state fits it better than speech at large, on average.
    `rounds_left` is 0 once training is finished, and more in a checkpoint.
    """

    sounds: tuple[str, ...]
    tying: IntArray
    projection: FloatArray
    mixtures: Mixtures
    margin: float
    rounds_left: int

    @classmethod
    def of(
        cls,
        sounds: tuple[str, ...],
        tying: IntArray,
        projection: FloatArray,
        mixtures: Sequence[Mixture],
        counts: FloatArray,
        rounds_left: int,
    ) -> "AlignerModel":
        """`counts` tells how many frames each mixture stands for."""
        peaks = np.array([mixture.weights @ mixture.constants for mixture in mixtures])
        gains, own = peaks[SPEECH + 1 :] - peaks[SPEECH], counts[SPEECH + 1 :]
        margin = max(float(gains @ own / max(own.sum(), 1)), 0.0)
        packed = Mixtures.of(mixtures)
        packed.constants[packed.bounds[SPEECH] : packed.bounds[SPEECH + 1]] += _HANDICAP * margin
        return cls(sounds, tying, projection, packed, margin, rounds_left)

    def tying_for(self, sounds: Sequence[str]) -> IntArray:
        """`tying` for another list of sounds. One that the model lacks is scored as speech at large."""
        own = {sound: number for number, sound in enumerate(self.sounds)}
        rows = np.array([own.get(sound, -1) for sound in sounds], np.int64)
        tying = np.concatenate([self.tying, np.full((1, *self.tying.shape[1:]), SPEECH)])
        return tying[rows][:, :, np.append(rows, [-2, -1])].astype(np.int32)

    def to_arrays(self) -> tuple[dict[str, NDArray[Any]], dict[str, Any]]:
        """Named arrays, and the rest in a form that JSON can hold."""
        arrays = {"tying": self.tying, "projection": self.projection, **self.mixtures._asdict()}
        return arrays, {"sounds": list(self.sounds), "margin": self.margin, "rounds_left": self.rounds_left}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, NDArray[Any]], meta: Mapping[str, Any]) -> "AlignerModel":
        # Mapped arrays are copied, or the kernels would be compiled a second time for read-only ones.
        mixtures = Mixtures(*(np.array(arrays[name]) for name in Mixtures._fields))
        tying, projection = np.array(arrays["tying"]), np.array(arrays["projection"])
        return cls(tuple(meta["sounds"]), tying, projection, mixtures, meta["margin"], meta["rounds_left"])
