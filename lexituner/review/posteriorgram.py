"""One recording's posteriors at every scale, so that any stretch of it can be drawn at once."""

from dataclasses import dataclass

import numpy as np

from lexituner.arrays import IntArray
from lexituner.corpus.posteriors import Posteriors
from lexituner.lexicon.features import distances, is_vowel

_BLOCK = 1 << 14


@dataclass(frozen=True, eq=False)
class Posteriorgram:
    """`layers[0]` is (frames, sounds), with 255 for certainty. Each next layer has the higher of two rows of the last.

    `order` lists the sounds for display: silence, the vowels and then the consonants, similar ones together.
    """

    frame_shift: float
    sounds: list[str]
    order: IntArray
    layers: list[IntArray]

    @classmethod
    def of(cls, posteriors: Posteriors, recording: int) -> "Posteriorgram | None":
        """None if the recording has no posteriors."""
        first, last = int(posteriors.offsets[recording]), int(posteriors.ends[recording])
        if first == last:
            return None
        blocks = (posteriors.probabilities(start, min(start + _BLOCK, last)) for start in range(first, last, _BLOCK))
        layers: list[IntArray] = [np.concatenate([(block * 255 + 0.5).astype(np.uint8) for block in blocks])]
        while len(finer := layers[-1]) > 1:
            layers.append(finer[::2].copy())
            np.maximum(layers[-1][: len(finer) // 2], finer[1::2], out=layers[-1][: len(finer) // 2])
        return cls(posteriors.frame_shift, posteriors.sounds, _similar_together(posteriors.sounds), layers)

    def between(self, start: float, end: float, most: int) -> tuple[float, float, IntArray]:
        """About `most` steps or fewer that cover a span: when they begin, their length, and (steps, sounds)."""
        depth = int(np.clip(np.ceil(np.log2((end - start) / self.frame_shift / most)), 0, len(self.layers) - 1))
        step = self.frame_shift * 2**depth
        first = int(start / step)
        return first * step, step, self.layers[depth][first : int(np.ceil(end / step))]

    def likeliest(self, start: float, end: float) -> tuple[int, float]:
        """The sound with the most probability in a span, and the time of its centre of gravity."""
        first = round(start / self.frame_shift)
        frames = self.layers[0][first : round(end / self.frame_shift)]
        sound = int(frames.sum(axis=0).argmax())
        middle = (np.arange(len(frames)) + 0.5) @ frames[:, sound] / max(frames[:, sound].sum(), 1)
        return sound, float(first + middle) * self.frame_shift


def _similar_together(sounds: list[str]) -> IntArray:
    """Each sound is followed by the nearest that is left, and a vowel by a vowel while there is one."""
    vowels = is_vowel(sounds[1:])
    apart = distances(sounds[1:]) + ~vowels
    order = [int(vowels.argmax())]
    while len(order) < len(vowels):
        apart[:, order[-1]] = np.inf
        order.append(int(apart[order[-1]].argmin()))
    return np.array([-1, *order]) + 1
