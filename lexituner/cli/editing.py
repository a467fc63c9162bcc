"""Editing a project's lexicon, and looking at it and at its edits."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from lexituner.cli.opening import open_project
from lexituner.cli.options import FormatOption, LimitOption, PhonesArgument, ProjectArgument, TableFormat, WordArgument
from lexituner.cli.output import print_table, tell
from lexituner.errors import LexiTunerError
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.lexicon.edits import Status
    from lexituner.lexicon.entries import Entries


class SearchMode(StrEnum):
    SPELLING = "spelling"
    REGEX = "regex"
    PHONES = "phones"


def accept(
    project: ProjectArgument,
    word: WordArgument,
    phones: PhonesArgument,
    replace: Annotated[
        str | None, typer.Option(metavar="PHONES", help="The pronunciation whose place it takes. Else it is added.")
    ] = None,
) -> None:
    """Add a pronunciation to a word, or replace one."""
    from lexituner.project.problems import new_homophones

    opened = open_project(project)
    change = opened.accept(word, phones, replace=replace)
    if change.before == change.after:
        tell(f"{change.word} has this pronunciation already; nothing was changed.")
    elif not change.before:
        tell(f"{change.word} is new to the lexicon.")
    print(f"{change.word}: {_listed(change.after)}", flush=True)
    if others := new_homophones(opened.lexicon, opened.phone_set, change):
        tell(f"Warning: {change.word} is now a homophone of {', '.join(others)}. `lexituner undo` reverses the edit.")


def delete(project: ProjectArgument, word: WordArgument, phones: PhonesArgument) -> None:
    """Remove a pronunciation from a word."""
    change = open_project(project).delete(word, phones)
    print(f"{change.word}: {_listed(change.after) or 'no longer in the lexicon'}")


def review(
    project: ProjectArgument,
    word: WordArgument,
    status: Annotated[str | None, typer.Option(metavar="NAME", help="open, accepted, kept or postponed.")] = None,
    note: Annotated[str | None, typer.Option(metavar="TEXT", help="Replaces the word's note.")] = None,
) -> None:
    """Show or set a word's review status and note."""
    opened = open_project(project)
    word = opened.spelling_of(word)
    if word not in opened.lexicon:
        tell(f"Warning: the lexicon has no word {word!r}.")
    if status is not None:
        opened.set_status(word, cast("Status", status))
    if note is not None:
        opened.set_note(word, note)
    print_table(["word", "status", "note"], [[word, *opened.review(word)]], TableFormat.TABLE)


def undo(project: ProjectArgument) -> None:
    """Reverse the latest edit, made here or in the window."""
    if (edit := open_project(project).undo()) is None:
        raise LexiTunerError("There is no edit to undo.")
    print(f"Undone: {edit.label}")


def redo(project: ProjectArgument) -> None:
    """Make the latest undone edit again."""
    if (edit := open_project(project).redo()) is None:
        raise LexiTunerError("There is no undone edit to make again.")
    print(f"Redone: {edit.label}")


def history(project: ProjectArgument, limit: LimitOption = 0, format: FormatOption = TableFormat.TABLE) -> None:
    """List the edits, latest first."""
    edits = open_project(project).history
    steps = [*((edit, "undone") for edit in edits.undone), *((edit, "done") for edit in reversed(edits.done))]
    rows = ([edit.time, state, len(edit.words), edit.label, edit.author] for edit, state in steps)
    print_table(["time", "state", "words", "edit", "by"], rows, format, limit)


def changes(project: ProjectArgument, limit: LimitOption = 0, format: FormatOption = TableFormat.TABLE) -> None:
    """List the edited words, as they were and as they are."""
    opened = open_project(project)
    unsaved = {change.word for change in opened.unsaved()}
    rows = (
        [c.word, _listed(c.before), _listed(c.after), c.word not in unsaved, opened.review(c.word).note]
        for c in opened.changes()
    )
    print_table(["word", "before", "after", "saved", "note"], rows, format, limit)


def merge(
    project: ProjectArgument,
    other: Annotated[Path, typer.Argument(metavar="OTHER", help="Another copy of the project. It is only read.")],
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Take in another reviewer's edits, statuses and notes.

    Where the two disagree, ours stays, and the word is listed.
    """
    opened = open_project(project)
    plan, rows = opened.merge(other), []
    for word, entries, theirs, author in opened.edits.disputes.values():
        ours = opened.review(word)
        rows.append([word, _listed(opened.lexicon.entries(word)), *ours, _listed(entries), *theirs, author])
    if rows or format is not TableFormat.TABLE:
        print_table(["word", "ours", "status", "note", "theirs", "their_status", "their_note", "by"], rows, format)
    taken = f"Took in {counted(len(plan.taken), 'word')}; `lexituner undo` reverses it."
    disputed = f" The copies disagree on {counted(len(rows), 'word')}, where ours stays." * bool(rows)
    tell((taken if plan.merged else "There is nothing new to take in.") + disputed)


def reviewer(name: Annotated[str | None, typer.Argument(metavar="NAME", help="Use this from now on.")] = None) -> None:
    """Show or set the name that your decisions are recorded under."""
    from lexituner.project import reviewer

    if name is not None:
        reviewer.set_reviewer(name)
    print(reviewer.reviewer())


def search(
    project: ProjectArgument,
    query: Annotated[str, typer.Argument(metavar="QUERY", help="For phones: ? any one, * any run, S|Z, # an edge.")],
    by: Annotated[SearchMode, typer.Option(help="What the query is.")] = SearchMode.SPELLING,
    limit: LimitOption = 50,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Find entries by spelling, regex or phone pattern."""
    found = open_project(project).search.find(query, by.value)
    print_table(["word", "pronunciation", "probability"], found, format, limit)
    if 0 < limit < len(found):
        tell(f"{limit:,} of {len(found):,} entries; --limit 0 shows all.")


def _listed(entries: "Entries") -> str:
    return "; ".join(
        " ".join(phones) + ("" if probability is None else f" ({probability:.3g})")
        for _, phones, probability in entries
    )
