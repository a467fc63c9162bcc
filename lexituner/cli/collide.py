"""What a pronunciation would be confused with, and at what risk."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lexituner.cli.opening import open_source, spelling
from lexituner.cli.options import (
    FormatOption,
    LimitOption,
    PhonesArgument,
    RowPhonesArgument,
    RowWordArgument,
    SourceArgument,
    TableFormat,
    TableOption,
    WeightsOption,
    WordArgument,
    check_row_or_table,
)
from lexituner.cli.output import print_table, tell
from lexituner.errors import LexiTunerError

if TYPE_CHECKING:
    from lexituner.confusion.finder import Finder
    from lexituner.project.project import Project


def collide(
    source: SourceArgument,
    word: RowWordArgument = None,
    phones: RowPhonesArgument = None,
    limit: LimitOption = 20,
    phrases: Annotated[bool, typer.Option("--phrases", help="Phrases too, with common words first.")] = False,
    evidence: Annotated[bool, typer.Option("--evidence", help="Try the phones on each rival's recordings.")] = False,
    language_model: WeightsOption = None,
    format: FormatOption = TableFormat.TABLE,
    table: TableOption = None,
) -> None:
    """List what a pronunciation would be confused with.

    A score is a log likelihood against the pronunciation itself: 0 for a homophone, and lower for less likely
    confusions. With --phrases it also holds how common the words are, so that a phrase scores below 0 even if it
    sounds the same. `new` marks what the word's present pronunciations do not already come as close to. If the
    lexicon has tones, `tone_only` marks the words that differ by nothing else.

    With --file, each row is held against the lexicon and against the other rows, and --limit counts for each.
    """
    from lexituner.confusion.phrases import find_phrases
    from lexituner.lexicon.comparison import spell_alignment

    check_row_or_table(word, phones, table, phrases, evidence)
    finder, project = open_source(source, language_model)
    if word is None or phones is None:
        _collide_table(finder, project, table or Path(), limit, format)
        return
    word, typed = spelling(finder, project, word), finder.index.phonemes.phone_set.parse(phones)
    found = find_phrases(finder, word, typed, limit, singles=True) if phrases else finder.preview(word, typed, limit)
    columns = ["word", "pronunciation", "score", "homophone", "new", "alignment"]
    rows: list[list[Any]] = [
        [c.word, c.phones, c.score, c.homophone, c.new, spell_alignment(c.alignment)] for c in found
    ]
    if evidence:
        if project is None:
            raise LexiTunerError("A lexicon alone has no recordings to try.", "Give an analysed project.", source)
        project.require_evidence()
        columns += ["instances", "won", "tied"]
        for row in rows:
            tried = project.collisions.rival_evidence(word, typed, row[0])
            row += [len(tried.instances), tried.won, tried.tied] if tried else [0, None, None]
    if (phone_set := finder.index.phonemes.phone_set).phonemes != phone_set.sounds:
        columns, rows = [*columns, "tone_only"], [[*row, c.tone_only] for row, c in zip(rows, found, strict=True)]
    print_table(columns, rows, format)
    if 0 < limit == len(rows):
        tell(f"These are the {limit:,} likeliest. --limit 0 gives all.")


def _collide_table(finder: "Finder", project: "Project | None", table: Path, limit: int, format: TableFormat) -> None:
    from lexituner.lexicon.comparison import spell_alignment
    from lexituner.project.editing.bulk import read_wanted
    from lexituner.review.collisions import previews

    wanted, parse = [], finder.index.phonemes.phone_set.parse
    for row in read_wanted(table):
        with row.located():
            wanted.append(
                (spelling(finder, project, row.word), parse(row.phones), parse(row.replace) if row.replace else ())
            )
    listed = {(word, phones) for word, phones, _ in wanted}
    rows = (
        [
            word,
            phones,
            c.word,
            c.phones,
            c.score,
            c.homophone,
            c.new,
            (c.word, c.phones) in listed,
            spell_alignment(c.alignment),
        ]
        for (word, phones, _), found in zip(wanted, previews(finder, wanted, limit), strict=True)
        for c in found
    )
    columns = ["word", "pronunciation", "score", "homophone", "new", "in_table", "alignment"]
    print_table(["entry", "entry_pronunciation", *columns], rows, format)
    if limit:
        tell(f"These are the {limit:,} likeliest for each entry. --limit 0 gives all.")


def risk(
    source: SourceArgument,
    word: WordArgument,
    phones: PhonesArgument,
    replaced: Annotated[str | None, typer.Option("--replace", metavar="PHONES", help="In the place of this.")] = None,
    limit: Annotated[int, typer.Option(min=0, metavar="N", help="At most this many each way; 0 for all.")] = 10,
    language_model: WeightsOption = None,
    format: FormatOption = TableFormat.TABLE,
) -> None:
    """Show what a variant would steal and lose.

    `share` is of the spoken word's instances, and `per_million` counts errors in running speech. The risk, before and
    after, is the share of errors among the times that the word is said or recognised.
    """
    from lexituner.confusion.risk import assess

    finder, project = open_source(source, language_model)
    word, parse, encode = (
        spelling(finder, project, word),
        finder.index.phonemes.phone_set.parse,
        finder.index.phonemes.encode,
    )
    old = None
    if replaced is not None:
        present = finder.index.pronunciations(word)
        if (old := next((each for each in present if encode(each) == encode(parse(replaced))), None)) is None:
            has = "; ".join(" ".join(each) for each in present) or "none"
            raise LexiTunerError(f"{word!r} has no pronunciation {replaced!r}.", f"It has: {has}")
    found = assess(finder, word, parse(phones), old)
    tell(f"Risk {found.before:.1%} before, {found.after:.1%} after. Words are weighted by {finder.language.source}.")
    if found.new_homophones:
        tell(f"Warning: this makes {word} a homophone of {', '.join(found.new_homophones)}.")
    rows = [
        [direction, *rival, found.before, found.after]
        for direction, rivals in (("steals", found.steals), ("loses", found.loses))
        for rival in rivals[: limit or None]
    ]
    print_table(
        ["direction", "word", "pronunciation", "share", "per_million", "before", "after"],
        rows,
        format,
        total=len(found.steals) + len(found.loses),
    )
