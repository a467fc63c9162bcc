"""Making a lexicon format of a dialect."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from lexituner.errors import Problem
from lexituner.formats.lexicons.format import Clue, Detail, LexiconFormat, Record
from lexituner.formats.lexicons.plain.dialect import Dialect
from lexituner.formats.lexicons.plain.document import PlainDocument
from lexituner.formats.lexicons.plain.recognition import dialect_of
from lexituner.formats.lexicons.plain.writing import misreads, write_plain


def plain_format(
    name: str,
    title: str,
    suffixes: tuple[str, ...],
    dialect: Dialect,
    objects: Callable[[Sequence[Record]], Iterable[Problem]] = lambda records: (),
) -> LexiconFormat:
    """To add a dialect that `dialect_of` does not know, give the result its own `recognises` and a stronger `clue`."""
    holds: dict[Detail, bool] = {
        "spaces": dialect.quoted,
        "output": dialect.quoted,
        "probabilities": dialect.numbers > 0,
        "silence": dialect.numbers > 1,
    }
    return LexiconFormat(
        name=name,
        title=title,
        suffixes=suffixes,
        owns_suffixes=False,
        recognises=lambda source: dialect_of(source) == name,
        clue=Clue.FIELDS,
        read=lambda source: PlainDocument(source.text, source.path, dialect),
        write=lambda records, _: write_plain(records, dialect),
        holds=tuple(detail for detail, is_held in holds.items() if is_held),
        misreads=partial(misreads, dialect),
        objects=objects,
    )
