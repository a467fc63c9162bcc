"""Tables whose cells are parted by commas, semicolons or bars."""

from functools import partial

from lexituner.formats.lexicons.format import FORMATS, Clue, LexiconFormat
from lexituner.formats.lexicons.reading.cells import delimiter_of, is_sheet
from lexituner.formats.lexicons.reading.choices import choices_for
from lexituner.formats.lexicons.spreadsheet import SheetDocument, write_sheet
from lexituner.formats.source import Source


def _recognises(source: Source) -> bool:
    delimiter = delimiter_of(source)
    return delimiter is not None and delimiter != "\t" and is_sheet(source, delimiter)


FORMATS.register(
    LexiconFormat(
        name="csv",
        title="Comma-separated table",
        suffixes=(".csv",),
        recognises=_recognises,
        clue=Clue.CELLS,
        read=lambda source: SheetDocument(source.text, source.path, delimiter_of(source) or ",", choices_for(source)),
        write=partial(write_sheet, ","),
        holds=("spaces", "probabilities", "comments", "senses"),
    ),
    order=80,
)
