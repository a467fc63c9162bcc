"""One consistent analysis: running the steps, and holding on to what they last made."""

import threading
from dataclasses import replace
from functools import partial

from threadpoolctl import threadpool_limits

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.analysis.inputs import Inputs
from lexituner.analysis.packed_lexicon import keep_packed
from lexituner.analysis.score_table import ScoreTable
from lexituner.analysis.second_pass import SecondPass
from lexituner.analysis.step import runner_for
from lexituner.analysis.steps.confusion.confusions import ConfusionsStep
from lexituner.analysis.steps.confusion.language_model import LanguageModelStep
from lexituner.analysis.steps.confusion.trie import TrieStep
from lexituner.analysis.steps.corpus import CorpusStep
from lexituner.analysis.steps.corrected_corpus import CorrectedCorpusStep
from lexituner.analysis.steps.g2p import G2PStep
from lexituner.analysis.steps.phone_scores import PhoneScoresStep
from lexituner.analysis.steps.posteriors import PosteriorsStep
from lexituner.analysis.steps.prosody.marks import MarksStep
from lexituner.analysis.steps.splits import SplitsStep
from lexituner.analysis.steps.trials import TrialsStep
from lexituner.analysis.steps.word_scores import WordScoresStep
from lexituner.confusion.finder import Finder
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.language import Language
from lexituner.confusion.phonemes import Phonemes
from lexituner.g2p.model import G2PModel
from lexituner.pipeline.runner import Runner
from lexituner.pipeline.step import Step, Value
from lexituner.progress import Progress
from lexituner.prosody.checks import MarkChecker
from lexituner.store.cache import Cache


def analyse(inputs: Inputs, cache: Cache, progress: Progress) -> None:
    """Compute the steps that are out of date."""
    keep_packed(inputs.edits.file, cache)
    _update(runner_for(inputs, cache), progress)


def computed(goal: type[Step[Inputs, Value]], inputs: Inputs, cache: Cache, progress: Progress) -> Value:
    """The value of a step that applies, having computed only what leads to it."""
    _update(runner := runner_for(inputs, cache, goal), progress)
    value = runner.get(goal)
    assert value is not None
    return value


def _update(runner: Runner[Inputs], progress: Progress) -> None:
    # Each core has a thread of its own, so BLAS must not start more.
    with threadpool_limits(1):
        runner.update(progress)


class Analysis:
    """The last results in the cache that belong together. It keeps them, whatever is analysed afterwards.

    An instance's number means something only within one of these. `aligned` is None without speech or before the
    first analysis. It has the transcripts' corrections as they then stood, and `uncorrected` has none.
    `posteriors`, `speech`, `tried` and `table` are None too if the speech has not been scored. So are the last three
    while the lexicon is past a limit, so that no word is searched.
    """

    def __init__(self, inputs: Inputs, cache: Cache) -> None:
        self.runner, self.cache = runner_for(inputs, cache), cache
        self.runner.pin()
        self.uncorrected, self.posteriors = self.runner.get(CorpusStep), self.runner.get(PosteriorsStep)
        self.aligned = self.runner.get(CorrectedCorpusStep) or self.uncorrected
        self.table = None if inputs.edits.file.excess else self.runner.get(WordScoresStep)
        self.speech = self.runner.get(PhoneScoresStep) if self.table else None
        self.tried = self.runner.get(TrialsStep) if self.table else None
        self.splits = (self.runner.get(SplitsStep) if self.table else None) or []
        self.marks = self.runner.get(MarksStep) if self.table else None


class Models:
    """What is learnt from one analysis and one state of the lexicon's file. Each part is loaded when it is wanted.

    `table` is the score table from which the second pass starts.
    """

    def __init__(self, analysis: Analysis, edits: EditedLexicon, table: ScoreTable | None) -> None:
        self.runner = analysis.runner.with_inputs(replace(analysis.runner.inputs, edits=edits))
        self._analysis, self._file = analysis, edits.learnt
        self._lock = threading.Lock()
        self._finder: Finder | None = None
        self.g2p = partial(_g2p, self.runner)
        speech, tried, file = analysis.speech, analysis.tried, edits.learnt
        sounded = analysis.runner.inputs.sounded.phones
        self.second_pass = (
            SecondPass(speech, tried, file.phone_set, self.g2p, table, sounded=sounded)
            if speech and tried and table
            else None
        )
        self.marks = MarkChecker(analysis.marks, file.lexicon, file.phone_set, self.g2p) if analysis.marks else None

    def finder(self) -> Finder:
        """For the lexicon's file, without the edits. With nothing to learn from, the model is that of features."""
        if self._file.excess:
            raise self._file.excess
        with self._lock:
            if self._finder is None:
                lexicon, aligned, phonemes = self._file.lexicon, self._analysis.aligned, Phonemes(self._file.phone_set)
                index = LexiconIndex.of(lexicon, phonemes, self.runner.get(TrieStep))
                keep_packed(self.runner.inputs.edits.file, self._analysis.cache)
                counts = aligned.corpus.word_counts() if aligned else None
                language = Language(lexicon, ngrams=self.runner.get(LanguageModelStep), counts=counts)
                self._finder = Finder(index, self.runner.get(ConfusionsStep) or feature_model(phonemes.names), language)
            return self._finder


def _g2p(runner: Runner[Inputs]) -> G2PModel:
    model = runner.get(G2PStep)
    assert model
    return model
