"""How the lexicon formats that part their fields by white space differ."""

import re
from dataclasses import dataclass
from itertools import pairwise

DECIMAL = re.compile(r"-?(?:\d*[.,]\d+|\d+\.|\d+(?=[eE][+-]?\d))(?:[eE][+-]?\d+)?", re.ASCII)
NUMBERED = re.compile(r"(.+)\((\d{1,6})\)")
COMMENT_SIGNS = "#;/%"


@dataclass(frozen=True)
class Dialect:
    """`gap` follows the word. `numbers` may stand before the phones, of which `required` must.

    `second` is the number in brackets after a word's second variant, where variants are numbered. `quoted` is for
    HTK's strings, output symbols and closing pauses. A new file `is_sorted` by word, and in it a word's probabilities
    are scaled so that the greatest is 1, unless the dialect `sums_to_one`. `carriage_return` is the cause and remedy
    of a warning, if the format's own tools refuse Windows line ends.
    """

    gap: str = " "
    numbers: int = 0
    required: int = 0
    second: int | None = None
    quoted: bool = False
    is_sorted: bool = False
    sums_to_one: bool = False
    carriage_return: tuple[str, str] | None = None


def has_whole_numbers(lines: list[list[str]]) -> bool:
    """Whether a `1` after the word is a probability: if every line has a number there, or some do and 1 is no phone."""
    seconds = [fields[1] for fields in lines if fields[0][0] not in COMMENT_SIGNS]
    decimals = sum(1 for second in seconds if DECIMAL.fullmatch(second))
    if len(seconds) > 1 and decimals + seconds.count("1") >= 0.98 * len(seconds):
        return True
    return decimals > 0 and "1" not in digit_phones(lines)


def digit_phones(lines: list[list[str]]) -> set[str]:
    """The digits that stand after a phone somewhere, and so are phones themselves."""
    return {b for fields in lines for a, b in pairwise(fields[1:]) if b.isdigit() and a[0] not in "0123456789."}


NEUTRAL_NUMBERS = ("1.0", "0.5", "1.0", "1.0")
"""A probability, and Kaldi's and MFA's three numbers on silence, with values that change nothing."""


def needs_all_numbers(dialect: Dialect, first_phone: str) -> bool:
    """Whether the format's own tools would take this phone for a number, unless each number has been given."""
    if dialect.quoted:
        return bool(re.match(r"[-+.]?[0-9]", first_phone))
    return dialect.numbers > 0 and bool(re.match(r"1\b|\d+\.\d+\b", first_phone))
