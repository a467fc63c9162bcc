"""Reading what was written, before it takes the place of a user's file."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons.document import Document
from lexituner.lexicon.entries import Entry

_PLACED_BY_THE_FILE = re.compile("[\\sˈˌ'\"%.\u200d\u0361\u035c]|(?<=[a-z])0")
"""A file's notation has its own places for stress, ties and the breaks between phones."""


def misread(meant: Iterable[Entry], read: Callable[[], Document]) -> list[str]:
    """The words that would come back with other pronunciations, or not at all, or that were never there."""
    wanted = {entry[:2] for entry in meant if entry.phones}
    try:
        found = {entry[:2] for entry in read().entries if entry.phones}
    except LexiTunerError:
        found = set()
    lost, made = (
        {
            (word.casefold(), _PLACED_BY_THE_FILE.sub("", unicodedata.normalize("NFD", "".join(phones))))
            for word, phones in own
        }
        for own in (wanted - found, found - wanted)
    )
    return sorted({word for word, _ in lost ^ made})
