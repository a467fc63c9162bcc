"""Putting together a word that a space has split: `it 's`, `l' eau`, `z. B.`, or a space typed for a non-joiner."""

from collections.abc import Callable
from itertools import pairwise

import regex

from lexituner.lexicon.tokens.spellings import Spellings, plain

NON_JOINER = "\u200c"
_MAY_BE_SPLIT = regex.compile(r"(?i)\w ['’]\w|\w['’] \w| n['’]t|\w\. \w{1,3}\.")
_ENCLITIC = regex.compile(r"(?i)('\p{L}+|n't)[^\w']*")
_PROCLITIC = regex.compile(r"[^\w']*(\p{L}+')")
_NO_WORD = regex.compile(r"'(?:[b-df-hj-np-tv-xz]{1,2}|[rv]e)|'S|(?i:n't|[b-df-hj-np-tv-xz]')")
"""Clitics that would be taken for the name of a letter, or the like, if they stood alone."""
_ABBREVIATED = regex.compile(r"\W*\p{L}{1,3}\.\W*")
_MOST_PIECES = 4


class Joiner:
    """`entry` gives the lexicon's spelling of what stands between two spaces, punctuation and all."""

    def __init__(self, spellings: Spellings, entry: Callable[[str], str | None]) -> None:
        self._spellings, self._entry = spellings, entry
        self._has_non_joiners = spellings.writes(NON_JOINER)

    def chunks(self, text: str) -> list[str]:
        chunks, joined, place = text.split(), [], 0
        if not self._has_non_joiners and not _MAY_BE_SPLIT.search(text):
            return chunks
        while place < len(chunks):
            lengths = range(min(_MOST_PIECES, len(chunks) - place), 1, -1)
            length = next((each for each in lengths if self._is_one(chunks[place : place + each])), 1)
            joined.append("".join(chunks[place : place + length]))
            place += length
        return joined

    def _is_one(self, pieces: list[str]) -> bool:
        if all(map(_ABBREVIATED.fullmatch, pieces)):
            return "." in (self._entry("".join(pieces)) or "").rstrip(".")
        if all(clitics := [self._clitic(*pair) for pair in pairwise(pieces)]):
            return all(map(_NO_WORD.fullmatch, clitics)) or "'" in plain(self._entry("".join(pieces)) or "").strip("'")
        if not self._has_non_joiners or not (entry := self._entry("".join(pieces))):
            return False
        return [len(each) for each in entry.split(NON_JOINER)[:-1]] == list(map(len, pieces[:-1]))

    def _clitic(self, left: str, right: str) -> str:
        """The one of two neighbours that leans on the other, and is no entry as it stands."""
        if self._spellings.has_letter_apostrophes:
            return ""
        found = (left[-1].isalpha() and _ENCLITIC.fullmatch(plain(right))) or (
            right[0].isalpha() and _PROCLITIC.fullmatch(plain(left))
        )
        return found[1] if found and not self._spellings.find(found[1]) else ""
