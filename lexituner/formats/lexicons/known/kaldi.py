"""Kaldi's three lexicons: without numbers, with a probability, and with three more numbers on silence."""

from lexituner.formats.lexicons.format import FORMATS
from lexituner.formats.lexicons.objections import by_kaldi
from lexituner.formats.lexicons.plain.dialect import Dialect
from lexituner.formats.lexicons.plain.format import plain_format

_CARRIAGE_RETURN = (
    "Lines end in a carriage return, which Kaldi's validator refuses.",
    "If it is meant for Kaldi, save it with Unix ones.",
)

for _name, _file, _numbers in (
    ("kaldi", "lexicon.txt", 0),
    ("kaldi-prob", "lexiconp.txt", 1),
    ("kaldi-silprob", "lexiconp_silprob.txt", 4),
):
    _dialect = Dialect(numbers=_numbers, required=_numbers, carriage_return=_CARRIAGE_RETURN)
    FORMATS.register(plain_format(_name, f"Kaldi {_file}", (".txt",), _dialect, by_kaldi), order=40 + _numbers)
