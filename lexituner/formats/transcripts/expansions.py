"""A user's table of what is said for abbreviations, symbols and numbers."""

import re
from collections import defaultdict
from pathlib import Path

from lexituner.errors import LexiTunerError
from lexituner.formats.tables import split_rows, unquote
from lexituner.formats.text import read_text
from lexituner.lexicon.tokens.readings import key_of


def read_expansions(path: Path) -> dict[str, list[str]]:
    """Each row has a token and its readings, in cells parted by tabs or else by semicolons or commas."""
    content, found = read_text(path).content, defaultdict[str, list[str]](list)
    delimiter = next((sign for sign in "\t;" if sign in content), ",")
    for line, (cells, _) in enumerate(split_rows(content, delimiter), 1):
        text, *said = map(unquote, cells)
        if not any([text, *said]) or (line == 1 and text.lower() in ("text", "token")):
            continue
        if not text or re.search(r"\s", text) or not any(said):
            remedy = "Write one token without spaces, a tab, and the words that are said for it."
            raise LexiTunerError("This row is no token with its reading.", remedy, path, line)
        found[key_of(text)] += filter(None, said)
    return dict(found)
