"""The commands that open the window."""

from pathlib import Path
from typing import Annotated

import typer

from lexituner.cli.output import progress_bar


def open_window(
    project: Annotated[Path | None, typer.Argument(metavar="[PROJECT]", help="The project's folder.")] = None,
) -> None:
    """Open the window, on a project or on the start page."""
    from lexituner.project.settings import project_folder, read_settings

    if project is not None:
        project = project_folder(project)
        read_settings(project)
    _show(project, demo=False)


def demo(
    sample: Annotated[
        str | None, typer.Argument(metavar="[SAMPLE]", help="Which sample; the English one if none.")
    ] = None,
    copy_to: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Copy the sample to this new folder, and open no window.")
    ] = None,
) -> None:
    """Open the window on a scratch copy of a sample project."""
    from lexituner.project.samples import analysed_sample, open_sample

    if copy_to:
        with progress_bar() as progress:
            folder = analysed_sample(sample, copy_to, progress)
        print(folder)
    else:
        _show(open_sample(sample), demo=True)


def _show(folder: Path | None, *, demo: bool) -> None:
    from lexituner.gui.system_libraries import check_display

    check_display()
    from lexituner.gui.app import run

    raise typer.Exit(run(folder, demo=demo) or 0)
