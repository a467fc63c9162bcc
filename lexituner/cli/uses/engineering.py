"""Training data, exceptions for eSpeak NG, and the gate for CI."""

from pathlib import Path
from typing import Annotated

import typer

from lexituner.cli.opening import analysed_project, open_project
from lexituner.cli.options import FolderArgument, FormatOption, LimitOption, ProjectArgument, TableFormat, WithoutOption
from lexituner.cli.output import print_table, progress_bar, tell

GOT_WORSE = 3
"""The exit status of a gate that is not passed."""


def export_training(
    project: ProjectArgument,
    folder: FolderArgument,
    keep_doubtful: Annotated[bool, typer.Option("--keep-doubtful", help="List the doubtful utterances too.")] = False,
    audio: Annotated[bool, typer.Option(help="Cut a WAV file for each. Else the manifest has offsets.")] = True,
    rate: Annotated[int | None, typer.Option(min=8000, max=96000, metavar="HZ", help="Else each file's own.")] = None,
    without: WithoutOption = None,
) -> None:
    """Write utterances with their phones and durations, for LJSpeech and NeMo."""
    opened = analysed_project(project)
    with progress_bar() as progress:
        written = opened.export_training(
            folder, progress, keep_doubtful=keep_doubtful, audio=audio, rate=rate, without=without or ()
        )
    print(f"Wrote {folder}: {written}. utterances.tsv gives each doubt's reason.")


def export_espeak(
    project: ProjectArgument,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write, such as en_extra.")],
    voice: Annotated[str, typer.Option(metavar="NAME", help="Such as en-us. Else the project's language.")] = "",
    every_word: Annotated[
        bool, typer.Option("--all", help="Every word that it says otherwise, edited or not.")
    ] = False,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Write the mended words as exceptions for eSpeak NG."""
    found = open_project(project).export_espeak(out, voice, every_word=every_word)
    print_table(["word", "pronunciation", "phonemes", "said", "note"], found.rows, format, limit)
    tell(f"Wrote {out}: {found}. It belongs in eSpeak NG's folder dictsource, as {found.dictionary}_extra.")


def gate(
    project: ProjectArgument,
    after: Annotated[
        Path | None, typer.Argument(metavar="[LEXICON]", help="The changed one. Else the project's.")
    ] = None,
    before: Annotated[Path | None, typer.Option(metavar="LEXICON", help="The former one. Else the project's.")] = None,
    every_word: Annotated[bool, typer.Option("--all", help="List every changed word.")] = False,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List the entries that a change has made worse.

    With no lexicon named, the project's own edits are judged. The exit status is 3 if any entry got worse.
    """
    from lexituner.review.gate import Judged

    # Models that were trained again on the changed lexicon would come to favour it.
    opened = open_project(project)
    opened = opened if opened.snapshot.is_scored else analysed_project(project)
    with progress_bar() as progress:
        found = opened.gate(after, before=before, progress=progress)
    print_table(Judged._fields, found.entries if every_word else found.worse, format, limit)
    tell(found.summary)
    if found.worse:
        raise typer.Exit(GOT_WORSE)
