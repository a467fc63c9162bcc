"""HTK's dictionaries, such as `READ [read] 0.5 r eh d sp`. HDMan needs its sources in order."""

from lexituner.formats.lexicons.format import FORMATS
from lexituner.formats.lexicons.plain.dialect import Dialect
from lexituner.formats.lexicons.plain.format import plain_format

_DIALECT = Dialect(numbers=1, quoted=True, is_sorted=True, sums_to_one=True)
FORMATS.register(plain_format("htk", "HTK", (".htk",), _DIALECT), order=50)
