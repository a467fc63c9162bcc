"""Getting results out of a project."""

from pathlib import Path
from typing import Annotated

import typer

from lexituner.cli.opening import analysed_project, analysed_snapshot, open_project
from lexituner.cli.options import (
    FolderArgument,
    IpaOption,
    LimitOption,
    LowerCaseOption,
    NoStressOption,
    ProjectArgument,
    WithoutOption,
    WordArgument,
)
from lexituner.cli.output import progress_bar, warn
from lexituner.errors import LexiTunerError
from lexituner.wording import counted


def export(
    project: ProjectArgument,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write. One that is there is backed up.")],
    to: Annotated[
        str | None,
        typer.Option(metavar="FORMAT", help="{written-formats}. Else its own."),
    ] = None,
    probabilities: Annotated[
        bool, typer.Option("--probabilities", help="Write pronunciation probabilities estimated from the speech.")
    ] = False,
    changed: Annotated[bool, typer.Option("--changed", help="Write only the words that have been edited.")] = False,
    no_stress: NoStressOption = False,
    lower_case: LowerCaseOption = False,
    ipa: IpaOption = False,
    clips: Annotated[bool, typer.Option("--clips", help="With LIFT: a clip of each pronunciation, in audio/.")] = False,
    without: WithoutOption = None,
) -> None:
    """Write the edited lexicon. In its own format, only the edited lines differ."""
    from lexituner.lexicon.respelling import Respelling

    opened = analysed_project(project) if probabilities or clips else open_project(project)
    edited = len(opened.unsaved())
    respelling = Respelling(ipa, no_stress, lower_case)
    warn(
        opened.export(
            out,
            to,
            probabilities=probabilities,
            changed=changed,
            respelling=respelling,
            clips=clips,
            without=without or (),
        )
    )
    if changed:
        print(f"Wrote {out}: {counted(sum(bool(each.after) for each in opened.changes()), 'edited word')}.")
    else:
        print(f"Wrote {out}: {counted(len(opened.lexicon), 'word')}, {edited:,} edited.")


def save(project: ProjectArgument) -> None:
    """Write the edits into the lexicon's and the transcripts' files, with backups."""
    opened = open_project(project)
    saved = opened.save()
    warn(saved.problems)
    print(f"Saved {counted(saved.words, 'edited word')} in {opened.settings.lexicon}.")
    if saved.files:
        print(f"Saved {saved}: {', '.join(path.name for path in saved.files[:5])}{', …' * (len(saved.files) > 5)}")


def export_alignments(
    project: ProjectArgument,
    folder: FolderArgument,
    to: Annotated[str, typer.Option(metavar="FORMAT", help="textgrid or elan.")] = "textgrid",
) -> None:
    """Write TextGrids or ELAN files, aligned to the lexicon and transcripts as they stand."""
    from lexituner.export import speech

    snapshot = analysed_snapshot(project)
    with progress_bar() as progress:
        written = speech.export_alignments(snapshot, folder, progress, to)
    print(f"Wrote {counted(len(written), 'TextGrid' if to.lower() == 'textgrid' else 'ELAN file')} in {folder}.")


def export_posteriors(
    project: ProjectArgument,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="A file ending in {posterior-suffixes}.")],
) -> None:
    """Write the posteriors for other tools."""
    from lexituner.export import speech

    snapshot = analysed_snapshot(project)
    with progress_bar() as progress:
        speech.export_posteriors(snapshot, out, progress)
    posteriors = snapshot.second_pass.speech.scored.posteriors
    print(
        f"Wrote {out}: {counted(len(posteriors.sounds), 'column')}, a frame every {posteriors.frame_shift * 1000:g} ms."
    )


def export_instances(
    project: ProjectArgument,
    word: WordArgument,
    folder: FolderArgument,
    context: Annotated[float, typer.Option(min=0, max=60, metavar="SECONDS", help="Speech on each side.")] = 0.25,
    limit: LimitOption = 10,
) -> None:
    """Write a word's instances as WAV files with TextGrids."""
    from lexituner.export import speech
    from lexituner.export.textgrids import file_name
    from lexituner.review.evidence import Evidence

    snapshot = analysed_snapshot(project)
    word = snapshot.edits.spelling_of(word)
    instances = Evidence(snapshot).instances(word)[: limit or None]
    if not instances:
        raise LexiTunerError(f"{word!r} is never said in the project's recordings.", "Check its spelling.")
    for instance in instances:
        path = folder / file_name(f"{instance.index}_{word}_{instance.speaker}")
        print(speech.export_instance(snapshot, instance.index, path, context=context)[0])
