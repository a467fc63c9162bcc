"""Slips that a lexicon shows by itself."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from lexituner.corpus.alignment import SILENCES, UNKNOWN_SPEECH
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.lexicons.document import Document, spread
from lexituner.formats.lexicons.reading.choices import SETTLE_COLUMNS, SETTLE_PHONES
from lexituner.formats.lexicons.reading.segments import is_unspaced
from lexituner.formats.source import Source
from lexituner.lexicon.limits import LONGEST_PRONUNCIATION, MOST_LINES, check_length, check_size

_MOST_PACKED = 50
_ENOUGH_ENTRIES = 50
"""In a smaller lexicon it is no surprise that a phone occurs once."""


def refuse_empty(document: Document) -> None:
    if not document.entries:
        first = next(iter(document.problems), None)
        cause = f"The file has no entries.{' ' + first.cause if first else ''}"
        remedy = "Each line needs a word and then its phones."
        raise LexiTunerError(cause, remedy, document.path, first.line if first else None)


def refuse_long(source: Source) -> None:
    """Before anything is parsed, since each line takes some hundred bytes of memory."""
    data = source.data
    if len(data) > MOST_LINES and max(data.count(b"\n"), data.count(b"\r")) > MOST_LINES:
        cause = f"The file has more than {MOST_LINES:,} lines, the limit."
        raise LexiTunerError(cause, "Check that it is the lexicon, and keep only the words that you need.", source.path)
    if source.packing and len(data) > max(_MOST_PACKED * source.path.stat().st_size, 8 << 20):
        cause = f"The file unpacks to more than {_MOST_PACKED} times its size, which no lexicon does."
        raise LexiTunerError(cause, "Check that it is the file that you meant.", source.path)


def past_limit(document: Document) -> LexiTunerError | None:
    entries, line = document.entries, None
    try:
        longest = max(entries, key=lambda entry: len(entry.phones))
        line = document.line(entries.index(longest)) if len(longest.phones) > LONGEST_PRONUNCIATION else None
        check_length(*longest[:2])
        check_size(len(entries), len(set(chain.from_iterable(entry.phones for entry in entries))))
    except LexiTunerError as error:
        return LexiTunerError(error.cause, error.remedy, document.path, line)
    return None


def refuse_prose(document: Document) -> None:
    """Any text can be read as words and phones. In a real lexicon, few of the phones are as long as words."""
    symbols = {phone for entry in spread(document.entries) for phone in entry.phones}
    if 2 * sum(1 for symbol in symbols if re.fullmatch(r"[\d.,]+", symbol)) > len(symbols) > 2:
        cause = "This does not look like a lexicon: it has numbers where phones belong."
        remedy = f"{SETTLE_COLUMNS} If they are phones all the same, name its format."
        raise LexiTunerError(cause, remedy, document.path)
    long = [symbol for symbol in symbols if sum(letter.islower() or letter.isupper() for letter in symbol) > 6]
    if len(symbols) >= 30 and (8 * len(long) > len(symbols) or is_unspaced(symbols)):
        example = max(sorted(symbols), key=len)[:40]
        cause = f"This does not look like a lexicon: it would have phones such as {example!r}."
        remedy = f"{SETTLE_PHONES} {SETTLE_COLUMNS} If it is read rightly all the same, name its format."
        raise LexiTunerError(cause, remedy, document.path)


def duplicates(document: Document) -> Iterator[Problem]:
    entries = document.entries
    repeated = {word for word, count in Counter(entry.word for entry in entries).items() if count > 1}
    firsts: dict[object, int] = {}
    for index, entry in enumerate(entries):
        if entry.word in repeated and entry.phones:
            first = firsts.setdefault((*entry[:2], entry.sense.id), index)
            # HTK lists a pronunciation twice to let either pause follow it.
            if first != index and document.extras(first).pause == document.extras(index).pause:
                cause = f"{entry.word!r} has {' '.join(entry.phones)} already, on line {document.line(first)}."
                yield Problem("duplicate entry", cause, "Remove one of them.", document.path, document.line(index))


def lone_phones(document: Document) -> Iterator[Problem]:
    if len(document.entries) < _ENOUGH_ENTRIES:
        return
    counts = Counter(chain.from_iterable(entry.phones for entry in document.entries))
    lone = {phone for phone, count in counts.items() if count == 1} - SILENCES - UNKNOWN_SPEECH
    for index, entry in enumerate(document.entries if lone else ()):
        if not lone.isdisjoint(entry.phones):
            for phone in sorted(lone.intersection(entry.phones)):
                cause = f"The phone {phone!r} is used only once, in {entry.word!r}."
                yield Problem("phone used once", cause, "Check it for a slip.", document.path, document.line(index))
