"""The CMU Pronouncing Dictionary as of version 0.7b, where a word's second entry is `READ(1)  R EH1 D`."""

from lexituner.formats.lexicons.format import FORMATS
from lexituner.formats.lexicons.plain.dialect import Dialect
from lexituner.formats.lexicons.plain.format import plain_format

FORMATS.register(plain_format("cmudict", "CMUdict 0.7b", (".dict",), Dialect(gap="  ", second=1)), order=10)
