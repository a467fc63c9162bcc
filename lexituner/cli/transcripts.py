"""Reading and correcting transcripts, and moving boundaries."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lexituner.cli.opening import open_project
from lexituner.cli.options import FormatOption, LimitOption, ProjectArgument, TableFormat
from lexituner.cli.output import print_table, progress_bar, tell
from lexituner.cli.projects import ExpansionsOption, LanguageOption
from lexituner.errors import LexiTunerError

if TYPE_CHECKING:
    from lexituner.project.project import Project

RecordingArgument = Annotated[str, typer.Argument(metavar="RECORDING", help="Its name, or that of its audio file.")]
SpeakerOption = Annotated[str | None, typer.Option(metavar="NAME", help="Whose, if it has several speakers.")]


def words(
    source: Annotated[Path, typer.Argument(metavar="SOURCE", help="A project, or a lexicon.")],
    text: Annotated[str, typer.Option("--text", metavar="TEXT", help="As a transcript would have it.")],
    language: LanguageOption = None,
    expansions: ExpansionsOption = None,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Show how a text is read as words."""
    from dataclasses import replace

    from lexituner.analysis.inputs import Settings
    from lexituner.formats.lexicons import read_lexicon
    from lexituner.lexicon.tokens.places import located
    from lexituner.project.inputs import check_inputs
    from lexituner.project.settings import SETTINGS_FILE

    project = open_project(source) if source.is_dir() or source.name == SETTINGS_FILE else None
    settings, lexicon = (
        (project.settings, project.lexicon) if project else (Settings(source), read_lexicon(source).lexicon)
    )
    settings = replace(settings, language=language or settings.language, expansions=expansions or settings.expansions)
    check_inputs(settings, ["expansions"])
    reader, rows = settings.reader(lexicon), []
    for token, (start, end) in located(text, reader):
        others = "; ".join(" ".join(word.label for word in each) for each in reader.readings(token)[1:])
        rows += [
            [text[start:end] or token.label, word.label, word.kind, others * (not at)]
            for at, word in enumerate(reader.spoken(token))
        ]
    print_table(["text", "word", "kind", "other_readings"], rows, format, limit)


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
