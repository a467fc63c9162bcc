"""How large a lexicon may be. Each limit lies well above real ones, and below what would stall the program."""

from collections.abc import Sized

from lexituner.errors import LexiTunerError

MOST_ENTRIES, MOST_LINES = 2_000_000, 3_000_000
LONGEST_PRONUNCIATION = 300
MOST_SYMBOLS = 2_500


def check_length(word: str, phones: Sized) -> None:
    if len(phones) > LONGEST_PRONUNCIATION:
        cause = f"{word[:40]!r} has {len(phones):,} phones, and the limit is {LONGEST_PRONUNCIATION}."
        raise LexiTunerError(cause, "Look for entries that have run together, or split it into words.")


def check_size(entries: int, symbols: int) -> None:
    if entries > MOST_ENTRIES:
        cause = f"The lexicon would have {entries:,} entries, and the limit is {MOST_ENTRIES:,}."
        raise LexiTunerError(cause, "Keep only the words that you need.")
    if symbols > MOST_SYMBOLS:
        cause = f"The lexicon would have {symbols:,} different phones, and the limit is {MOST_SYMBOLS:,}."
        raise LexiTunerError(cause, "Write phones, with spaces between them, and not syllables or words.")
