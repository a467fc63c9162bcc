"""How a command gets its project, or a bare lexicon."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lexituner.cli.output import progress_bar, tell, warn

if TYPE_CHECKING:
    from lexituner.analysis.snapshot import Snapshot
    from lexituner.confusion.finder import Finder
    from lexituner.project.project import Project
    from lexituner.review.evidence import Evidence


def open_project(folder: Path) -> "Project":
    """The project as it is, after a warning of any conflict, damaged edit or moved file."""
    from lexituner.project.project import Project

    project = Project.open(folder)
    warn(project.warnings())
    return project


def analysed_project(folder: Path) -> "Project":
    """The project, analysed first if it is out of date."""
    project = open_project(folder)
    if project.is_stale():
        with progress_bar() as progress:
            project.analyze(progress)
    return project


def analysed_snapshot(folder: Path) -> "Snapshot":
    return analysed_project(folder).snapshot


def restored_snapshot(project: "Project") -> "Snapshot":
    """For a command that can do with an analysis that is out of date, or with none."""
    with progress_bar() as progress:
        return project.restored_snapshot(progress)


def warned_evidence(snapshot: "Snapshot") -> "Evidence":
    """The evidence, after a warning of whatever makes it doubtful."""
    from lexituner.review.evidence import Evidence

    evidence = Evidence(snapshot)
    for note in evidence.notes:
        tell(f"Warning: {note}")
    return evidence


def tell_of_stand_ins(project: "Project", phones: Sequence[str]) -> None:
    """After an edit that has brought new phones."""
    for phone, sound in project.snapshot.stand_ins(phones).items():
        tell(f"Until it has been heard, {phone} is scored as {sound}. `lexituner analyze --realign` lets it be heard.")


def tell_of_own_aligner(project: "Project") -> None:
    """Before aligning a project again that has alignments of its own."""
    if project.settings.audio and not project.settings.aligns:
        tell(
            "Aligning again puts LexiTuner's alignments in the place of yours, whose files stay as they are. "
            "`lexituner set PROJECT --unset aligner` goes back to them."
        )


def is_project(path: Path) -> bool:
    from lexituner.project.settings import SETTINGS_FILE

    return path.name == SETTINGS_FILE or (path / SETTINGS_FILE).is_file()


def open_source(source: Path, language_model: Path | None = None) -> tuple["Finder", "Project | None"]:
    from lexituner.confusion.language import Language
    from lexituner.formats.arpa import read_ngrams
    from lexituner.review.collisions import lexicon_finder

    project = open_project(source) if source.is_dir() or is_project(source) else None
    finder = restored_snapshot(project).finder if project else lexicon_finder(source)
    if language_model:
        finder = replace(finder, language=Language(finder.index.lexicon, ngrams=read_ngrams(language_model)))
    return finder, project


def spelling(finder: "Finder", project: "Project | None", word: str) -> str:
    return project.spelling_of(word) if project else finder.index.lexicon.find(word) or word
