"""The project's phone set."""

from typing import TYPE_CHECKING, Annotated

import typer

from lexituner.cli.opening import open_project, restored_snapshot, tell_of_stand_ins
from lexituner.cli.options import FormatOption, ProjectArgument, TableFormat
from lexituner.cli.output import print_table, tell
from lexituner.errors import LexiTunerError

if TYPE_CHECKING:
    from lexituner.lexicon.edits import Edit

app = typer.Typer(help="List, add, rename, merge and split phones.", no_args_is_help=True, rich_markup_mode=None)
OldArgument = Annotated[str, typer.Argument(metavar="PHONE", help="One that the lexicon has. Its marks stay.")]
NewArgument = Annotated[str, typer.Argument(metavar="NEW", help="The phone that it becomes.")]


@app.command("list")
def list_phones(project: ProjectArgument, format: FormatOption = TableFormat.TABLE) -> None:
    """List the phones, how often entries use them, and how those are scored that have not been heard."""
    from lexituner.review.phonology.inventory import inventory

    print_table(["phone", "uses", "scored_as", "examples"], inventory(restored_snapshot(open_project(project))), format)


@app.command()
def add(project: ProjectArgument, phone: Annotated[str, typer.Argument(metavar="PHONE", help="Its symbol.")]) -> None:
    """Add a phone, so that entries may use it."""
    from lexituner.lexicon.inventory import slip_in

    opened = open_project(project)
    doubt = slip_in(phone, opened.phone_set)
    opened.add_phone(phone)
    print(f"Added the phone {phone}.")
    if doubt:
        tell(f"Warning: {doubt} `lexituner undo` takes the phone away again.")
    tell_of_stand_ins(opened, [phone])


@app.command()
def rename(project: ProjectArgument, old: OldArgument, new: NewArgument) -> None:
    """Give a phone another symbol in every entry."""
    if (opened := open_project(project)).phone_set.match(new) == new:
        raise LexiTunerError(f"The lexicon has {new} already.", "`lexituner inventory merge` makes the two one.")
    _tell(opened.rename_phone(old, new))


@app.command()
def merge(project: ProjectArgument, old: OldArgument, new: NewArgument) -> None:
    """Make a phone into another that the lexicon has, in every entry."""
    opened = open_project(project)
    _tell(opened.rename_phone(old, " ".join(opened.phone_set.parse(new))))


@app.command()
def split(
    project: ProjectArgument,
    old: OldArgument,
    new: NewArgument,
    after: Annotated[str, typer.Option(metavar="PHONES", help="Only after one of these. # is the word's edge.")] = "",
    before: Annotated[str, typer.Option(metavar="PHONES", help="Only before one of these.")] = "",
    spelling: Annotated[str, typer.Option(metavar="REGEX", help="Only in the words that match.")] = "",
) -> None:
    """Make a phone into another in some contexts or words."""
    if not (after or before or spelling):
        raise LexiTunerError("A split needs a condition.", "Give --after, --before or --spelling.")
    opened = open_project(project)
    _tell(opened.split_phone(old, new, after=after, before=before, spelling=spelling))
    tell_of_stand_ins(opened, [new])


@app.command("class")
def set_class(
    project: ProjectArgument,
    name: Annotated[str, typer.Argument(metavar="NAME", help="For a search, as [NAME].")],
    phones: Annotated[str, typer.Argument(metavar="PHONES", help="In quotes. With none, the class goes.")] = "",
) -> None:
    """Name a class of phones."""
    open_project(project).set_class(name, phones)
    print(f"[{name.lower()}] is {phones.strip() or 'no class of yours any more'}.")


def _tell(edit: "Edit | None") -> None:
    print(f"{edit.label}. `lexituner undo` reverses it." if edit else "No entry matches, so nothing was changed.")
