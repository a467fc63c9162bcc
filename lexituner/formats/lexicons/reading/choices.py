"""What the user may say of a lexicon's layout, where the file itself leaves doubt."""

import re
from dataclasses import dataclass
from pathlib import Path

from lexituner.errors import LexiTunerError
from lexituner.formats.source import Source

CUTS = {
    "spaced": "parted by spaces",
    "ipa": "in IPA without spaces",
    "x-sampa": "in X-SAMPA without spaces",
    "letters": "a character each",
}
"""The ways to cut a transcription into phones."""
SETTLE_COLUMNS = "Name the columns of the word and the phones with --lexicon-columns, such as 1,3."
SETTLE_PHONES = f"Say how the phones are written with --lexicon-phones: {', '.join(CUTS)}."


@dataclass(frozen=True)
class Choices:
    """`columns` are those of the word and of the phones, from 0. `cut` is one of CUTS. None leaves it to the file."""

    columns: tuple[int, int] | None = None
    cut: str | None = None

    @classmethod
    def of(cls, columns: str | None, cut: str | None) -> "Choices":
        """From the options as the user writes them."""
        if cut is not None and cut not in CUTS:
            raise LexiTunerError(f"Phones cannot be cut as {cut!r}.", SETTLE_PHONES)
        if columns is None:
            return cls(None, cut)
        numbers = re.fullmatch(r"\s*([1-9][0-9]?)\s*,\s*([1-9][0-9]?)\s*", columns)
        if not numbers or numbers[1] == numbers[2]:
            raise LexiTunerError(f"{columns!r} is not two different column numbers.", SETTLE_COLUMNS)
        return cls((int(numbers[1]) - 1, int(numbers[2]) - 1), cut)

    def __bool__(self) -> bool:
        return self.columns is not None or self.cut is not None


class LexiconSource(Source):
    def __init__(self, path: Path, encoding: str | None = None, choices: Choices | None = None) -> None:
        super().__init__(path, encoding, tolerant=True, unpacks=True)
        self.choices = choices or Choices()

    def as_written(self, data: bytes) -> "LexiconSource":
        """As it would be read next time, with this unpacked content."""
        return LexiconSource(self.path, self._encoding, self.choices)._filled(data)


def choices_for(source: Source) -> Choices:
    return source.choices if isinstance(source, LexiconSource) else Choices()
