"""Tuning a lexicon and aligning again, in turn."""

from collections.abc import Iterator

from lexituner.progress import Progress
from lexituner.project.project import Project
from lexituner.review.tuning import DEFAULT_SCHEME, Suggestion, plan


def tune_in_rounds(
    project: Project, rounds: int, scheme: str = DEFAULT_SCHEME, progress: Progress | None = None
) -> Iterator[list[Suggestion]]:
    """Yield each round's suggestions once they are applied, as one step of undo. A round that changes nothing ends it.

    After each round the speech is aligned again, if there is audio, and the next may think better of a word that it
    changed. The project must have been analysed.
    """
    progress, tuned = progress or Progress(), set[str]()
    for done in range(rounds):
        stage = progress.part("", done / rounds, (done + 1) / rounds)
        suggestions = plan(project.snapshot, scheme, stage.part("", 0.0, 0.15), reopened=tuned)
        if not (changes := [suggestion.change for suggestion in suggestions if suggestion.advised]):
            return
        project.apply(changes, f"Tune by {scheme}, round {done + 1}", "tune")
        tuned |= {change.word for change in changes}
        yield suggestions
        if project.settings.audio:
            project.realign(stage.part("", 0.15))
