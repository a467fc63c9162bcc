"""Choosing a project's confusion model, looking into it, and exporting it."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from lexituner.confusion.correction import correct
from lexituner.confusion.finder import Finder
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.habits import Habits
from lexituner.confusion.levit import train_levit
from lexituner.confusion.model import ConfusionModel, contexts_of
from lexituner.confusion.observations import Observations
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.recipes import Recipe
from lexituner.confusion.transducers import all_contexts, confusion_transducer, lexicon_transducer
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.openfst import Transducer, arcs_of, write_symbols, write_transducer
from lexituner.lexicon.entries import Phones
from lexituner.progress import Progress
from lexituner.project import confusion_steps
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.project.project import Project

NOTHING_LEARNT = "There is no recognised speech to learn confusions from."
_MOST_ARCS, _DEAREST_IN_CONTEXT = 64**3, 7.0


def choose_model(project: "Project", recipe: Recipe, transcripts: Path | None, progress: Progress) -> list[Problem]:
    """Make this the project's model, trained on a file of transcripts or with None on the corpus."""
    problems = []
    if transcripts:
        _, unknown = confusion_steps.read_observations(project, transcripts, Phonemes(project.phone_set))
        if unknown:
            cause = f"The lexicon lacks {counted(len(unknown), 'token')}, such as {', '.join(unknown[:5])}."
            problems.append(Problem("left out", cause, "What they stand in is not learnt from.", transcripts))
    elif recipe.name not in ("features", Recipe.name) and project.evidence is None:
        raise _nothing_learnt()
    project.update_settings(
        confusion_model=None if recipe == Recipe() else str(recipe), confusion_transcripts=transcripts
    )
    project.collisions.learn(progress)
    return problems


class Recogniser:
    """What is known of the recogniser behind a project: its phone loop, or the one that made the user's transcripts."""

    def __init__(self, project: "Project", progress: Progress) -> None:
        confusion_steps.learn(project, progress)
        self.phonemes = Phonemes(project.phone_set)
        self.recipe = confusion_steps.recipe_of(project)
        self.observations = confusion_steps.load_observations(project, self.phonemes)
        self._transcripts = project.settings.confusion_transcripts

    @property
    def summary(self) -> str:
        if not self.observations or self.recipe.name == "features":
            return "The model comes from phonetic features alone."
        if self.observations.instances[0] < 0 and self._transcripts:
            source = f"{counted(len(self.observations), 'pair')} in {self._transcripts.name}"
        else:
            source = f"phone-loop decoding of {counted(len(self.observations), 'instance')}"
        return f"The model '{self.recipe}' is learnt from {source}."

    @cached_property
    def distortion(self) -> ConfusionModel:
        return self._train(self._observed)

    @cached_property
    def correction(self) -> ConfusionModel:
        return self._train(self._observed.reversed())

    @cached_property
    def habits(self) -> Habits:
        """From spoken phones to recognised ones."""
        return Habits(self.distortion, self._observed, self.phonemes)

    @cached_property
    def corrections(self) -> Habits:
        """From recognised phones to spoken ones."""
        return Habits(self.correction, self._observed.reversed(), self.phonemes)

    def correct(self, recognised: list[Phones]) -> list[Phones]:
        return [self.phonemes.decode(string) for string in correct(self.correction, self.phonemes.pack(recognised))]

    @property
    def _observed(self) -> Observations:
        if not self.observations:
            raise _nothing_learnt()
        return self.observations

    def _train(self, pairs: Observations) -> ConfusionModel:
        return train_levit(pairs.spoken, pairs.heard, feature_model(self.phonemes.names), Progress())


def export_transducers(finder: Finder, recogniser: Recogniser | None, folder: Path, progress: Progress) -> list[Path]:
    """Symbol tables, P, L and C, and Levit's two transducers if there is speech to learn them from."""
    phonemes, entries = finder.index.phonemes, list(finder.index)
    numbers = {word: number for number, word in enumerate(dict.fromkeys(entry.word for entry in entries), 1)}
    written = [folder / "phones.syms", folder / "words.syms"]
    phones, words = write_symbols(written[0], phonemes.names[1:]), write_symbols(written[1], list(numbers))

    def write(name: str, transducer: Transducer, inputs: list[str], outputs: list[str]) -> None:
        written.append(folder / f"{name}.fst.txt")
        write_transducer(written[-1], transducer, inputs, outputs)
        progress.update((len(written) - 2) / 5)

    strings = [phonemes.encode(entry.phones) for entry in entries]
    write("lexicon", lexicon_transducer(strings, np.array([numbers[entry.word] for entry in entries])), phones, words)
    labels, costs = list(numbers.values()), [finder.language.cost([word]) for word in numbers]
    write("frequencies", Transducer(arcs_of(0, 0, labels, labels, costs), np.array([0])), words, words)

    # With tones there are too many triples of phones, so only the pairs that the lexicon has may follow each other.
    size = len(phonemes.names)
    follows = np.full((size, size), size**3 <= _MOST_ARCS)
    follows[*contexts_of(phonemes.pack(entry.phones for entry in entries))[:, 1:].T] = True
    contexts = all_contexts(follows)
    models = {"confusion": finder.model}
    if recogniser and recogniser.observations:
        models |= {"distortion": recogniser.distortion, "correction": recogniser.correction}
    for name, model in models.items():
        dearest = _DEAREST_IN_CONTEXT if model.has_context else 100.0
        write(
            name,
            confusion_transducer(model, contexts, dearest=dearest, insert_once=name == "correction"),
            phones,
            phones,
        )
    return written


def _nothing_learnt() -> LexiTunerError:
    return LexiTunerError(NOTHING_LEARNT, "Analyse a project with speech, or give a file of recognised transcripts.")
