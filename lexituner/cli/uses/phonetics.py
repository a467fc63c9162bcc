"""Measurements of the speech, pairs, comparisons and figures."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lexituner.cli.opening import analysed_project, is_project
from lexituner.cli.options import FormatOption, LimitOption, ProjectArgument, SpeakerOption, TableFormat
from lexituner.cli.output import print_table, progress_bar, tell, warn

if TYPE_CHECKING:
    from lexituner.corpus.corpus import Corpus

_AlignmentsArgument = typer.Argument(help="Alignments, as a file or a folder; or a project.")
_WORST_SHOWN = 10


def segments(
    project: ProjectArgument,
    speaker: SpeakerOption = None,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List every phone with its duration, pitch and formants."""
    from lexituner.phonetics.measurements import Segment

    opened = analysed_project(project)
    with progress_bar() as progress:
        found = opened.segments(speaker, progress)
    print_table(Segment._fields, found, format, limit)


def sounds(
    project: ProjectArgument,
    speaker: SpeakerOption = None,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List the consonants and vowels, with counts and medians."""
    from lexituner.phonetics.sounds import Sound

    opened = analysed_project(project)
    with progress_bar() as progress:
        found = opened.sounds(speaker, progress).table
    print_table(Sound._fields, found, format, limit)


def pairs(
    project: ProjectArgument,
    first: Annotated[str, typer.Argument(metavar="A", help="A phone, or a tone such as 3, ˥˩, acute or none.")],
    second: Annotated[str, typer.Argument(metavar="B", help="Another.")],
    near: Annotated[bool, typer.Option("--near", help="Also pairs that differ in one more place.")] = False,
    limit: LimitOption = 50,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List the minimal pairs for two phones or tones."""
    from lexituner.phonetics.pairs import Pair, Pairs

    snapshot = analysed_project(project).snapshot
    finder, corpus = Pairs(snapshot), snapshot.corpus

    def cells(pair: Pair) -> list[object]:
        row: list[object] = [pair.kind]
        for entry, at in zip(pair[:2], pair.instances, strict=True):
            place = (None, None) if at is None or not corpus else (corpus.recording_of(at).name, corpus.word(at).start)
            row += [entry.word, entry.phones, entry.sense.gloss, *place]
        return row

    found, side = finder.between(first, second, near=near), ["word", "pronunciation", "gloss", "recording", "start"]
    rows = (cells(finder.heard(pair)) for pair in found[: limit or None])
    print_table(["kind", *side, *(f"other_{name}" for name in side)], rows, format, total=len(found))


def shares(
    project: ProjectArgument,
    words: Annotated[list[str] | None, typer.Argument(metavar="[WORD]...", help="Else all that vary.")] = None,
    speakers: Annotated[Path | None, typer.Option(metavar="TABLE", help="With a row for each speaker.")] = None,
    by: Annotated[str, typer.Option(metavar="COLUMN", help="Of that table, to group them by.")] = "",
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Show each variant's share by speaker, or by any group of speakers."""
    from lexituner.phonetics.shares import UNLISTED, Share

    found = analysed_project(project).shares(words or (), speakers=speakers, by=by)
    print_table([name if name != "group" or by else "speaker" for name in Share._fields], found, format, limit)
    if any(each.group == UNLISTED for each in found):
        tell(f"Warning: some speakers have no row in {speakers}.")


def compare(
    a: Annotated[Path, _AlignmentsArgument],
    b: Annotated[Path, _AlignmentsArgument],
    places: Annotated[bool, typer.Option("--places", help="List the words that differ, the worst first.")] = False,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Show where two sets of alignments differ."""
    from lexituner.phonetics.comparison import Agreement, Comparison, Difference

    found = Comparison.of(_alignments(a), _alignments(b))
    tell(found.summary)
    columns, worst = Difference._fields[:-1], (each[:-1] for each in found.places)
    if places:
        print_table(columns, worst, format, limit)
        return
    print_table(Agreement._fields, found.phones, format, limit)
    if format is TableFormat.TABLE and found.places:
        print("\nThe worst places, of which --places lists all:")
        print_table(columns, [each[:-1] for each in found.places[:_WORST_SHOWN]], format)


def figure(
    project: ProjectArgument,
    kind: Annotated[str, typer.Argument(metavar="KIND", help="instance, z-scores or vowels.")],
    out: Annotated[Path, typer.Argument(metavar="OUT", help="A name that ends in .svg, .pdf or .png.")],
    word: Annotated[str, typer.Option("--word", metavar="WORD", help="For the first two kinds.")] = "",
    phones: Annotated[str | None, typer.Option("--phones", metavar="PHONES", help="Which of its entries.")] = None,
    number: Annotated[int, typer.Option(min=1, metavar="N", help="Which instance, as `instances` lists them.")] = 1,
    speaker: SpeakerOption = None,
    normalised: Annotated[bool, typer.Option("--normalised", help="Formants as z-scores within each speaker.")] = False,
) -> None:
    """Draw an instance's fit, a word's z-scores or the vowels."""
    opened = analysed_project(project)
    with progress_bar() as progress:
        warn(
            opened.figure(
                kind, out, word, phones=phones, number=number, speaker=speaker, normalised=normalised, progress=progress
            )
        )
    print(f"Wrote {out}.")


def _alignments(path: Path) -> "Corpus":
    from lexituner.formats.alignments import read_alignments

    if is_project(path):
        return analysed_project(path).aligned()
    corpus, problems = read_alignments(path)
    warn(problem for problem in problems if problem.kind == "skipped file")
    return corpus
