"""Commands that work on files, without a project."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lexituner.cli.options import FormatOption, LimitOption, TableFormat
from lexituner.cli.output import print_table, tell, warn

EncodingOption = Annotated[str | None, typer.Option(metavar="NAME", help="The encoding, such as cp1251, if not UTF-8.")]


def _from_option(formats: str) -> Any:
    return typer.Option(
        "--from", metavar="FORMAT", help=f"Read as this format, whatever the content suggests. {formats}"
    )


def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="A lexicon.")],
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write. One that is there is backed up.")],
    to: Annotated[str | None, typer.Option(metavar="FORMAT", help="{lexicon-formats}. Else its own.")] = None,
    from_format: Annotated[str | None, _from_option("One of {lexicon-formats}.")] = None,
    encoding: EncodingOption = None,
    no_stress: Annotated[
        bool, typer.Option("--no-stress", help="Drop stress marks, as PocketSphinx's English model needs.")
    ] = False,
    ipa: Annotated[bool, typer.Option("--ipa", help="Write the phones in IPA, as speech synthesisers need.")] = False,
) -> None:
    """Write a lexicon in another format."""
    from lexituner.formats.files import write_atomically
    from lexituner.formats.lexicons import read_lexicon
    from lexituner.lexicon.respelling import in_ipa, without_stress
    from lexituner.wording import counted

    file = read_lexicon(source, format=from_format, encoding=encoding)
    lexicon = in_ipa(file.lexicon) if ipa else file.lexicon
    content, losses = file.render(without_stress(lexicon) if no_stress else lexicon, to)
    write_atomically(out, content, backup=True)
    warn([*file.problems, *losses, *file.misnamed(out, to)])
    print(f"Wrote {out}: {counted(len(lexicon), 'word')}, from {file.format} to {to or file.format}.")


def check(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Lexicons, alignments, posteriors or audio; or folders.")
    ],
    from_format: Annotated[
        str | None, _from_option("Lexicons: {lexicon-formats}. Alignments: {alignment-formats}.")
    ] = None,
    encoding: EncodingOption = None,
    format: FormatOption = TableFormat.TABLE,
    limit: LimitOption = 0,
) -> None:
    """Say what each file holds, and what is wrong with it."""
    from lexituner.formats.inspection import inspect

    results = [inspect(path, format=from_format, encoding=encoding) for path in files]
    for found in results:
        warn(found.problems)
        if found.error:
            tell(f"Error: {found.error}")
    columns = ["file", "format", "entries", "words", "phones", "problems", "summary"]
    rows = (
        (
            each.path,
            each.format,
            each.entries,
            each.words,
            each.phones,
            len(each.problems) + bool(each.error),
            each.summary,
        )
        for each in results
    )
    print_table(columns, rows, format, limit)
    if any(found.error for found in results):
        raise typer.Exit(1)
