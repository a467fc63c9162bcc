"""The corpus with its corrected utterances aligned again. The models lie upstream, so a correction retrains nothing."""

from dataclasses import replace

from lexituner.analysis.amending.lines import corrections_of
from lexituner.analysis.amending.speech import CorrectedSpeech
from lexituner.analysis.step import AnalysisStep, registered
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.steps.posteriors import PosteriorsStep
from lexituner.analysis.stored_corpus import AlignedSpeech
from lexituner.pipeline.step import Job, Product


@registered
class CorrectedCorpusStep(AnalysisStep[AlignedSpeech]):
    name = "corrected-corpus"
    version = 1
    needs = (CorpusStep, PosteriorsStep)
    stage = "Aligning corrected transcripts"

    def applies(self) -> bool:
        return self.has(PosteriorsStep)

    def sources(self) -> object:
        return self._speech().to_realign() if corrections_of(self.inputs.edits) else {}

    def compute(self, job: Job) -> Product:
        speech = self._speech()
        if not (texts := speech.to_realign()):
            return Product()
        rows = {row for line in speech.amended if line.id in texts and (row := speech.row_of(line)) is not None}
        corpus = speech.aligned.corpus.with_alignments(
            {row: speech.alignment(row) for row in job.progress.each(sorted(rows))}
        )
        meta = {"word_labels": corpus.word_labels, "phone_labels": corpus.phone_labels, "texts": texts}
        return Product({"words": corpus.words, "phones": corpus.phones}, meta)

    def load(self, product: Product) -> AlignedSpeech:
        aligned, meta = self.need(CorpusStep), product.meta
        if meta is None:
            return aligned
        labels = {name: meta[name] for name in ("word_labels", "phone_labels")}
        corpus = replace(aligned.corpus, **labels, words=product.arrays["words"], phones=product.arrays["phones"])
        return aligned._replace(corpus=corpus, texts={**aligned.texts, **meta["texts"]})

    def _speech(self) -> CorrectedSpeech:
        return CorrectedSpeech(self.need(CorpusStep), self.need(PosteriorsStep).posteriors, self.inputs.edits)
