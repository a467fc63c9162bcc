"""Commands that make many edits at once, as one step of undo."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from lexituner.cli.opening import analysed_project, tell_of_own_aligner, warned_evidence
from lexituner.cli.options import FormatOption, LimitOption, ProjectArgument, TableFormat, WordArgument
from lexituner.cli.output import print_table, progress_bar, tell
from lexituner.errors import LexiTunerError
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.project.project import Project
    from lexituner.review.tuning import Suggestion

_COLUMNS = ["word", "removed", "added", "advised", "reason"]
ApplyOption = Annotated[bool, typer.Option("--apply", help="Make all advised changes, as one step of undo.")]
AllOption = Annotated[bool, typer.Option("--all", help="With --apply, also the changes that are not advised.")]


def tune(
    project: ProjectArgument,
    scheme: Annotated[
        str, typer.Option(metavar="NAME", help="balanced, augment, cm-replace1, cm-replace2 or cm-augment.")
    ] = "balanced",
    dry_run: Annotated[bool, typer.Option("--dry-run", help="List the changes without making them.")] = False,
    rounds: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Tune, align and train again until nothing changes, N times at most."),
    ] = None,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Mend the lexicon unattended, by a decision scheme."""
    from lexituner.review.tuning import plan

    if rounds and dry_run:
        raise typer.BadParameter(
            "Each round rests on the changes of the last, so it cannot be a dry run.", param_hint="--rounds"
        )
    opened = analysed_project(project)
    if rounds:
        _tune_in_rounds(opened, scheme, rounds, format, limit)
        return
    with progress_bar() as progress:
        suggestions = plan(opened.snapshot, scheme, progress)
    warned_evidence(opened.snapshot)
    _offer(opened, suggestions, None if dry_run else f"Tune by {scheme}", "tune", format, limit)


def related(
    project: ProjectArgument, word: WordArgument, apply: ApplyOption = False, format: FormatOption = TableFormat.TABLE
) -> None:
    """Offer a word's fix to its inflections and compounds."""
    from lexituner.review import tuning

    opened = analysed_project(project)
    word = opened.spelling_of(word)
    if not (change := next((change for change in opened.changes() if change.word == word), None)):
        raise LexiTunerError(f"{word!r} has not been edited, so there is no fix to carry over.", "Accept one first.")
    _offer(
        opened,
        tuning.related(opened.snapshot, change),
        f"Mend the relatives of {word}" if apply else None,
        "related",
        format,
    )


def rules(
    project: ProjectArgument,
    number: Annotated[
        int | None, typer.Argument(min=1, help="Preview the entries that this rule would change.")
    ] = None,
    apply: ApplyOption = False,
    every: AllOption = False,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List the context rules that recur in your corrections."""
    from lexituner.review import tuning

    opened = analysed_project(project)
    found = tuning.rules(opened.snapshot)
    if not found:
        tell("No rules yet. A rule arises when the same edit is made, in a like context, to two unrelated words.")
    if number is None and not apply:
        rows = (
            [n, rule.text, rule.support, " ".join(rule.words), len(rule.suggestions)] for n, rule in enumerate(found, 1)
        )
        print_table(["number", "rule", "support", "words", "entries"], rows, format, limit)
    elif number is None or number > len(found):
        raise LexiTunerError(
            f"Give the number of one of the {counted(len(found), 'rule')}.", "`lexituner rules` lists them."
        )
    else:
        rule = found[number - 1]
        _offer(opened, rule.suggestions, f"Apply {rule.text}" if apply else None, "rule", format, limit, every=every)


def patterns(
    project: ProjectArgument,
    number: Annotated[
        int | None, typer.Argument(min=1, help="Preview the entries that this pattern would change.")
    ] = None,
    apply: ApplyOption = False,
    every: AllOption = False,
    dismiss: Annotated[bool, typer.Option("--dismiss", help="Do not list this pattern again.")] = False,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List what is wrong across many entries at once."""
    from lexituner.review import patterns

    if apply and dismiss:
        raise typer.BadParameter("A pattern is either applied or dismissed.", param_hint="--dismiss")
    opened = analysed_project(project)
    warned_evidence(opened.snapshot)
    found = patterns.patterns(opened.snapshot)
    if number is None and not (apply or dismiss):
        rows = (
            [n, kind, rule.old, rule.new, rule.context, len(words), evidence, " ".join(words[:4])]
            for n, (rule, kind, words, _, evidence, _) in enumerate(found, 1)
        )
        print_table(
            ["number", "kind", "phones", "becomes", "context", "words", "evidence", "examples"], rows, format, limit
        )
    elif number is None or number > len(found):
        cause = f"Give the number of one of the {counted(len(found), 'pattern')}."
        raise LexiTunerError(cause, "`lexituner patterns` lists them.")
    elif dismiss:
        opened.set_flag(patterns.flag_of(found[number - 1]), True, f"Dismiss {found[number - 1].rule}")
        tell("Dismissed; `lexituner undo` reverses it.")
    else:
        label = f"Apply {found[number - 1].rule}" if apply else None
        _offer(
            opened, patterns.preview(opened.snapshot, found[number - 1]), label, "pattern", format, limit, every=every
        )


def speech_rules(
    project: ProjectArgument,
    on: Annotated[
        str | None,
        typer.Option(metavar="RULE", help="Switch on a rule, by its number or written out: 'T -> 0 / N _ S'."),
    ] = None,
    off: Annotated[
        str | None, typer.Option(metavar="RULE", help="Switch one off, by its number or written out.")
    ] = None,
    limit: LimitOption = 0,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """List, write or switch off the rules of connected speech."""
    from lexituner.review.phonology.speech_rules import speech_rules

    opened = analysed_project(project)
    listed = speech_rules(opened.snapshot)
    for given, state in ((on, True), (off, False)):
        if given is not None:
            if given.isdecimal() and not 1 <= int(given) <= len(listed):
                cause = f"Give the number of one of the {counted(len(listed), 'rule')}."
                raise LexiTunerError(cause, "`lexituner speech-rules` lists them.")
            rule = opened.switch_speech_rule(listed[int(given) - 1].rule if given.isdecimal() else given, on=state)
            tell(f"{rule} is {'on' if state else 'off'}; `lexituner undo` reverses it.")
    if on or off:
        with progress_bar() as progress:
            opened.analyze(progress)
    rows = (
        [number, str(each.rule), each.state, each.evidence, " ".join(each.examples[:4])]
        for number, each in enumerate(speech_rules(opened.snapshot), 1)
    )
    print_table(["number", "rule", "state", "evidence", "examples"], rows, format, limit)


def unused(project: ProjectArgument, apply: ApplyOption = False, format: FormatOption = TableFormat.TABLE) -> None:
    """Offer to remove the variants that no instance prefers."""
    from lexituner.review.tuning import unused_variants

    opened = analysed_project(project)
    _offer(opened, unused_variants(opened.snapshot), "Remove unused variants" if apply else None, "unused", format)


def _tune_in_rounds(project: "Project", scheme: str, rounds: int, format: TableFormat, limit: int) -> None:
    from lexituner.project.rounds import tune_in_rounds

    warned_evidence(project.snapshot)
    tell_of_own_aligner(project)
    rows, number = [], 0
    with progress_bar() as progress:
        for number, suggestions in enumerate(tune_in_rounds(project, rounds, scheme, progress), 1):
            rows += [[*_row(suggestion), number] for suggestion in suggestions]
            tell(f"Round {number} changed {counted(sum(each.advised for each in suggestions), 'word')}.")
    print_table([*_COLUMNS, "round"], rows, format, limit)
    ended = "" if number == rounds else f"Round {number + 1} found nothing to change. "
    tell(ended + "Each `lexituner undo` reverses one round." * bool(number))


def _row(suggestion: "Suggestion") -> list[object]:
    change = suggestion.change
    removed, added = ("; ".join(map(" ".join, part)) for part in (change.removed, change.added))
    return [change.word, removed, added, suggestion.advised, suggestion.reason]


def _offer(
    project: "Project",
    suggestions: "Sequence[Suggestion]",
    label: str | None,
    origin: str,
    format: TableFormat,
    limit: int = 0,
    *,
    every: bool = False,
) -> None:
    """List the suggestions and, given a label for the history, make the advised ones."""
    advised = [suggestion.change for suggestion in suggestions if suggestion.advised or every]
    if label:
        project.apply(advised, label, origin)
    print_table(_COLUMNS, map(_row, suggestions), format, limit)
    words = counted(len(advised), "word") + (f" (--limit lists only {limit:,})" if 0 < limit < len(advised) else "")
    tell(
        f"Changed {words}; `lexituner undo` reverses it."
        if label and advised
        else f"{words} to change; nothing was changed."
    )
    if left := len(suggestions) - len(advised):
        tell(f"{counted(left, 'word')} left for you to hear; the column `reason` says why.")
