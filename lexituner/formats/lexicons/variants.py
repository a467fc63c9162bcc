"""The numbers with which some files tell a word's variants apart, as in `read(2)`."""

import re
from collections.abc import Sequence
from itertools import islice

from lexituner.formats.lexicons.plain.dialect import NUMBERED

_NUMBERED_WORD = re.compile(r'(?<![^\s",;|])([^\s",;|(]++) ?\(\d{1,6}\)')


class VariantNumbers:
    """It learns a file's habit from the spellings that pass through `without`.

    A number in brackets is part of the word, unless some word in the `content` is there again with another or none.
    """

    def __init__(self, content: str) -> None:
        self._lowest: int | None = None
        words = (found[1] for found in islice(_NUMBERED_WORD.finditer(content), 20))
        self._are_used = any(content.count(word) > 1 for word in words)

    def holds(self, word: str) -> bool:
        return not (self._are_used and NUMBERED.fullmatch(word))

    def without(self, spelling: str) -> str:
        if not self._are_used or not (found := NUMBERED.fullmatch(spelling)):
            return spelling
        self._lowest = min(int(found[2]), 2 if self._lowest is None else self._lowest)
        return found[1].rstrip() or spelling

    def numbered(self, word: str, written: Sequence[str | None]) -> list[str]:
        """The spelling for each of a word's entries: as it is `written`, or for None, one that no other has."""
        if self._lowest is None:
            return [spelling or word for spelling in written]
        taken = [int(found[2]) for spelling in written if (found := NUMBERED.fullmatch(spelling or ""))]
        number, spellings = max([self._lowest - 1, *taken]), []
        for place, spelling in enumerate(written):
            if spelling is None and (place or word in written):
                spelling = f"{word}({(number := number + 1)})"
            spellings.append(spelling or word)
        return spellings
