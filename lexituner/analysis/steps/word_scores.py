"""The score table: every spoken pronunciation's fit, and the best proposal against it."""

from lexituner.analysis.score_table import ScoreTable
from lexituner.analysis.second_pass import SecondPass, outdated_words
from lexituner.analysis.set_aside import flagged_instances
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.baseline import BaselineStep
from lexituner.analysis.steps.g2p import G2PStep
from lexituner.analysis.steps.phone_scores import PhoneScoresStep
from lexituner.analysis.steps.trials import TrialsStep
from lexituner.analysis.word_scores import Recalled
from lexituner.corpus.concordance import Concordance
from lexituner.lexicon.speech_rules import in_force
from lexituner.pipeline.step import Job, Product
from lexituner.proposals.candidates import SOURCES
from lexituner.ranking.odds import ENTRIES
from lexituner.scoring.weights import digest_of_weights


@registered
class WordScoresStep(AnalysisStep[ScoreTable]):
    """Edits are not among its sources, since each snapshot's second pass follows them."""

    name = "word-scores"
    version = 10
    needs = (PhoneScoresStep, TrialsStep, BaselineStep, G2PStep)
    stage = "Searching for better pronunciations"
    cost = 22

    def applies(self) -> bool:
        return self.has(PhoneScoresStep)

    def sources(self) -> object:
        return [digest_of_weights(ENTRIES), self.inputs.sounded.source, *SOURCES]

    def is_behind(self, value: ScoreTable) -> bool:
        """Storing the edited words' scores spares every later opening their search."""
        edits, corpus = self.inputs.edits, self.need(PhoneScoresStep).scored.corpus
        concordance = Concordance(corpus, edits.lexicon)
        return value.rules != in_force(self.need(TrialsStep).rules, edits.flags) or bool(
            outdated_words(value, concordance, edits, flagged_instances(corpus, concordance, edits.flags))
        )

    def compute(self, job: Job) -> Product:
        speech, tried = self.need(PhoneScoresStep), self.need(TrialsStep)
        table, recalled = ScoreTable.empty(len(speech.aside)), None
        if job.former and job.unchanged == set(self.needs) and job.former.meta["weights"] == self.sources():
            table = self.load(job.former)
        elif job.former and job.unchanged >= {BaselineStep, G2PStep}:
            # A word whose own instances have not changed is weighed again, but not searched again.
            former = self.load(job.former)
            recalled = Recalled({row.fingerprint: row.shortlist for row in former.rows if row.weighed}, former.packed)
        phone_set, sounded = self.inputs.phone_set, self.inputs.sounded.phones
        second_pass = SecondPass(speech, tried, phone_set, lambda: self.need(G2PStep), table, recalled, sounded)
        arrays, meta = second_pass.scores_for(self.inputs.edits, job.progress).table.stored()
        return Product(arrays, meta | {"weights": self.sources()})

    def load(self, product: Product) -> ScoreTable:
        return ScoreTable.restored(product.arrays, product.meta)
