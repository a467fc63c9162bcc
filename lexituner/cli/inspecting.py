"""The tables behind the window's Inspect pages, and the report."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lexituner.cli.opening import analysed_project, analysed_snapshot
from lexituner.cli.options import FormatOption, LimitOption, MeasureOption, ProjectArgument, SpeakerOption, TableFormat
from lexituner.cli.output import print_table, progress_bar, tell
from lexituner.errors import LexiTunerError
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.analysis.snapshot import Snapshot
    from lexituner.corpus.corpus import Corpus
    from lexituner.review.corpus_stats import CorpusStats


def report(
    project: ProjectArgument,
    out: Annotated[Path, typer.Argument(metavar="OUT.html", help="The page to write.")],
    audio: Annotated[bool, typer.Option(help="Embed a short clip of each word that is shown.")] = True,
) -> None:
    """Write the changes and open suspects as one web page."""
    from lexituner.export.report import write_report

    opened = analysed_project(project)
    with progress_bar() as progress:
        written = write_report(opened.snapshot, out, progress, audio=audio, warnings=opened.warnings())
    print(f"Wrote {out}: {counted(written.changed, 'changed word')}, {counted(written.open, 'open suspect')}.")


def speakers(
    project: ProjectArgument,
    measure: MeasureOption = "npost",
    limit: LimitOption = 50,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Rank the speakers, the worst fit first."""
    ranked = _stats(analysed_snapshot(project), measure).speakers()
    rows = ([s.name, s.recordings, s.seconds, s.words, s.set_aside, *s.fit] for s in ranked)
    print_table(["speaker", "recordings", "seconds", "words", "set_aside", *_summary(measure)], rows, format, limit)


def recordings(
    project: ProjectArgument,
    speaker: SpeakerOption = None,
    measure: MeasureOption = "npost",
    limit: LimitOption = 50,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Rank the recordings, the worst fit first."""
    ranked = _stats(analysed_snapshot(project), measure).recordings(speaker)
    rows = ([s.name, s.speaker, s.seconds, s.words, s.set_aside, *s.fit] for s in ranked)
    print_table(["recording", "speaker", "seconds", "words", "set_aside", *_summary(measure)], rows, format, limit)


def tiers(
    project: ProjectArgument,
    recording: Annotated[str, typer.Argument(metavar="RECORDING", help="A name that `recordings` lists.")],
    by_phone: Annotated[bool, typer.Option("--by-phone", help="A row for each phone.")] = False,
    measure: MeasureOption = "npost",
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List a recording's words or phones with their confidence."""
    from lexituner.review import tiers
    from lexituner.review.evidence import boundaries_of, evidence_of

    snapshot, rows = analysed_snapshot(project), list[list[object]]()
    corpus = _corpus(snapshot)
    named = [row for row, each in enumerate(corpus.recordings) if each.name == recording]
    if not named:
        raise LexiTunerError(f"There is no recording {recording!r}.", "`lexituner recordings PROJECT` lists them.")
    for row in named:
        boundaries = boundaries_of(snapshot, row)
        words, phones = tiers.tiers(corpus, evidence_of(snapshot), row, measure, boundaries.alignment)
        spans = (phones if by_phone else words).spans()
        if by_phone:
            bare = [each for each in words.spans() if phones.at((each.start + each.end) / 2) is None]
            spans = sorted([*spans, *(each._replace(label="spn") for each in bare)], key=lambda span: span.start)
        for span in spans:
            rows.append([corpus.recordings[row].speaker, *[corpus.word(span.instance).label] * by_phone, *span[1:]])
            rows[-1].append(" ".join(edge for edge in ("start", "end") if boundaries.is_pinned(getattr(span, edge))))
    columns = ["speaker", "word", *["phone"] * by_phone, "start", "end", measure, "worse", "set_aside", "pinned"]
    print_table(columns, rows, format, limit)


def phones(
    project: ProjectArgument,
    triphones: Annotated[bool, typer.Option("--triphones", help="A row for each triphone, commonest first.")] = False,
    speaker: SpeakerOption = None,
    measure: MeasureOption = "npost",
    limit: LimitOption = 50,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Rank the phones, the worst fit first."""
    stats = _stats(analysed_snapshot(project), measure)
    units = stats.triphones(None, speaker) if triphones else stats.phones(speaker)
    columns = ["triphone" if triphones else "phone", "instances", *_summary(measure)[1:]]
    print_table(columns, ([unit.name, *unit.fit] for unit in units), format, limit)


def outliers(
    project: ProjectArgument,
    phone: Annotated[str, typer.Argument(metavar="PHONE", help="A phone, or a triphone such as AW-S+IH.")],
    speaker: SpeakerOption = None,
    measure: MeasureOption = "npost",
    limit: LimitOption = 50,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List a phone's instances, the most outlying first."""
    from lexituner.review.distributions import Distribution

    snapshot = analysed_snapshot(project)
    stats = _stats(snapshot, measure)
    tokens = Distribution.of(stats, stats.unit(phone, snapshot.phone_set), speaker).rows()
    columns = [
        "word",
        "triphone",
        "recording",
        "speaker",
        "start",
        "duration",
        measure,
        "z",
        "outlying",
        "set_aside",
    ]
    print_table(columns, (token[2:] for token in tokens), format, limit)


def _summary(measure: str) -> list[str]:
    return ["phones", measure, "sd", "z", "outliers", "duration"]


def _corpus(snapshot: "Snapshot") -> "Corpus":
    corpus = snapshot.corpus or snapshot.second_pass.speech.scored.corpus
    if not snapshot.is_scored:
        tell("Warning: With no audio or posteriors there is no confidence, only counts and durations.")
    return corpus


def _stats(snapshot: "Snapshot", measure: str) -> "CorpusStats":
    from lexituner.review.corpus_stats import CorpusStats
    from lexituner.review.evidence import evidence_of

    return CorpusStats.of(_corpus(snapshot), evidence_of(snapshot), snapshot.phone_set, measure)
