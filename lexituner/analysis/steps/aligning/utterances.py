"""The steps' transcripts, words and frames, put together as an aligner takes them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lexituner.acoustics.features import FRAME_SHIFT
from lexituner.alignment.speech import TranscribedSpeech
from lexituner.alignment.sphinx import suits_pocketsphinx
from lexituner.alignment.utterances import Utterance
from lexituner.analysis.inputs import Inputs
from lexituner.analysis.steps.aligning.worded_texts import Wording
from lexituner.analysis.steps.audio_frames import Features
from lexituner.corpus.alignment import Recording
from lexituner.corpus.transcript import Transcript
from lexituner.progress import Progress


class Place(NamedTuple):
    """Where an utterance is: in which of the recordings, and how many seconds into it."""

    row: int
    start: float


@dataclass(frozen=True, eq=False)
class Utterances:
    """`places` and `spoken` have an item for each utterance, in order of recording and time."""

    inputs: Inputs
    recordings: list[Recording]
    features: Features
    places: list[Place]
    spoken: list[Utterance]

    @classmethod
    def of(cls, inputs: Inputs, transcripts: list[Transcript], wording: Wording, features: Features) -> "Utterances":
        timeline, places, spoken = features.timeline, [], []
        for row, (transcript, said) in enumerate(zip(transcripts, wording.words, strict=True)):
            for interval, words in zip(transcript.utterances, said, strict=True):
                start, end = timeline.rows(np.array([row, row]), np.array(interval[:2])).tolist()
                places.append(Place(row, (start - int(timeline.offsets[row])) * FRAME_SHIFT))
                spoken.append(Utterance(start, end, transcript.recording.speaker, words))
        return cls(inputs, [transcript.recording for transcript in transcripts], features, places, spoken)

    def only(self, numbers: list[int]) -> "Utterances":
        return replace(self, places=[self.places[at] for at in numbers], spoken=[self.spoken[at] for at in numbers])

    @property
    def aligner(self) -> str:
        """The one that the settings name, or else the one that should do better."""
        if (settings := self.inputs.settings).aligner or settings.aligner_file:
            return settings.aligner or "kept"
        seconds = [(each.end - each.start) * FRAME_SHIFT for each in self.spoken]
        return "pocketsphinx" if suits_pocketsphinx(self.inputs.edits.lexicon, seconds) else "trained"

    def speech(self, progress: Progress) -> TranscribedSpeech:
        return TranscribedSpeech(self.features.frames, self.spoken, self.inputs.phone_set.sound, progress)
