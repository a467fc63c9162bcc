"""The dictionaries of CMU Sphinx and PocketSphinx, where a word's second entry is `read(2) R EH D`."""

from lexituner.formats.lexicons.format import FORMATS
from lexituner.formats.lexicons.objections import by_pocketsphinx
from lexituner.formats.lexicons.plain.dialect import Dialect
from lexituner.formats.lexicons.plain.format import plain_format

FORMATS.register(plain_format("sphinx", "Sphinx", (".dict", ".dic"), Dialect(second=2), by_pocketsphinx), order=20)
