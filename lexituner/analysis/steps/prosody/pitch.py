"""The pitch and the spectrum of every recording of the corpus."""

from collections.abc import Sequence

from lexituner.acoustics.features import FrontEnd
from lexituner.analysis.step import registered
from lexituner.analysis.steps.audio_frames import ListeningStep
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.corpus.alignment import Recording
from lexituner.lexicon.marks import writes_marks
from lexituner.prosody.frames import FRONT_END


@registered
class PitchStep(ListeningStep):
    """Its frames begin with the log-mel bands, which the step `features` copies and so spares a second decoding."""

    name = "pitch"
    version = 1
    needs = (CorpusStep,)
    cost = 16

    def applies(self) -> bool:
        if not writes_marks(self.inputs.phone_set) or not self.has(CorpusStep):
            return False
        return any(recording.audio for recording in self.recordings())

    def recordings(self) -> Sequence[Recording]:
        return self.need(CorpusStep).corpus.recordings

    def extractor(self) -> FrontEnd:
        return FRONT_END
