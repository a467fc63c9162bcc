"""Many pronunciations from one table."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from lexituner.errors import LexiTunerError
from lexituner.formats.tables import read_rows

_WORD, _SENSE = ("word", "headword", "spelling"), ("sense",)
_NEW, _OLD = ("proposal", "new", "pronunciation", "phones"), ("replace", "replaces", "old")


class Wanted(NamedTuple):
    """A pronunciation to add to a word, or to put in the place of `replace`."""

    word: str
    phones: str
    replace: str = ""
    sense: str = ""
    path: Path | None = None
    line: int | None = None

    @contextmanager
    def located(self) -> Iterator[None]:
        """Gives an error this row's place."""
        try:
            yield
        except LexiTunerError as error:
            raise LexiTunerError(
                error.cause, f"{error.remedy} Nothing was changed.".strip(), self.path, self.line
            ) from None


def read_wanted(path: Path) -> list[Wanted]:
    """Rows of word, phones and what they replace. With headings, also as `suspects`, `propose` and `missing` print."""
    rows = [(line, cells if any(cells[1:]) else cells[0].split(None, 1)) for line, cells in read_rows(path)]
    headings = [cell.lower() for cell in rows[0][1]] if rows else []
    word, new, old, sense = (
        next((name for name in names if name in headings), "") for names in (_WORD, _NEW, _OLD, _SENSE)
    )
    if word and new:
        rows = rows[1:]
    else:
        word, new, old, sense = headings = ["word", "phones", "replace", "sense"]
    found = []
    for line, cells in rows:
        row = dict(zip(headings, cells, strict=False))
        if not row.get(word) or not row.get(new) or any(cells[len(headings) :]):
            remedy = "Give a word, its phones, and any that they replace, each in a cell. Or remove the row."
            raise LexiTunerError("This row is not a word with its phones.", remedy, path, line)
        if row.get("verdict") in ("fine", "speaker"):
            cause = f"The verdict on {row[word]!r} is {row['verdict']!r}, so its proposal is not advised."
            raise LexiTunerError(cause, "Remove the row, or change the verdict to replace or variant.", path, line)
        replaced = row.get("pronunciation", "") if new == "proposal" and row.get("verdict") == "replace" else ""
        found.append(Wanted(row[word], row[new], row.get(old, replaced), row.get(sense, ""), path, line))
    if not found:
        raise LexiTunerError("The table has no rows.", "Give a word and its phones on each line.", path)
    return found
