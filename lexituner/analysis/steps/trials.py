"""Every single edit tried on the aligned words, and the processes of connected speech that this shows."""

from lexituner.analysis.scored_speech import Tried
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.phone_scores import PhoneScoresStep
from lexituner.lexicon.speech_rules import SpeechRule
from lexituner.pipeline.step import Job, Product
from lexituner.proposals.patterns.speech import Process, find_processes
from lexituner.scoring.trials import Trials


@registered
class TrialsStep(AnalysisStep[Tried]):
    name = "trials"
    version = 2
    needs = (PhoneScoresStep,)
    stage = "Listening for habits of speech"
    cost = 3

    def applies(self) -> bool:
        return self.has(PhoneScoresStep)

    def compute(self, job: Job) -> Product:
        speech = self.need(PhoneScoresStep)
        trials = Trials.of(speech.scored, speech.usable, job.progress)
        found = find_processes(speech.scored, trials, tuple(self.inputs.phone_set.sounds))
        arrays, unit = trials.stored()
        return Product(arrays, {"unit": unit, "processes": found})

    def load(self, product: Product) -> Tried:
        found = [
            Process(SpeechRule(old, new, tuple(left), tuple(right)), *figures)
            for (old, new, left, right), *figures in product.meta["processes"]
        ]
        return Tried(Trials.restored(product.arrays, product.meta["unit"]), found)
