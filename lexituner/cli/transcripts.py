"""Correcting transcripts and moving boundaries."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lexituner.cli.opening import open_project
from lexituner.cli.options import FormatOption, LimitOption, ProjectArgument, TableFormat
from lexituner.cli.output import print_table, progress_bar, tell
from lexituner.errors import LexiTunerError

if TYPE_CHECKING:
    from lexituner.project.project import Project

RecordingArgument = Annotated[str, typer.Argument(metavar="RECORDING", help="Its name, or that of its audio file.")]
SpeakerOption = Annotated[str | None, typer.Option(metavar="NAME", help="Whose, if it has several speakers.")]


def transcript(
    project: ProjectArgument,
    recording: RecordingArgument,
    text: Annotated[str | None, typer.Option("--set", metavar="TEXT", help="What is really said.")] = None,
    utterance: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="With --set, the one to correct. Else TEXT is for all.")
    ] = None,
    speaker: SpeakerOption = None,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Show a recording's transcript, or correct it and align it again."""
    opened = _aligned_project(project)
    if text is not None:
        edit = opened.set_transcript(recording, text, speaker=speaker, utterance=utterance and utterance - 1)
        later = " It will be aligned at the next analysis." if edit and edit.flags else ""
        tell(f"{edit.label}.{later}" if edit else "The transcript has this text already; nothing was changed.")
    lines = opened.transcript(recording, speaker=speaker)
    if format is TableFormat.TABLE and len(lines) == 1:
        print(lines[0].text + f"\n‘{lines[0].translation}’" * bool(lines[0].translation))
        return
    rows = (
        [number, line.recording.name, line.recording.speaker, line.start, line.end, line.text, line.translation]
        for number, line in enumerate(lines, 1)
    )
    print_table(["utterance", "recording", "speaker", "start", "end", "text", "translation"], rows, format, limit)


def boundary(
    project: ProjectArgument,
    recording: RecordingArgument,
    time: Annotated[float, typer.Argument(metavar="SECONDS", help="Where it is, as `tiers` lists it.")],
    to: Annotated[float | None, typer.Option(metavar="SECONDS", help="Where it belongs.")] = None,
    unpin: Annotated[bool, typer.Option("--unpin", help="Give it back to the aligner.")] = False,
    speaker: SpeakerOption = None,
) -> None:
    """Move the boundary of a word or phone, and pin it there."""
    if unpin == (to is not None):
        raise LexiTunerError("Say what is to become of the boundary.", "Give either --to SECONDS or --unpin.")
    edit = _aligned_project(project).move_boundary(recording, time, to, speaker=speaker)
    print(edit.label if edit else "Nothing was changed.")


def _aligned_project(folder: Path) -> "Project":
    """Analysed only if it never was, so that one correction need not wait for the analysis of the last."""
    project = open_project(folder)
    if not project.snapshot.is_scored and project.is_stale():
        with progress_bar() as progress:
            project.analyze(progress)
    return project
