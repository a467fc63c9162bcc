"""Choosing a project's confusion model."""

from pathlib import Path

from lexituner.analysis.steps.confusion.confusions import ConfusionsStep
from lexituner.analysis.steps.confusion.observations import ObservationsStep
from lexituner.analysis.steps.confusion.read_recognised import read_observations
from lexituner.confusion.training.recipes import Recipe
from lexituner.errors import Problem
from lexituner.progress import Progress
from lexituner.project.project import Project
from lexituner.review.recogniser import nothing_learnt
from lexituner.wording import counted


def choose_model(project: Project, recipe: Recipe, transcripts: Path | None, progress: Progress) -> list[Problem]:
    """Make this the project's model, trained on a file of transcripts or with None on the corpus."""
    problems = []
    if transcripts:
        _, unknown = read_observations(transcripts, project.original)
        if unknown:
            cause = f"The lexicon lacks {counted(len(unknown), 'token')}, such as {', '.join(unknown[:5])}."
            problems.append(Problem("left out", cause, "What they stand in is not learnt from.", transcripts))
    elif recipe.name not in ("features", Recipe.name) and not project.snapshot.is_scored:
        raise nothing_learnt()
    project.update_settings(
        confusion_model=None if recipe == Recipe() else str(recipe), confusion_transcripts=transcripts
    )
    runner = project.snapshot.models.runner
    runner.get(ObservationsStep, progress.part("", 0.0, 0.6))
    runner.get(ConfusionsStep, progress.part("", 0.6, 1.0))
    return problems
