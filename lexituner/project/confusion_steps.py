"""The last steps of the analysis: what the phone loop hears in the corpus, and the confusion model learnt from it."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from lexituner.arrays import IntArray, Strings, spans
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.observations import Observations, from_transcripts, with_spoken_tones
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.training.recipes import Recipe
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.corpus import Corpus
from lexituner.errors import LexiTunerError
from lexituner.formats.recognised import read_recognised
from lexituner.lexicon.entries import Lexicon
from lexituner.progress import Progress
from lexituner.project.settings import SETTINGS_FILE

if TYPE_CHECKING:
    from lexituner.project.project import Project

VERSION = 2
_PER_WORD, _MOST_INSTANCES, _BATCH = 20, 30_000, 2000
_ARRAYS = ("spoken", "spoken-bounds", "heard", "heard-bounds", "instances")


def recipe_of(project: "Project") -> Recipe:
    try:
        return Recipe.parse(project.settings.confusion_model)
    except LexiTunerError as error:
        raise LexiTunerError(error.cause, error.remedy, project.folder / SETTINGS_FILE) from None


def learn(project: "Project", progress: Progress) -> None:
    phonemes = Phonemes(project.phone_set)
    key = _source_key(project, phonemes)
    if key and not _transcripts(project) and not project.cache.load("decodings", key) and (corpus := project.corpus):
        decoded = decode_instances(project, sample_instances(corpus), progress.part("", 0.0, 0.6))
        with project.cache.build("decodings", key) as into:
            for name, array in zip(_ARRAYS, (*decoded.spoken, *decoded.heard, decoded.instances), strict=True):
                into.save(name, array)
    load_model(project, phonemes, progress.part("", 0.6, 1.0))


def load_model(project: "Project", phonemes: Phonemes, progress: Progress | None = None) -> ConfusionModel:
    """The project's model, trained now if need be. With nothing to learn from, it is the one from features."""
    recipe, cache = recipe_of(project), project.cache
    key = cache.key(_source_key(project, phonemes), str(recipe))
    if step := cache.load("confusions", key):
        return ConfusionModel.from_arrays(step.arrays)
    if recipe.name == "features" or (observations := load_observations(project, phonemes)) is None:
        return feature_model(phonemes.names)
    competitors = project.original.lexicon if recipe.discriminative else Lexicon()
    model = recipe.train(observations, LexiconIndex.of(competitors, phonemes), progress or Progress())
    cache.keep("confusions", key, model.to_arrays())
    return model


def load_observations(project: "Project", phonemes: Phonemes) -> Observations | None:
    """From the user's transcripts if there are any, and else from the corpus if it has been decoded."""
    if path := _transcripts(project):
        return read_observations(project, path, phonemes)[0]
    key = _source_key(project, phonemes)
    if not key or not (step := project.cache.load("decodings", key)) or not (corpus := project.corpus):
        return None
    *strings, instances = (np.array(step.arrays[name]) for name in _ARRAYS)
    return Observations(Strings(*strings[:2]), Strings(*strings[2:]), _words(project, corpus, instances), instances)


def read_observations(project: "Project", path: Path, phonemes: Phonemes) -> tuple[Observations, list[str]]:
    """With the words or phones for which parts of the file were left out."""
    observations, unknown = from_transcripts(read_recognised(path), project.original.lexicon, phonemes)
    if not len(observations):
        lacking = f" It lacks {', '.join(unknown[:5])}." if unknown else ""
        cause = f"No line could be read as words or phones of the lexicon.{lacking}"
        raise LexiTunerError(cause, "Give the reference, a tab, and what was recognised.", path)
    return observations, unknown


def sample_instances(corpus: Corpus, among: IntArray | None = None) -> IntArray:
    """A few of each word, so that the commonest words' habits are not taken for those of their phones."""
    usable = np.flatnonzero(corpus.words["count"])
    shuffled = np.random.default_rng(0).permutation(usable if among is None else np.intersect1d(usable, among))
    order = corpus.words["label"][shuffled].argsort(kind="stable")
    labels = corpus.words["label"][shuffled[order]]
    turns = np.empty_like(order)
    turns[order] = np.arange(len(order)) - labels.searchsorted(labels)
    return np.sort(shuffled[turns < _PER_WORD][:_MOST_INSTANCES])


def decode_instances(project: "Project", instances: IntArray, progress: Progress) -> Observations:
    """Each instance's aligned phones beside those that the phone loop hears. One that it cannot decode is left out."""
    evidence, phonemes = project.require_evidence(), Phonemes(project.phone_set)
    corpus = evidence.corpus
    batches = [instances[start : start + _BATCH] for start in range(0, len(instances), _BATCH)]
    decoded = [sounds for batch in progress.map(evidence.decode, batches) for sounds in batch]
    numbers = {sound: phonemes.number(sound) for sound in evidence.posteriors.sounds}
    aligned = np.array([phonemes.number(label) for label in corpus.phone_labels])
    words = corpus.words[instances]
    bounds = np.append(0, np.cumsum(words["count"]))
    spoken = Strings(aligned[corpus.phones["label"][spans(words["first"], words["count"])]], bounds).unpacked()
    heard = [tuple(numbers[sound] for sound in sounds if numbers[sound]) for sounds in decoded]
    rows = zip(spoken, heard, _words(project, corpus, instances), instances.tolist(), strict=True)
    return with_spoken_tones(Observations.of(row for row in rows if all(row[0]) and row[1]), phonemes)


def _transcripts(project: "Project") -> Path | None:
    path = project.settings.confusion_transcripts
    return path if path and path.exists() else None


def _source_key(project: "Project", phonemes: Phonemes) -> str | None:
    cache = project.cache
    if path := _transcripts(project):
        return cache.key(VERSION, phonemes.names, cache.fingerprint([path, project.settings.lexicon]))
    has_speech = project.settings.audio or project.settings.posteriors
    step = cache.load("posteriors", None) if has_speech else None
    return cache.key(VERSION, phonemes.names, step.key) if step else None


def _words(project: "Project", corpus: Corpus, instances: IntArray) -> list[str]:
    spellings = Concordance(corpus, project.lexicon).spellings
    return [spellings[label] for label in corpus.words["label"][instances].tolist()]
