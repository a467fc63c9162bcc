"""What the phone loop hears in a sample of the corpus's instances."""

import numpy as np

from lexituner.analysis.step import registered
from lexituner.analysis.steps.confusion.edited_words import EditedWordsStep
from lexituner.analysis.steps.confusion.observations import ObservationsStep
from lexituner.analysis.steps.phone_scores import PhoneScoresStep
from lexituner.analysis.windows import decoded
from lexituner.arrays import IntArray, Strings, spans
from lexituner.confusion.observations import Observations, with_entries, with_spoken_tones
from lexituner.confusion.phonemes import Phonemes
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.corpus import Corpus
from lexituner.formats.lexicons import LexiconFile
from lexituner.pipeline.step import Job, Product
from lexituner.progress import Progress
from lexituner.scoring.scored_alignment import ScoredAlignment

_PER_WORD, _MOST_INSTANCES, _BATCH = 20, 30_000, 2000


@registered
class DecodeInstances(ObservationsStep):
    method = "phone loop"
    version = 2
    needs = (PhoneScoresStep, EditedWordsStep)

    def applies(self) -> bool:
        return not self.has_transcripts() and self.has(PhoneScoresStep)

    def sources(self) -> object:
        return Phonemes(self.inputs.phone_set).names

    def compute(self, job: Job) -> Product:
        """A mended entry's phones are what was spoken. Left as aligned, its error would be learnt as a confusion."""
        scored, file = self.need(PhoneScoresStep).scored, self.inputs.file
        heard = decode_instances(scored, file, sample_instances(scored.corpus), job.progress)
        return self.product(with_entries(heard, self.need(EditedWordsStep), Phonemes(file.phone_set)))


def sample_instances(corpus: Corpus, among: IntArray | None = None) -> IntArray:
    """A few of each word, so that the commonest words' habits are not taken for those of their phones."""
    usable = np.flatnonzero(corpus.words["count"])
    shuffled = np.random.default_rng(0).permutation(usable if among is None else np.intersect1d(usable, among))
    order = corpus.words["label"][shuffled].argsort(kind="stable")
    labels = corpus.words["label"][shuffled[order]]
    turns = np.empty_like(order)
    turns[order] = np.arange(len(order)) - labels.searchsorted(labels)
    return np.sort(shuffled[turns < _PER_WORD][:_MOST_INSTANCES])


def decode_instances(
    scored: ScoredAlignment, file: LexiconFile, instances: IntArray, progress: Progress
) -> Observations:
    """Each instance's aligned phones beside those that the phone loop hears. One that it cannot decode is left out."""
    corpus, phonemes = scored.corpus, Phonemes(file.phone_set)
    batches = [instances[start : start + _BATCH] for start in range(0, len(instances), _BATCH)]
    strings = [string for batch in progress.map(lambda batch: decoded(scored, batch), batches) for string in batch]
    numbers = [phonemes.number(sound) for sound in scored.posteriors.sounds]
    heard = [tuple(numbers[sound] for sound in string if numbers[sound]) for string in strings]
    aligned, words = np.array([phonemes.number(label) for label in corpus.phone_labels]), corpus.words[instances]
    bounds = np.append(0, np.cumsum(words["count"]))
    spoken = Strings(aligned[corpus.phones["label"][spans(words["first"], words["count"])]], bounds).unpacked()
    spellings = Concordance(corpus, file.lexicon).spellings
    rows = zip(spoken, heard, (spellings[label] for label in words["label"].tolist()), instances.tolist(), strict=True)
    return with_spoken_tones(Observations.of(row for row in rows if all(row[0]) and row[1]), phonemes)
