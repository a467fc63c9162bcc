"""The features of every recording of the corpus, from which posteriors are estimated."""

from collections.abc import Sequence

from lexituner.analysis.step import registered
from lexituner.analysis.steps.aligning.frames import FramesStep
from lexituner.analysis.steps.audio_frames import Features, ListeningStep
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.steps.prosody.pitch import PitchStep
from lexituner.corpus.alignment import Recording
from lexituner.prosody.frames import SPECTRUM

__all__ = ["Features", "FeaturesStep"]


@registered
class FeaturesStep(ListeningStep):
    name = "features"
    version = 1
    needs = (CorpusStep, FramesStep, PitchStep)

    def applies(self) -> bool:
        if self.inputs.settings.posteriors or not self.has(CorpusStep):
            return False
        return any(recording.audio for recording in self.recordings())

    def recordings(self) -> Sequence[Recording]:
        return self.need(CorpusStep).corpus.recordings

    def kind(self) -> str:
        return self.inputs.settings.features

    def heard_already(self) -> Features | None:
        if self.has(PitchStep):
            heard = self.need(PitchStep)
            return heard._replace(frames=heard.frames[:, SPECTRUM])
        return self.need(FramesStep) if self.has(FramesStep) else None
