"""Getting results out of a project."""

from pathlib import Path
from typing import Annotated

import typer

from lexituner.cli.opening import analysed_project, evidence_of, open_project
from lexituner.cli.options import ProjectArgument
from lexituner.cli.output import counted, warn


def export(
    project: ProjectArgument,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write. One that is there is backed up.")],
    to: Annotated[
        str | None,
        typer.Option(metavar="FORMAT", help="cmudict, sphinx, mfa, kaldi, kaldi-prob, htk, pls or tsv. Else its own."),
    ] = None,
    probabilities: Annotated[
        bool, typer.Option("--probabilities", help="Write pronunciation probabilities estimated from the speech.")
    ] = False,
) -> None:
    """Write the edited lexicon. In its own format, only the edited lines differ."""
    opened = analysed_project(project) if probabilities else open_project(project)
    if probabilities:
        evidence_of(opened)
    edited = len(opened.unsaved())
    warn(opened.export(out, to, probabilities=probabilities))
    print(f"Wrote {out}: {counted(len(opened.lexicon), 'word')}, {edited:,} edited.")


def save(project: ProjectArgument) -> None:
    """Write the edits into the lexicon's own file, with a backup."""
    opened = open_project(project)
    edited = len(opened.unsaved())
    warn(opened.save_lexicon())
    print(f"Saved {counted(edited, 'edited word')} in {opened.settings.lexicon}.")
