"""Telling the dialects apart. Most files fit several, so they are weighed against each other in one place."""

import re
from itertools import takewhile

from lexituner.formats.lexicons.document import spread
from lexituner.formats.lexicons.plain.dialect import DECIMAL, has_whole_numbers
from lexituner.formats.source import Source, once_per_source

_VARIANT = re.compile(r"\((\d+)\)[ \t]")
_HTK_ESCAPE = re.compile(r"""\\(?:[23][0-7][0-7]|\\)|(?<!\S)\\['"]|^"[^"\s]+ [^"\t]+" """)


@once_per_source
def dialect_of(source: Source) -> str:
    """The name of the likeliest. Only where the content fits several equally does the file's name decide."""
    content, name = source.text.content, source.name.lower()
    rows, lines, tabbed = _sample(source)
    if _is_htk(rows, lines) or source.suffix == ".htk":
        return "htk"
    if weighted := _weighted_format(lines, tabbed and not name.startswith("lexiconp")):
        return weighted
    wide = 2 * sum(row.startswith("  ", len(fields[0])) for row, fields in zip(rows, lines, strict=True)) > len(rows)
    if variants := set(_VARIANT.findall(content)):
        return "cmudict" if "1" in variants else "sphinx"
    repeats = len({fields[0] for fields in lines}) < len(lines) or _repeats_a_word(content)
    if not repeats and (
        content.startswith(";;;") or (wide and all(fields[0] == fields[0].upper() for fields in lines))
    ):
        return "cmudict"
    if re.fullmatch(r"lexicon(_\w+)?\.txt", name):
        return "kaldi"
    if tabbed:
        return "mfa" if not name.endswith(".dic") or repeats else "sphinx"
    in_capitals = all(fields[-1] == fields[-1].upper() for fields in lines)
    if not repeats and (name.endswith(".dic") or (name.endswith(".dict") and in_capitals) or " # " in content):
        return "sphinx"
    return "mfa" if name.endswith(".dict") else "kaldi"


def is_weighted_mfa(source: Source) -> bool:
    """Whether the file reads as a dictionary of MFA's that has probabilities."""
    return dialect_of(source) == "mfa" and _weighted_format(*_sample(source)[1:]) is not None


def _sample(source: Source) -> tuple[list[str], list[list[str]], bool]:
    """Rows from all over the file, their fields, and whether most have a tab."""
    rows = spread(source.text.content.splitlines())
    rows = [row for row in rows if not row.startswith((";;", "#")) and len(row.split()) > 1]
    return rows, [row.split() for row in rows], 2 * sum("\t" in row for row in rows) > len(rows)


def _is_htk(rows: list[str], lines: list[list[str]]) -> bool:
    paused = sum(1 for fields in lines if len(fields) > 2 and fields[-1] in ("sp", "sil"))
    outputs = any(len(fields) > 2 and re.fullmatch(r"\[\S*\]", fields[1]) for fields in lines)
    return 2 * paused > len(lines) or outputs or any(map(_HTK_ESCAPE.search, rows))


def _weighted_format(lines: list[list[str]], tabbed: bool) -> str | None:
    whole = has_whole_numbers(lines)

    def is_number(field: str) -> bool:
        return bool(DECIMAL.fullmatch(field)) or (whole and field == "1")

    counts = {len(list(takewhile(is_number, fields[1:-1]))) for fields in lines}
    if counts <= {0}:
        return None
    if tabbed or len(counts) > 1:
        return "mfa"
    return {1: "kaldi-prob", 4: "kaldi-silprob"}.get(counts.pop(), "mfa")


def _repeats_a_word(content: str) -> bool:
    return bool(re.search(r"(?m)^([^\s;#]\S*+)[ \t].*+\n\1[ \t]", content))
