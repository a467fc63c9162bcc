"""Telling a lexicon's format from its content."""

import re

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons.format import FORMATS, Clue, LexiconFormat
from lexituner.formats.source import Source

_OTHER_FILES = {
    "a Praat file": re.compile(r'\s*(File type = )?"(ooTextFile|Praat chron)'),
    "an HTK label file": re.compile(r"\s*#!MLF!#"),
    "JSON": re.compile(r'\s*(\[\s*)?\{\s*"'),
    "an ARPA language model": re.compile(r"(?s).{0,500}\\data\\\s+ngram"),
    "a CTM alignment": re.compile(r"\s*(\S+ [1-2AB] \d+\.\d+ \d+\.\d+ \S+( [\d.]+)?\s+){3}"),
    "YAML": re.compile(r"(#.*\s+)*(%YAML|---\s|[\w-]+:\s*\n\s*(- |[\w-]+:))"),
    "a pointer to a file in Git LFS": re.compile(r"version https://git-lfs"),
}


def recognise(source: Source) -> LexiconFormat:
    """Any text can be read as words and phones, so what is plainly something else is refused before that is tried."""
    if signed := _first(source, Clue.SIGNATURE) or _first(source, Clue.SYNTAX):
        return signed
    head = source.text.content[:2000].replace("\r\n", "\n").replace("\r", "\n")
    for kind, signature in _OTHER_FILES.items():
        if signature.match(head):
            cause = f"This is {kind}, not a lexicon that can be read."
            raise LexiTunerError(cause, "Name the file that lists pronunciations.", source.path)
    found = _first(source, Clue.CELLS) or _first(source, Clue.ODD_FIELDS) or _first(source, Clue.FIELDS)
    assert found, "One of the plain dialects takes any text."
    return found


def _first(source: Source, clue: Clue) -> LexiconFormat | None:
    return next((format for format in FORMATS.values() if format.clue is clue and format.recognises(source)), None)
