"""The score table: every spoken pronunciation's fit, and the best proposal against it."""

from dataclasses import replace

from lexituner.analysis.score_table import ScoreTable
from lexituner.analysis.second_pass import SecondPass, outdated_words
from lexituner.analysis.set_aside import flagged_instances
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.baseline import BaselineStep
from lexituner.analysis.steps.g2p import G2PStep
from lexituner.analysis.steps.phone_scores import PhoneScoresStep
from lexituner.corpus.concordance import Concordance
from lexituner.pipeline.step import Job, Product


@registered
class WordScoresStep(AnalysisStep[ScoreTable]):
    """Edits are not among its sources, since each snapshot's second pass follows them."""

    name = "word-scores"
    version = 7
    needs = (PhoneScoresStep, BaselineStep, G2PStep)
    stage = "Searching for better pronunciations"
    cost = 22

    def applies(self) -> bool:
        return self.has(PhoneScoresStep)

    def is_behind(self, value: ScoreTable) -> bool:
        """Storing the edited words' scores spares every later opening their search."""
        edits, corpus = self.inputs.edits, self.need(PhoneScoresStep).scored.corpus
        concordance = Concordance(corpus, edits.lexicon)
        return bool(
            outdated_words(value, concordance, edits.lexicon, flagged_instances(corpus, concordance, edits.flags))
        )

    def compute(self, job: Job) -> Product:
        speech = self.need(PhoneScoresStep)
        table, recalled, guessed = ScoreTable.empty(len(speech.aside)), {}, 0.0
        if job.former and job.unchanged == set(self.needs):
            table = self.load(job.former)
        elif job.former and BaselineStep in job.unchanged:
            former = self.load(job.former)
            if G2PStep in job.unchanged:
                # Only the speech has changed, so a word whose own instances have not is not searched again.
                recalled = {row.fingerprint: row.best_proposal for row in former.rows if row.best_proposal}
                if former.weighing and len(former.weighing.margins.counts) == len(speech.scored.posteriors.sounds):
                    table = replace(table, weighing=former.weighing)
            elif former.weighing and self.inputs.edits.unsaved():
                guessed = former.weighing.guessed
        second_pass = SecondPass(speech, self.inputs.phone_set, lambda: self.need(G2PStep), table, recalled, guessed)
        return Product(*second_pass.scores_for(self.inputs.edits, job.progress).table.stored())

    def load(self, product: Product) -> ScoreTable:
        return ScoreTable.restored(product.arrays, product.meta)
