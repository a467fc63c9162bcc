"""Lexicon files in every format: read by content, and written back with only the edited lines changed.

Each format is a module in `known`, which registers a `LexiconFormat` in `FORMATS`.
"""

from lexituner.formats.lexicons.file import LexiconFile, Parsed, read_lexicon
from lexituner.formats.lexicons.format import FORMATS

__all__ = ["FORMATS", "LexiconFile", "Parsed", "read_lexicon"]
