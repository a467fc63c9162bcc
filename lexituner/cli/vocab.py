"""`lexituner vocab`: Torre et al.'s tools for designing a recogniser's vocabulary."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lexituner.cli.opening import open_source, spelling
from lexituner.cli.options import FormatOption, LimitOption, SourceArgument, TableFormat
from lexituner.cli.output import print_table, tell
from lexituner.errors import LexiTunerError
from lexituner.wording import counted

if TYPE_CHECKING:
    from lexituner.review.vocabulary import Candidates, Vocabulary

app = typer.Typer(help="Choose words that a recogniser tells apart.", no_args_is_help=True, rich_markup_mode=None)

ListArgument = Annotated[Path, typer.Argument(metavar="FILE", help="Words or phrases, by lines or between commas.")]
WorstOption = Annotated[bool, typer.Option("--worst", help="The most confusable choice, for contrast.")]
ChoicesOption = Annotated[int, typer.Option(min=1, metavar="N", help="Show up to this many choices, in order.")]


@app.command()
def best(
    source: SourceArgument,
    file: ListArgument,
    size: Annotated[int, typer.Option("--size", min=1, metavar="N", help="How many words to choose.")],
    worst: WorstOption = False,
    choices: ChoicesOption = 1,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Choose the least confusable words (BestVoc).

    Each is shown with the chosen word that it is likeliest to be taken for, and the natural logarithm of that
    probability. `log_total` is that of all the confusions within a choice.
    """
    _print(_candidates(source, file).choose(size, worst=worst, count=choices), format)


@app.command()
def synonyms(
    source: SourceArgument,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A group of synonyms on each line, between commas.")],
    worst: WorstOption = False,
    choices: ChoicesOption = 1,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Choose one word of each group (BestVocSyn)."""
    _print(_candidates(source, file, synonyms=True).choose(None, worst=worst, count=choices), format)


@app.command()
def matrix(
    source: SourceArgument, file: ListArgument, limit: LimitOption = 30, format: FormatOption = TableFormat.TABLE
) -> None:
    """List the word confusion matrix, likeliest error first.

    The probabilities of a spoken word sum to 1. Those of being recognised rightly come last.
    """
    rows = ((*cell, _log(cell[-1])) for cell in _candidates(source, file).confusions())
    print_table(["spoken", "recognised", "probability", "log_probability"], rows, format, limit)


@app.command()
def alternatives(
    source: SourceArgument,
    words: Annotated[list[str], typer.Argument(metavar="WORD...", help="Words of the lexicon.")],
    threshold: Annotated[
        float, typer.Option(metavar="X", help="The least likelihood, against the entry's own.")
    ] = 0.04,
    margin: Annotated[float, typer.Option(metavar="X", help="Times likelier for this word than for any other.")] = 30.0,
    among: Annotated[Path | None, typer.Option(metavar="FILE", help="The other words; else the whole lexicon.")] = None,
    accept: Annotated[bool, typer.Option("--accept", help="Add them to the project, as one step of undo.")] = False,
    limit: Annotated[int, typer.Option(min=0, metavar="N", help="At most this many for each word; 0 for all.")] = 5,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Propose variants without audio (AutoAltTrans). They seldom help."""
    from lexituner.confusion.alternatives import CAUTION, alternatives
    from lexituner.review.vocabulary import adding_alternatives, restricted

    finder, project = open_source(source)
    if accept and project is None:
        raise LexiTunerError("Only a project can be edited.", "Make one with `lexituner new`.", source)
    words = list(dict.fromkeys(spelling(finder, project, word) for word in words))
    for word in words:
        if not finder.index.pronunciations(word):
            raise LexiTunerError(f"The lexicon has no word {word!r}.", "Check its spelling.")
    if among:
        finder = restricted(finder, [*words, *(member for group in _groups(among) for member in group)])
    found = [
        each for word in words for each in alternatives(finder, word, threshold=threshold, margin=margin, limit=limit)
    ]
    print_table(["word", "pronunciation", "canonical", "likelihood", "rival", "margin"], found, format)
    if found:
        tell(f"Warning: {CAUTION}")
    if not found:
        tell("No variant is both likely and safe enough. Lower --threshold or --margin.")
    elif accept and project:
        project.apply(*adding_alternatives(project.lexicon, found), "alternatives")
        tell(f"Added {counted(len(found), 'variant')}.")


def _groups(file: Path, *, synonyms: bool = False) -> list[list[str]]:
    from lexituner.formats.recognised import word_groups
    from lexituner.formats.text import read_text

    return word_groups(read_text(file).content, synonyms=synonyms)


def _candidates(source: Path, file: Path, *, synonyms: bool = False) -> "Candidates":
    from lexituner.progress import Progress
    from lexituner.review.vocabulary import Candidates

    groups, (finder, _) = _groups(file, synonyms=synonyms), open_source(source)
    try:
        return Candidates.of(finder, groups, Progress())
    except LexiTunerError as error:
        raise LexiTunerError(error.cause, error.remedy, file) from None


def _print(vocabularies: "list[Vocabulary]", format: TableFormat) -> None:
    rows = (
        (
            place,
            member.entry.word,
            member.entry.phones,
            member.rival,
            _log(member.confusion),
            _log(vocabulary.confusion),
        )
        for place, vocabulary in enumerate(vocabularies, 1)
        for member in vocabulary.members
    )
    print_table(["choice", "word", "pronunciation", "nearest", "log_confusion", "log_total"], rows, format)


def _log(probability: float) -> float | None:
    """Most of these probabilities would print as 0."""
    return math.log(probability) if probability else None
