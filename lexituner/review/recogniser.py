"""Choosing a project's confusion model, and looking into it."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from lexituner.confusion.correction import correct
from lexituner.confusion.counts import ConfusionCounts
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.model import ConfusionModel
from lexituner.confusion.observations import Observations
from lexituner.confusion.phonemes import Phonemes
from lexituner.confusion.training.levit import train_levit
from lexituner.confusion.training.recipes import Recipe
from lexituner.errors import LexiTunerError, Problem
from lexituner.lexicon.entries import Phones
from lexituner.progress import Progress
from lexituner.project import confusion_steps
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.project.project import Project

NOTHING_LEARNT = "There is no recognised speech to learn confusions from."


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
            source = f"phone-loop decoding of {counted(len(self.observations), 'instance')}, as first aligned"
        return f"The model '{self.recipe}' is learnt from {source}."

    @cached_property
    def distortion(self) -> ConfusionModel:
        return self._train(self._observed)

    @cached_property
    def correction(self) -> ConfusionModel:
        return self._train(self._observed.reversed())

    @cached_property
    def habits(self) -> ConfusionCounts:
        """From spoken phones to recognised ones."""
        return ConfusionCounts(self.distortion, self._observed, self.phonemes)

    @cached_property
    def corrections(self) -> ConfusionCounts:
        """From recognised phones to spoken ones."""
        return ConfusionCounts(self.correction, self._observed.reversed(), self.phonemes)

    def correct(self, recognised: list[Phones]) -> list[Phones]:
        return [self.phonemes.decode(string) for string in correct(self.correction, self.phonemes.pack(recognised))]

    @property
    def _observed(self) -> Observations:
        if not self.observations:
            raise _nothing_learnt()
        return self.observations

    def _train(self, pairs: Observations) -> ConfusionModel:
        return train_levit(pairs.spoken, pairs.heard, feature_model(self.phonemes.names), Progress())


def _nothing_learnt() -> LexiTunerError:
    return LexiTunerError(NOTHING_LEARNT, "Analyse a project with speech, or give a file of recognised transcripts.")
