"""The log-mel frames of every recording that has a transcript, for the aligner."""

from collections.abc import Sequence

from lexituner.analysis.step import registered
from lexituner.analysis.steps.aligning.transcripts import TranscriptsStep
from lexituner.analysis.steps.audio_frames import ListeningStep
from lexituner.corpus.alignment import Recording


@registered
class FramesStep(ListeningStep):
    name = "frames"
    version = 1
    needs = (TranscriptsStep,)

    def applies(self) -> bool:
        return self.has(TranscriptsStep)

    def recordings(self) -> Sequence[Recording]:
        return [transcript.recording for transcript in self.need(TranscriptsStep).transcripts]
