"""Tables whose cells are parted by tabs."""

from functools import partial

from lexituner.formats.lexicons.format import FORMATS, Clue, LexiconFormat
from lexituner.formats.lexicons.plain.recognition import is_weighted_mfa
from lexituner.formats.lexicons.reading.cells import delimiter_of, is_sheet
from lexituner.formats.lexicons.reading.choices import choices_for
from lexituner.formats.lexicons.spreadsheet import SheetDocument, write_sheet
from lexituner.formats.source import Source


def _recognises(source: Source) -> bool:
    """A word, a probability and phones make a dictionary of MFA's as well, so there the suffix decides."""
    if delimiter_of(source) != "\t":
        return False
    return is_sheet(source, "\t") or (source.suffix == ".tsv" and is_weighted_mfa(source))


FORMATS.register(
    LexiconFormat(
        name="tsv",
        title="Tab-separated table",
        suffixes=(".tsv",),
        owns_suffixes=False,
        recognises=_recognises,
        clue=Clue.CELLS,
        read=lambda source: SheetDocument(source.text, source.path, "\t", choices_for(source)),
        write=partial(write_sheet, "\t"),
        holds=("spaces", "probabilities", "comments", "senses"),
    ),
    order=70,
)
