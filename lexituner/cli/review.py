"""Reading the analysis: suspects, proposals, and the instances behind them."""

from typing import TYPE_CHECKING, Annotated

import typer

from lexituner.cli.choices import one_of
from lexituner.cli.opening import analysed_snapshot, warned_evidence
from lexituner.cli.options import FormatOption, LimitOption, MeasureOption, ProjectArgument, TableFormat, WordArgument
from lexituner.cli.output import print_table, tell, tell_of_cut
from lexituner.errors import LexiTunerError

if TYPE_CHECKING:
    from lexituner.review.evidence import Evidence, Instance


def suspects(
    project: ProjectArgument,
    by: Annotated[
        str, typer.Option(metavar="NAME", help="What makes a pronunciation worst: {orders}.", callback=one_of("orders"))
    ] = "score",
    min_instances: Annotated[int, typer.Option(min=1, metavar="N", help="Leave out those spoken less often.")] = 3,
    speaker: Annotated[str | None, typer.Option(metavar="NAME", help="Only those that this speaker says.")] = None,
    limit: LimitOption = 50,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List the pronunciations that the speech contradicts."""
    evidence = warned_evidence(analysed_snapshot(project))
    found = evidence.suspects(by=by, min_instances=min_instances, speaker=speaker)
    columns = [
        "word",
        "pronunciation",
        "instances",
        "score",
        "z",
        "z_classic",
        "npost",
        "proposal",
        "verdict",
        "reason",
    ]
    extra = {} if by.replace("-", "_") in columns else evidence.measured(by)
    rows = (
        [s.word, s.phones, s.instances, s.score, s.z, s.z_classic, s.npost, s.proposal, s.verdict, s.reason]
        + ([extra[s.word, s.phones]] if extra else [])
        for s in found
    )
    print_table(columns + ([by] if extra else []), rows, format, limit)
    if format is TableFormat.TABLE and min_instances > 1 and by == "score":
        rare = (each for each in evidence.suspects(min_instances=1, speaker=speaker) if each.instances < min_instances)
        if likely := sum(each.score >= 0.5 for each in rare):
            tell(f"{likely:,} more that are likely wrong are said less often. `--min-instances 1` lists them too.")


def propose(
    project: ProjectArgument,
    words: Annotated[list[str], typer.Argument(metavar="WORD...", help="Words of the lexicon, or new ones.")],
    limit: Annotated[int, typer.Option(min=0, metavar="N", help="Proposals for each word; 0 means all.")] = 5,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Propose pronunciations for words, best first."""
    from lexituner.review.collisions import Collisions
    from lexituner.review.evidence import proposals_for

    snapshot = analysed_snapshot(project)
    words = list(map(snapshot.edits.spelling_of, words))
    whole = proposals_for(snapshot, words, limit=(limit and limit + 1) or None)
    found = [own[: limit or None] for own in whole]
    for word, own in zip(words, found, strict=True):
        if not own:
            tell(f"{word!r} gets no proposal: neither its spelling nor its recordings suggest other phones.")
        elif not any(proposal.instances for proposal in own):
            where = "" if word in snapshot.lexicon else " and is not in the lexicon"
            tell(f"{word!r} has no usable recordings{where}, so its proposals do not rest on speech.")
    listed = [proposal for own in found for proposal in own]
    risks = Collisions(snapshot).risks([(p.word, p.phones, p.replaces) for p in listed])
    rows = (
        [
            p.word,
            p.phones,
            p.gain,
            p.wins,
            p.instances,
            p.probability,
            p.source,
            p.replaces,
            *risk,
            p.when,
            p.explanation(),
        ]
        for p, risk in zip(listed, risks, strict=True)
    )
    columns = ["word", "pronunciation", "gain", "wins", "instances", "probability", "source", "replaces"]
    print_table([*columns, "risk_before", "risk_after", "when", "evidence"], rows, format)
    if found != whole:
        tell(f"These are the best {limit:,} for each word. --limit 0 gives all.")


def proofread(project: ProjectArgument, limit: LimitOption = 50, format: FormatOption = TableFormat.TABLE) -> None:
    """List the places where a transcript does not say what is spoken."""
    from lexituner.review.proofreading import slips

    found = slips(warned_evidence(analysed_snapshot(project)).snapshot)
    columns = ["recording", "position", "word", "kind", "score", "proposal", "before", "after"]
    print_table(columns, (slip[: len(columns)] for slip in found), format, limit)
    if not found:
        tell("No place in the transcripts is in doubt.")


def instances(
    project: ProjectArgument,
    word: WordArgument,
    phones: Annotated[
        str | None, typer.Option("--phones", metavar="PHONES", help="Align to these phones instead.")
    ] = None,
    by_phone: Annotated[bool, typer.Option("--by-phone", help="A row for each phone of each instance.")] = False,
    limit: LimitOption = 50,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List a word's instances with their confidence measures."""
    from lexituner.scoring.confidence import MEASURES

    snapshot = analysed_snapshot(project)
    evidence, word = warned_evidence(snapshot), snapshot.edits.spelling_of(word)
    tried, measures, rows = snapshot.styled(word, phones) if phones else None, list(MEASURES), []
    for instance in (said := _spoken(evidence, word))[: limit or None]:
        fit = evidence.fit(instance.index, tried)
        where = [evidence.corpus.recordings[instance.recording].name, instance.speaker]
        if by_phone and fit:
            for position, interval in enumerate(fit.intervals):
                rows.append(
                    [*where, *interval, *(float(fit.confidence[m][position]) for m in measures), instance.set_aside]
                )
        elif not by_phone:
            span = [fit.start, fit.end, fit.phones] if fit else [instance.start, instance.end, instance.phones]
            rows.append([*where, *span, *(fit and fit.word_confidence[m] for m in measures), instance.set_aside])
    print_table(
        ["recording", "speaker", "start", "end", "phone" if by_phone else "pronunciation", *measures, "set_aside"],
        rows,
        format,
    )
    tell_of_cut(limit or len(said), len(said), "instances, the most telling first")


def variants(
    project: ProjectArgument,
    word: WordArgument,
    measure: MeasureOption = "npost",
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Show how a word's instances divide among its pronunciations."""
    import numpy as np

    snapshot = analysed_snapshot(project)
    evidence, word = warned_evidence(snapshot), snapshot.edits.spelling_of(word)
    _spoken(evidence, word)
    rows: list[list[object]] = []
    shown = []
    for variant in evidence.variants(word):
        suspect = evidence.suspect(word, variant.phones)
        shown.append(variant.phones)
        rows.append(
            [
                variant.phones,
                "entry",
                variant.preferred,
                variant.instances,
                variant.probability,
                suspect and suspect.reason,
            ]
        )
    for proposal in evidence.proposals(word, limit=1):
        shown.append(proposal.phones)
        rows.append([proposal.phones, "proposal", proposal.wins, proposal.instances, None, None])
    values = [list(evidence.confidences(word, phones, measure).values()) for phones in shown]
    edges = np.histogram_bin_edges([value for own in values for value in own], 10)
    for row, own in zip(rows, values, strict=True):
        row[5:5] = [" ".join(map(str, np.histogram(own, edges)[0])), float(edges[0]), float(edges[-1])]
    print_table(
        ["pronunciation", "kind", "preferred", "instances", "probability", "histogram", "from", "to", "reason"],
        rows,
        format,
    )


def missing(project: ProjectArgument, limit: LimitOption = 50, format: FormatOption = TableFormat.TABLE) -> None:
    """Propose entries for spoken words that the lexicon lacks."""
    from lexituner.review.evidence import proposals_for

    evidence = warned_evidence(analysed_snapshot(project))
    rows, counts = [], dict(evidence.missing_words()[: limit or None])
    for (word, count), found in zip(
        counts.items(), proposals_for(evidence.snapshot, list(counts), limit=1), strict=True
    ):
        best = next(iter(found), None)
        rows.append([word, count, *([best.phones, best.probability, best.source] if best else [None] * 3)])
    print_table(
        ["word", "instances", "proposal", "probability", "source"], rows, format, total=len(evidence.missing_words())
    )


def _spoken(evidence: "Evidence", word: str) -> "list[Instance]":
    if not (found := evidence.instances(word)):
        raise LexiTunerError(f"No recording has the word {word!r}.", "Check its spelling.")
    return found
