"""The CSV that the Montreal Forced Aligner writes, with a row for each word and each phone."""

from collections import defaultdict

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat
from lexituner.formats.alignments.tiers import by_speaker, role_of
from lexituner.formats.source import Source
from lexituner.formats.tables import DELIMITERS, split_rows, unquote
from lexituner.formats.textgrid import Span, Tier

_COLUMNS = ("begin", "end", "label", "type")


def _header(content: str) -> tuple[str, int, list[str]] | None:
    """The delimiter, row and column names of MFA's CSV header, if one of the first lines is that."""
    for row, line in enumerate(content[:2000].splitlines()[:10]):
        for delimiter in DELIMITERS:
            names = [unquote(cell).lower() for cell in line.split(delimiter)]
            if set(_COLUMNS) <= set(names):
                return delimiter, row, names
    return None


def _read(source: Source, problems: list[Problem]) -> list[Draft]:
    content, path = source.text.content, source.path
    if not (header := _header(content)):
        raise LexiTunerError("The table has no header.", "It needs Begin, End, Label, Type and Speaker.", path)
    delimiter, header_row, names = header
    tiers: dict[str, list[Span]] = defaultdict(list)
    for row, (cells, _) in enumerate(split_rows(content, delimiter)):
        values = dict(zip(names, map(unquote, cells), strict=False))
        if row <= header_row or not any(values.values()):
            continue
        try:
            start, end = (float(values[name].replace(",", ".")) for name in ("begin", "end"))
            name = f"{values['speaker']} - {values['type']}" if values.get("speaker") else values["type"]
            if any(cell.strip() for cell in cells[len(names) :]):
                raise ValueError
            if name not in tiers and not role_of(name) and not values["type"].lower().startswith("utterance"):
                cause = f"Rows of the type {values['type'][:30]!r} are neither words nor phones."
                problems.append(Problem("skipped tier", cause, "If they are, correct the type.", path, row + 1))
            tiers[name].append((start, end, values["label"]))
        except (KeyError, ValueError) as error:
            cause = "The row does not have a start, an end, a label and a type under the header's names."
            raise LexiTunerError(cause, "Mend it, giving times in seconds.", path, row + 1) from error
    return by_speaker([Tier(name, sorted(spans)) for name, spans in tiers.items()], None, path, problems)


FORMATS.register(
    AlignmentFormat(
        name="mfa-csv",
        title="MFA CSV",
        suffixes=(".csv",),
        owns_suffixes=False,
        recognises=lambda source: _header(source.head) is not None,
        read=_read,
    ),
    order=30,
)
