"""The dictionaries of the Montreal Forced Aligner: a word, up to four numbers, and the phones, parted by tabs."""

from lexituner.formats.lexicons.format import FORMATS
from lexituner.formats.lexicons.objections import by_mfa
from lexituner.formats.lexicons.plain.dialect import Dialect
from lexituner.formats.lexicons.plain.format import plain_format

_DIALECT = Dialect(gap="\t", numbers=4)
FORMATS.register(plain_format("mfa", "Montreal Forced Aligner", (".dict", ".txt"), _DIALECT, by_mfa), order=30)
