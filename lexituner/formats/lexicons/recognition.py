"""Telling a lexicon's format from its content."""

import re
from itertools import takewhile
from pathlib import Path

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons.dialects import DECIMAL, has_whole_numbers
from lexituner.formats.lexicons.document import spread
from lexituner.formats.lexicons.spreadsheet import find_delimiter, is_sheet

_VARIANT = re.compile(r"\((\d+)\)[ \t]")
_HTK_ESCAPE = re.compile(r"""\\(?:[23][0-7][0-7]|\\)|(?<!\S)\\['"]|^"[^"\s]+ [^"\t]+" """)
_OTHER_FILES = {
    "a Praat file": re.compile(r'\s*(File type = )?"(ooTextFile|Praat chron)'),
    "an HTK label file": re.compile(r"\s*#!MLF!#"),
    "JSON": re.compile(r'\s*(\[\s*)?\{\s*"'),
    "an ARPA language model": re.compile(r"(?s).{0,500}\\data\\\s+ngram"),
    "a CTM alignment": re.compile(r"\s*(\S+ [1-2AB] \d+\.\d+ \d+\.\d+ \S+( [\d.]+)?\s+){3}"),
    "Festival's Scheme": re.compile(r'(MNCL\s+)?\(\s*"[^"]*" \S+ \('),
    "a pointer to a file in Git LFS": re.compile(r"version https://git-lfs"),
}


def recognise(content: str, path: Path) -> str:
    """Only where the content fits several formats equally does the file's name decide."""
    for kind, signature in _OTHER_FILES.items():
        if signature.match(content[:2000]):
            raise LexiTunerError(
                f"This is {kind}, not a lexicon that can be read.", "Name the file that lists pronunciations.", path
            )
    if re.match(r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?lexicon\b|html\b)", content[:2000]):
        return "pls"
    delimiter = find_delimiter(content)
    if delimiter and is_sheet(content, delimiter):
        return "tsv" if delimiter == "\t" else "csv"
    rows = [row for row in spread(content.splitlines()) if not row.startswith((";;", "#")) and len(row.split()) > 1]
    lines = [row.split() for row in rows]
    if _is_htk(rows, lines) or path.suffix.lower() == ".htk":
        return "htk"
    name = path.name.lower()
    tabbed = 2 * sum("\t" in row for row in rows) > len(rows)
    if weighted := _weighted_format(lines, tabbed and not name.startswith("lexiconp")):
        return "tsv" if weighted == "mfa" and delimiter == "\t" and name.endswith(".tsv") else weighted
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
