"""The talking dictionary, its clips, and whose speech may be in it."""

from typing import Annotated

import typer

from lexituner.cli.opening import analysed_project
from lexituner.cli.options import FolderArgument, ProjectArgument, WithoutOption, WordArgument
from lexituner.cli.output import progress_bar, warn
from lexituner.errors import LexiTunerError


def export_dictionary(
    project: ProjectArgument,
    folder: FolderArgument,
    title: Annotated[str, typer.Option(metavar="TEXT", help="Else the project's.")] = "",
    checked_only: Annotated[bool, typer.Option("--checked-only", help="Leave out what nobody has checked.")] = False,
    spoken_only: Annotated[bool, typer.Option("--spoken-only", help="Leave out the entries with no clip.")] = False,
    examples: Annotated[bool, typer.Option(help="Give each entry a spoken sentence.")] = True,
    without: WithoutOption = None,
) -> None:
    """Write a talking dictionary that opens in any browser."""
    opened, chosen = analysed_project(project), {"checked_only": checked_only, "spoken_only": spoken_only}
    with progress_bar() as progress:
        written = opened.export_dictionary(
            folder, progress, title=title, examples=examples, without=without or (), **chosen
        )
    warn(written.problems)
    print(f"Wrote {folder / 'index.html'}: {written}.")


def clip(
    project: ProjectArgument,
    word: WordArgument,
    recording: Annotated[str, typer.Argument(metavar="RECORDING", help="A name that `instances` lists.")],
    at: Annotated[float, typer.Option(metavar="SECONDS", help="The instance nearest to this time.")] = 0.0,
) -> None:
    """Choose the instance that a dictionary plays. Again, to undo the choice."""
    opened = analysed_project(project)
    evidence, name = opened.require_evidence(), opened.snapshot.speech.lines(recording)[0].recording.name
    corpus = evidence.corpus
    if not (said := [each for each in evidence.instances(word) if corpus.recordings[each.recording].name == name]):
        raise LexiTunerError(f"{word!r} is not said in {name}.", "`lexituner instances` lists where it is.")
    opened.choose_clip(min(said, key=lambda each: max(each.start - at, at - each.end)).index)
    print(f"{opened.history.done[-1].label}.")


def withhold(
    project: ProjectArgument,
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="Speakers or recordings; * is any run.")
    ] = None,
    allow: Annotated[bool, typer.Option("--allow", help="Take these off the list.")] = False,
) -> None:
    """List or add the speakers and recordings that are never handed on."""
    from lexituner.phonetics.consent import withheld

    opened, given = analysed_project(project), set(names or ())
    was = set(withheld(opened.edits))
    if allow and given - was:
        raise LexiTunerError(
            f"{min(given - was)!r} is not withheld.", f"These are: {', '.join(sorted(was)) or 'none'}."
        )
    opened.withhold(was - given if allow else was | given)
    print(f"Withheld: {', '.join(withheld(opened.edits)) or 'nothing'}.")
