"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from lexituner.cli.choices import one_of


class TableFormat(StrEnum):
    TABLE = "table"
    TSV = "tsv"
    JSON = "json"


ProjectArgument = Annotated[Path, typer.Argument(metavar="PROJECT", help="The project's folder.")]
WordArgument = Annotated[str, typer.Argument(metavar="WORD", help="A spelling, in any case.")]
PhonesArgument = Annotated[str, typer.Argument(metavar="PHONES", help="Phones with spaces between, in quotes.")]
FormatOption = Annotated[TableFormat, typer.Option("--format", help="How the table is printed.")]
LimitOption = Annotated[int, typer.Option("--limit", min=0, metavar="N", help="At most this many rows; 0 for all.")]
SourceArgument = Annotated[Path, typer.Argument(metavar="PROJECT_OR_LEXICON", help="A project's folder, or a lexicon.")]
WeightsOption = Annotated[
    Path | None, typer.Option("--language-model", metavar="FILE", help="An ARPA model or word counts, for this run.")
]
MeasureOption = Annotated[
    str, typer.Option(metavar="NAME", help="The confidence measure: {measures}.", callback=one_of("measures"))
]
LexiconColumnsOption = Annotated[
    str | None,
    typer.Option(metavar="WORD,PHONES", help="Only if they are misrecognised: the columns' numbers, such as 1,3."),
]
LexiconPhonesOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Only if it is misrecognised, how phones are written: {cuts}.")
]
NoStressOption = Annotated[
    bool, typer.Option("--no-stress", help="Drop stress, as PocketSphinx's English model needs.")
]
LowerCaseOption = Annotated[bool, typer.Option("--lower-case", help="Write the words in small letters.")]
IpaOption = Annotated[bool, typer.Option("--ipa", help="Write the phones in IPA, as speech synthesisers need.")]
SenseOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Which homograph: its number, gloss or part of speech.")
]
SpeakerOption = Annotated[str | None, typer.Option(metavar="NAME", help="Only this speaker's speech.")]
FolderArgument = Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write to. It is made if need be.")]
WithoutOption = Annotated[
    list[str] | None, typer.Option(metavar="NAME", help="Leave out a speaker or a recording. It may be repeated.")
]
RowWordArgument = Annotated[str | None, typer.Argument(metavar="WORD", help="A spelling, in any case.")]
RowPhonesArgument = Annotated[str | None, typer.Argument(metavar="PHONES", help="With spaces between, in quotes.")]
TableOption = Annotated[
    Path | None, typer.Option("--file", metavar="TABLE", help="Rows of word, phones and any that they replace.")
]
NewPhonesOption = Annotated[bool, typer.Option("--new-phones", help="Add the phones that the lexicon lacks.")]


def check_row_or_table(word: str | None, phones: str | None, table: Path | None, *others: object) -> None:
    """`others` are the options that go only with a single word."""
    if (word is not None or any(others)) if table else (word is None or phones is None):
        raise typer.BadParameter("Give either WORD and PHONES with their options, or --file TABLE.")
