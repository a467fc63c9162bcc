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
