"""Editing a project's lexicon, and looking at it and at its edits."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from lexituner.cli.opening import open_project, tell_of_stand_ins
from lexituner.cli.options import (
    FormatOption,
    LimitOption,
    NewPhonesOption,
    PhonesArgument,
    ProjectArgument,
    RowPhonesArgument,
    RowWordArgument,
    SenseOption,
    TableFormat,
    TableOption,
    WordArgument,
    check_row_or_table,
)
from lexituner.cli.output import print_table, tell
from lexituner.errors import LexiTunerError
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.lexicon.edits import Change, Status
    from lexituner.lexicon.entries import Entries
    from lexituner.project.project import Project


class SearchMode(StrEnum):
    SPELLING = "spelling"
    REGEX = "regex"
    PHONES = "phones"
    GLOSS = "gloss"


def accept(
    project: ProjectArgument,
    word: RowWordArgument = None,
    phones: RowPhonesArgument = None,
    replace: Annotated[
        str | None, typer.Option(metavar="PHONES", help="The pronunciation whose place it takes. Else it is added.")
    ] = None,
    sense: SenseOption = None,
    new_phones: NewPhonesOption = False,
    table: TableOption = None,
) -> None:
    """Add a pronunciation to a word, or replace one; or a table of them."""
    from lexituner.lexicon.inventory import slip_in, unknown_among

    check_row_or_table(word, phones, table, replace, sense)
    opened = open_project(project)
    if word is None or phones is None:
        changes = opened.accept_all(table or (), new_phones=new_phones)
        print(
            f"Changed {counted(len(changes), 'word')}, {sum(not each.before for each in changes):,} of them new.",
            flush=True,
        )
        _warn_of_homophones(opened, changes)
        return
    if (new := unknown_among(phones.split(), opened.phone_set)) and not new_phones:
        hint = slip_in(new[0], opened.phone_set) or f"It has: {' '.join(opened.phone_set.sounds)}"
        remedy = f"Separate phones by spaces. {hint}\nIf it is a new phone, add --new-phones."
        raise LexiTunerError(f"The lexicon has no phone {new[0]!r}.", remedy)
    change = opened.accept(word, phones, replace=replace, sense=sense, new_phones=new_phones)
    if change.before == change.after:
        tell(f"{change.word} has this pronunciation already; nothing was changed.")
    elif not change.before:
        tell(f"{change.word} is new to the lexicon.")
    elif sense is None and len(opened.edits.senses(change.word)) > 1:
        tell(f"{change.word} has homographs. Check that the right one has changed; --sense chooses.")
    print(f"{change.word}: {_listed(change.after)}", flush=True)
    if new:
        tell(f"New to the lexicon: the {'phones' if new[1:] else 'phone'} {' and '.join(new)}.")
        tell_of_stand_ins(opened, new)
    _warn_of_homophones(opened, [change])


def _warn_of_homophones(project: "Project", changes: "list[Change]") -> None:
    from lexituner.project.problems import new_homophones

    found = new_homophones(project.lexicon, project.phone_set, changes)
    warnings = [f"Warning: {word} is now a homophone of {', '.join(others)}." for word, others in found.items()]
    if warnings:
        tell("\n".join(warnings) + " `lexituner undo` reverses the edit.")


def delete(project: ProjectArgument, word: WordArgument, phones: PhonesArgument, sense: SenseOption = None) -> None:
    """Remove a pronunciation from a word."""
    change = open_project(project).delete(word, phones, sense=sense)
    print(f"{change.word}: {_listed(change.after) or 'no longer in the lexicon'}")


def review(
    project: ProjectArgument,
    word: WordArgument,
    status: Annotated[str | None, typer.Option(metavar="NAME", help="open, accepted, kept or postponed.")] = None,
    note: Annotated[str | None, typer.Option(metavar="TEXT", help="Replaces the word's note.")] = None,
    sense: SenseOption = None,
) -> None:
    """Show or set a word's review status and note."""
    opened = open_project(project)
    word = opened.spelling_of(word)
    if not opened.lexicon.listed(word):
        tell(f"Warning: the lexicon has no word {word!r}.")
    if status is not None:
        opened.set_status(word, cast("Status", status), sense=sense)
    if note is not None:
        opened.set_note(word, note, sense=sense)
    print_table(["word", "status", "note"], [[word, *opened.review(word, sense=sense)]], TableFormat.TABLE)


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
    rows = ([edit.time, state, len(edit.words), edit.label, edit.author, edit.origin] for edit, state in steps)
    print_table(["time", "state", "words", "edit", "by", "origin"], rows, format, limit)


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
    other: Annotated[
        Path, typer.Argument(metavar="OTHER", help="Another copy of the project, or of edits.jsonl. It is only read.")
    ],
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Take in another reviewer's edits, statuses and notes.

    Where the two disagree, ours stays, and the word is listed.
    """
    from lexituner.review.disagreements import described

    opened = open_project(project)
    plan, rows = opened.merge(other), []
    for word, entries, theirs, author in opened.edits.disputes.values():
        ours = opened.review(word)
        rows.append([word, _listed(opened.lexicon.listed(word)), *ours, _listed(entries), *theirs, author])
    words = len(rows)
    for clash in opened.edits.clashes.values():
        subject, ours_now, others = described(clash)
        rows.append([subject, ours_now, "", "", others, "", "", ""])
    if rows or format is not TableFormat.TABLE:
        print_table(["word", "ours", "status", "note", "theirs", "their_status", "their_note", "by"], rows, format)
    taken = f"Took in {plan.summary}; `lexituner undo` reverses it."
    others = f" and {counted(len(rows) - words, 'other place')}" * (len(rows) > words)
    disputed = f" The copies disagree on {counted(words, 'word')}{others}, where ours stays." * bool(rows)
    tell((taken if plan.merged else "There is nothing new to take in.") + disputed)


def restore(
    project: ProjectArgument,
    dismiss: Annotated[bool, typer.Option("--dismiss", help="Leave the file's version, and reopen the words.")] = False,
) -> None:
    """Make again the saved edits that an older copy of the lexicon lacks."""
    from lexituner.project.project import Project

    if not (words := Project.open(project).restore(dismiss=dismiss)):
        raise LexiTunerError("The lexicon's file lacks no edit that was saved.")
    done = "Reopened" if dismiss else "Restored the edits of"
    print(f"{done} {counted(len(words), 'word')}." + " `lexituner save` writes them." * (not dismiss))


def reviewer(name: Annotated[str | None, typer.Argument(metavar="NAME", help="Use this from now on.")] = None) -> None:
    """Show or set the name that your decisions are recorded under."""
    from lexituner.project import reviewer

    if name is not None:
        reviewer.set_reviewer(name)
    print(reviewer.reviewer())


def search(
    project: ProjectArgument,
    query: Annotated[
        str, typer.Argument(metavar="QUERY", help="For phones: ? any one, * any run, S|Z, # an edge, [V] a class.")
    ],
    by: Annotated[SearchMode, typer.Option(help="What the query is.")] = SearchMode.SPELLING,
    limit: LimitOption = 50,
    format: FormatOption = TableFormat.TABLE,
    ignore_accents: Annotated[
        bool, typer.Option("--ignore-accents", help="By spelling, with any accents or tones.")
    ] = False,
) -> None:
    """Find entries by spelling, gloss, regex or phone pattern."""
    if ignore_accents and by is not SearchMode.SPELLING:
        raise typer.BadParameter("--ignore-accents goes only with a search by spelling.")
    opened = open_project(project)
    found = opened.search.find(query, "unaccented" if ignore_accents else by.value)
    if by is SearchMode.PHONES and ("C" not in query.split() or opened.phone_set.match("C")):
        for name in (name for name in "CV" if name in query.split() and opened.phone_set.match(name) == name.lower()):
            tell(f"{name} is read as the phone {name.lower()}. Write [{name}] for the class.")
    more = ["homograph", "sense", "gloss", "part_of_speech"] * any(entry.sense.id for entry in found)
    rows = ([*entry, *entry.sense[1 : 1 + len(more)]] for entry in found)
    print_table(["word", "pronunciation", "probability", *more], rows, format, limit)


def _listed(entries: "Entries") -> str:
    from lexituner.lexicon.senses import described, senses_of

    senses, parts = senses_of(entries), []
    for entry in entries:
        weight = "" if entry.probability is None else f" ({entry.probability:.3g})"
        sense = f" [{described(entry.sense, senses)}]" * (len(senses) > 1)
        parts.append((" ".join(entry.phones) or "no pronunciation") + weight + sense)
    return "; ".join(parts)
