"""Telling by its cells what a column holds."""

import re
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from lexituner.corpus.alignment import is_marker
from lexituner.formats.lexicons.reading.notation import is_bracketed
from lexituner.lexicon.alphabets import alphabet_of

NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)? ?%?", re.ASCII)
_TAG = re.compile(
    r"(?i)(nouns?|verbs?|adj\w*|adv\w*|pron\w*|prep\w*|conj\w*|det|propn|aux|adp|[cs]conj|intj|interj\w*|num|part|art"
    r"|nom|ver|subst\w*|name|nil|none|default|unk|abbr\w*|nn[ps]{0,2}|vb[dgnpz]?|jj[rs]?|rb[rs]?|prp|dt|vv\w+)"
    r"([:._+|/-].*)?|[a-z]{1,5}\.|\w+=\S+"
)
_WRAPPED = re.compile(r"\(.*\)|<.*>|\{.*\}|\[.*\]")
_PHONETIC = re.compile("[\u0250-\u02ff\u0361θβχŋðæ]")
_SAMPA = re.compile(r'[@{}\\"%]|[A-Za-z]:|[a-z][A-Z0-9]')
PHONES = 1.0
"""A column with this `phone_likeness` holds phones beyond doubt."""


def share(pattern: re.Pattern[str], cells: Sequence[str]) -> float:
    """Of the cells that are wholly of this pattern."""
    return sum(bool(pattern.fullmatch(cell)) for cell in cells) / max(len(cells), 1)


def mean_letters(cells: Sequence[str]) -> float:
    return sum(sign.isalpha() for cell in cells for sign in cell) / max(len(cells), 1)


def are_tags(cells: Sequence[str]) -> bool:
    """Parts of speech, or anything in brackets that is no transcription."""
    if share(_TAG, cells) >= 0.6:
        return True
    return share(_WRAPPED, cells) >= 0.9 and 2 * sum(map(is_bracketed, cells)) < len(cells)


def resemblance(cells: Sequence[str], words: Sequence[str]) -> float:
    """From 0 to 1: how alike each is spelt to its word, on average."""
    pairs = zip(cells, words, strict=True)
    return sum(Levenshtein.normalized_similarity(a.lower(), b.lower()) for a, b in pairs) / max(len(cells), 1)


def phone_likeness(cells: Sequence[str]) -> float:
    """Below 0 for tags, about 0 for spellings, and up to 3 for phones with spaces between."""
    cells = [cell for cell in cells if cell]
    if not cells or are_tags(cells):
        return -2.0
    pieces = [piece for cell in cells for piece in cell.split()]
    letters = sum(sign.isalpha() for piece in pieces for sign in piece)
    if len(pieces) > 1.5 * len(cells) and letters < 3 * len(pieces):
        # Syllables and short words have spaces too, but they do not recur as phones do.
        is_varied = len(pieces) > 300 and len(set(pieces)) > len(pieces) / 4
        return 0.6 if is_varied else 2.5 + 0.5 * (1 - len(set(pieces)) / len(pieces))
    if len(cells) >= 20 and len(set(cells)) < len(cells) / 5:
        return -1.0
    if alphabet_of(set(pieces)) == "arpabet" and len(cells) > 2:
        return 1.5
    phonetic = sum(bool(_PHONETIC.search(cell)) or is_bracketed(cell) for cell in cells)
    return min(
        max(3 * phonetic, 2.5 * sum(bool(_SAMPA.search(cell)) and not is_marker(cell) for cell in cells)) / len(cells),
        2.0,
    )
