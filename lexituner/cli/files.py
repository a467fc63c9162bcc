"""Commands that work on files, without a project."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lexituner.cli.options import (
    FormatOption,
    IpaOption,
    LexiconColumnsOption,
    LexiconPhonesOption,
    LimitOption,
    LowerCaseOption,
    NoStressOption,
    TableFormat,
)
from lexituner.cli.output import print_table, tell, warn

EncodingOption = Annotated[str | None, typer.Option(metavar="NAME", help="The encoding, such as cp1251, if not UTF-8.")]


def _from_option(formats: str) -> Any:
    return typer.Option(
        "--from", metavar="FORMAT", help=f"Read as this format, whatever the content suggests. {formats}"
    )


def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="A lexicon.")],
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write. One that is there is backed up.")],
    to: Annotated[str | None, typer.Option(metavar="FORMAT", help="{written-formats}. Else its own.")] = None,
    from_format: Annotated[str | None, _from_option("One of {lexicon-formats}.")] = None,
    encoding: EncodingOption = None,
    no_stress: NoStressOption = False,
    ipa: IpaOption = False,
    lower_case: LowerCaseOption = False,
    lexicon_columns: LexiconColumnsOption = None,
    lexicon_phones: LexiconPhonesOption = None,
) -> None:
    """Write a lexicon in another format."""
    from lexituner.formats.files import write_atomically
    from lexituner.formats.lexicons import read_lexicon
    from lexituner.lexicon.respelling import Respelling
    from lexituner.wording import counted

    file = read_lexicon(source, format=from_format, encoding=encoding, columns=lexicon_columns, phones=lexicon_phones)
    lexicon = (respelling := Respelling(ipa, no_stress, lower_case)).of(file.lexicon)
    content, losses = file.exported(lexicon, out, to)
    write_atomically(out, content, backup=True)
    warn([*file.problems, *losses, *respelling.doubts(file.lexicon)])
    print(f"Wrote {out}: {counted(len(lexicon), 'word')}, from {file.format} to {to or file.format}.")


def check(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Lexicons, transcripts, alignments, posteriors or audio.")
    ],
    from_format: Annotated[
        str | None, _from_option("Lexicons: {lexicon-formats}. Alignments: {alignment-formats}.")
    ] = None,
    encoding: EncodingOption = None,
    format: FormatOption = TableFormat.TABLE,
    limit: LimitOption = 0,
    lexicon_columns: LexiconColumnsOption = None,
    lexicon_phones: LexiconPhonesOption = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 after any warning, too.")] = False,
) -> None:
    """Say what each file holds, and what is wrong with it."""
    from lexituner.formats.inspection import inspect

    reading = {"format": from_format, "encoding": encoding, "columns": lexicon_columns, "phones": lexicon_phones}
    results = [inspect(path, **reading) for path in files]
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
    for found in results if format is TableFormat.TABLE else ():
        if preview := found.preview:
            print(f"\n{found.path} is read as {preview.layout}.")
            print_table(["word", "phones", "kept aside"], preview.rows, format)
            print(f"Phones, commonest first: {preview.phones}")
            print("To read it otherwise, give --from, --encoding, --lexicon-columns or --lexicon-phones.")
    if any(found.error or (strict and found.problems) for found in results):
        raise typer.Exit(1)
