"""How a command gets its project."""

from pathlib import Path
from typing import TYPE_CHECKING

from lexituner.cli.output import progress_bar, warn

if TYPE_CHECKING:
    from lexituner.project.project import Project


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
