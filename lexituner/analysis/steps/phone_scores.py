"""Each aligned phone's frames and fit, the doubtful places in the transcripts, and the instances that are set aside.

They are stored so that a large corpus opens at once, and so that the processes of the search can share them.
"""

from lexituner.analysis.mismatches import doubts
from lexituner.analysis.scored_speech import ScoredSpeech
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.corrected_corpus import CorrectedCorpusStep
from lexituner.analysis.steps.posteriors import PosteriorsStep
from lexituner.corpus.segments import Segments
from lexituner.corpus.sounds import numbers_of, sounds_of_labels
from lexituner.pipeline.step import Job, Product
from lexituner.proofreading.slips import TRANSCRIPTS, find_slips, touched_by
from lexituner.scoring.scored_alignment import ScoredAlignment
from lexituner.scoring.screening import BY_ITS_READING, BY_THE_TRANSCRIPT, screen
from lexituner.scoring.weights import digest_of_weights

_OF_SEGMENTS, _OF_SCORED = ("sounds", "starts", "ends"), ("values", "left", "right", "edges")


@registered
class PhoneScoresStep(AnalysisStep[ScoredSpeech]):
    name = "phone-scores"
    version = 4
    needs = (CorrectedCorpusStep, PosteriorsStep)
    stage = "Scoring phones and proofreading"
    cost = 6

    def applies(self) -> bool:
        return self.has(PosteriorsStep)

    def sources(self) -> object:
        return digest_of_weights(TRANSCRIPTS)

    def compute(self, job: Job) -> Product:
        (posteriors, label_sounds, _), corpus = self.need(PosteriorsStep), self.need(CorrectedCorpusStep).corpus
        label_sounds = label_sounds + sounds_of_labels(corpus.phone_labels, self.inputs.phone_set)[len(label_sounds) :]
        segments = Segments.of(corpus, posteriors, numbers_of(label_sounds, posteriors.sounds))
        scored = ScoredAlignment.of(posteriors, segments)
        aside, slips = screen(scored), find_slips(scored, job.progress)
        aside[touched_by(slips, scored.corpus) & (aside == 0)] = BY_THE_TRANSCRIPT
        notes = doubts(scored, aside, self.inputs.settings)
        # A number may be said in a way, or a language, that was not among its readings.
        aside[self.need(CorrectedCorpusStep).read_instances()] = BY_ITS_READING
        arrays = {name: getattr(segments, name) for name in _OF_SEGMENTS}
        arrays |= {name: getattr(scored, name) for name in _OF_SCORED}
        return Product(
            arrays | {"aside": aside, "slips": slips},
            {"notes": notes, "label_sounds": label_sounds},
        )

    def load(self, product: Product) -> ScoredSpeech:
        posteriors, arrays = self.need(PosteriorsStep).posteriors, product.arrays
        segments = Segments(self.need(CorrectedCorpusStep).corpus, posteriors, *(arrays[name] for name in _OF_SEGMENTS))
        scored = ScoredAlignment(posteriors, segments, *(arrays[name] for name in _OF_SCORED))
        return ScoredSpeech(
            scored, product.meta["label_sounds"], arrays["aside"], product.meta["notes"], arrays["slips"]
        )
