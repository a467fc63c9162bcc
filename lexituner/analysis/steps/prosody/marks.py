"""What was heard of each syllable's tone or stress, and how each spoken entry's marks stand against that."""

import numpy as np

from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.baseline import BaselineStep
from lexituner.analysis.steps.g2p import G2PStep
from lexituner.analysis.steps.phone_scores import PhoneScoresStep
from lexituner.analysis.steps.prosody.pitch import PitchStep
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.segments import Segments
from lexituner.corpus.sounds import numbers_of
from lexituner.lexicon.marks import MarkNotation
from lexituner.pipeline.step import Job, Product
from lexituner.prosody.checks import MarkAnalysis
from lexituner.prosody.judge import HeardMarks, MarkJudge
from lexituner.prosody.mark_posteriors import hear_marks
from lexituner.prosody.syllables import AlignedSyllables
from lexituner.prosody.system import MarkSystem


@registered
class MarksStep(AnalysisStep[MarkAnalysis]):
    """It learns from the lexicon's file. Edited entries are checked afresh by each snapshot."""

    name = "marks"
    version = 2
    needs = (PitchStep, PhoneScoresStep, BaselineStep, G2PStep)
    stage = "Listening for tone and stress"
    cost = 8

    def applies(self) -> bool:
        return self.has(PitchStep) and self.has(PhoneScoresStep)

    def compute(self, job: Job) -> Product:
        speech, pitch, lexicon = self.need(PhoneScoresStep), self.need(PitchStep), self.inputs.file.lexicon
        corpus, sounds = speech.scored.corpus, ["", *sorted(set(speech.label_sounds))]
        notation = MarkNotation(self.inputs.phone_set, (entry.phones for entry in lexicon))
        system = MarkSystem.of(notation.read(entry.phones).marks for entry in lexicon)
        segments = Segments.of(corpus, pitch.timeline, numbers_of(speech.label_sounds, sounds))
        syllables = AlignedSyllables.of(segments, np.array([sound in notation.vowels for sound in sounds]))
        concordance = Concordance(corpus, lexicon)
        spoken = {word: lexicon.pronunciations(word) for word in concordance.labels if word in lexicon}
        markings = {word: {notation.read(phones).marks for phones in variants} for word, variants in spoken.items()}
        learning = job.progress.part("", 0, 0.6)
        log_posteriors = hear_marks(syllables, pitch.frames, system, concordance, markings, speech.usable, learning)
        heard = HeardMarks(corpus, speech.label_sounds, speech.usable, syllables.bounds, log_posteriors)
        judge = MarkJudge(notation, system, heard, self.need(G2PStep).marking_log_probabilities)
        analysis = MarkAnalysis.of(judge, spoken, concordance, job.progress.part("", 0.6, 1))
        return Product({"bounds": heard.bounds, "log_posteriors": log_posteriors}, analysis.stored())

    def load(self, product: Product) -> MarkAnalysis:
        speech = self.need(PhoneScoresStep)
        heard = HeardMarks(speech.scored.corpus, speech.label_sounds, speech.usable, **product.arrays)
        return MarkAnalysis.restored(heard, product.meta)
