"""Frames and transcripts, made ready once for both training and aligning."""

from collections.abc import Callable, Sequence

import numpy as np

from lexituner.alignment.cepstra import Cepstra
from lexituner.alignment.graph import WordNodes
from lexituner.alignment.utterances import Unaligned, Utterance, Word
from lexituner.arrays import IntArray
from lexituner.progress import Progress

_LEAST_FRAMES = 3
"""Per phone, on average. Nobody says more than 33 phones in a second."""


class TranscribedSpeech:
    """`frames` is (rows, bands) as `log_mel` gives them, and may be mapped. `sound` is `PhoneSet.sound`.

    `words` are the different words, and `transcripts` holds each utterance as indices into them. `faults` has the
    reason for each utterance that no model could align, and `usable` lists the others.
    """

    def __init__(
        self, frames: IntArray, utterances: Sequence[Utterance], sound: Callable[[str], str], progress: Progress
    ) -> None:
        numbers: dict[Word, int] = {}
        self.transcripts = [
            np.array([numbers.setdefault(word, len(numbers)) for word in utterance.words], np.int64)
            for utterance in utterances
        ]
        self.words = list(numbers)
        self.nodes = WordNodes(self.words, sound)
        self.cepstra = Cepstra(frames, utterances, progress)
        self.lengths = np.array([max(utterance.end - utterance.start, 0) for utterance in utterances], np.int64)
        self.speakers = [utterance.speaker for utterance in utterances]
        self.instances = np.bincount(np.concatenate([np.zeros(0, np.int64), *self.transcripts]), minlength=len(numbers))
        self.phone_counts = np.array([len(sounds) for sounds in self.nodes.first_variants], np.int64)
        """Of each word's first pronunciation; 0 if it has none."""
        self.guessed = np.array([word.guessed for word in self.words], bool)
        self.faults = {number: fault for number in range(len(utterances)) if (fault := self._fault(number))}
        self.usable = [number for number in range(len(utterances)) if number not in self.faults]

    def _fault(self, number: int) -> Unaligned | None:
        words, frames = self.transcripts[number], self.lengths[number]
        if not frames:
            return Unaligned("The recording has no audio.", "Check its file, and the times given for it.")
        if self.cepstra.silent[number]:
            return Unaligned("The recording is silent.", "Check its file, and which channel holds the speech.")
        if not len(words):
            return Unaligned("The transcript has no words.", "Write down what is said, or leave the recording out.")
        if _LEAST_FRAMES * np.maximum(self.phone_counts[words], 1).sum() > frames:
            cause = f"The transcript has too many words for the recording: {len(words):,} in {frames / 100:.1f} s."
            remedy = "Check that it belongs to this recording, and that the audio is not cut short."
            return Unaligned(cause, remedy, int(np.count_nonzero(self.phone_counts[words])), True)
        return None
