"""Files for the confusion tools: a recogniser's output beside its reference, and lists of candidate words."""

import re
from pathlib import Path

from lexituner.corpus.alignment import SILENCES
from lexituner.errors import LexiTunerError
from lexituner.formats.text import read_text

MOST_TOKENS = 2000
_BETWEEN_MEMBERS = re.compile("[,;\t]")
_HEADERS = {("reference", "recognised"), ("reference", "recognized"), ("reference", "hypothesis"), ("ref", "hyp")}


def read_recognised(path: Path) -> list[tuple[list[str], list[str]]]:
    """The reference's tokens and the recognised ones, from lines of two columns, or of three with a name first."""
    rows = [(number, line.rstrip("\r\n")) for number, line in enumerate(read_text(path).lines(), 1) if line.strip()]
    remedy = "Give the reference, a tab, and what was recognised. A name and a tab may come first."
    if not rows:
        raise LexiTunerError("The file has no transcripts.", remedy, path)
    # Editors add a tab at the end of a line, or drop one before an empty column.
    columns = max(line.rstrip().count("\t") for _, line in rows[: max(len(rows) // 2, 10)]) + 1
    pairs = []
    for number, line in rows:
        fields = line.rstrip().split("\t")
        if columns not in (2, 3) or len(fields) > columns or len(line.split("\t")) < columns:
            raise LexiTunerError(f"This line has {len(fields)} columns between tabs.", remedy, path, number)
        said, got = [*fields, "", ""][columns - 2 : columns]
        if (said.strip().lower(), got.strip().lower()) not in _HEADERS:
            pairs.append(
                ([t for t in said.split() if t not in SILENCES], [t for t in got.split() if t not in SILENCES])
            )
            if max(map(len, pairs[-1])) > MOST_TOKENS:
                raise LexiTunerError(f"This line has over {MOST_TOKENS:,} words or phones.", "Split it.", path, number)
    return pairs


def word_groups(text: str, *, synonyms: bool = False) -> list[list[str]]:
    """A group per line. Its members are parted by commas, semicolons or tabs, and may be several words each.

    Where the text has none of those, spaces part the members of a single line, or of lines of `synonyms`.
    """
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    by_spaces = (synonyms or len(lines) == 1) and not any(map(_BETWEEN_MEMBERS.search, lines))
    parted = (line.split() if by_spaces else _BETWEEN_MEMBERS.split(line) for line in lines)
    groups = (list(dict.fromkeys(" ".join(member.split()) for member in line if member.strip())) for line in parted)
    return [group for group in groups if group]
