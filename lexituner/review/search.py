"""Finding entries in a whole lexicon by spelling, gloss, regular expression or phone pattern, as the user types."""

import re
import threading
import time
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, compress
from typing import TYPE_CHECKING, Literal, TypeAlias

from lexituner.analysis.edited_lexicon import EditedLexicon
from lexituner.errors import LexiTunerError
from lexituner.lexicon.accents import unaccented
from lexituner.lexicon.edits import CLASS
from lexituner.lexicon.entries import Entry, fold, fold_all

if TYPE_CHECKING:
    from lexituner.lexicon.classes import PhoneClasses

Mode: TypeAlias = Literal["spelling", "unaccented", "regex", "phones", "gloss", "any"]
"""With "any", the entries that match by spelling come first, and then those that match by gloss."""
PHONE_PATTERN_HELP = (
    "Phones with spaces between. ? is any one phone, * any run, S|Z either, # the start or the end, "
    "and [C], [V] or [voiced,fricative] a class."
)

_FIRST_CODE = 0x100
_BATCH = 1000
_MOST_TO_PATCH = 2000
_MOST_SECONDS = 3.0


class LexiconSearch:
    """Columns of all entries in alphabetical order, which catch up with `current()` at each search, on any thread.

    Each phone is one character in `_coded`, so that a phone pattern becomes a regular expression.
    """

    def __init__(self, current: Callable[[], EditedLexicon]) -> None:
        self._current, self._edits = current, current()
        self._lock = threading.Lock()
        self._codes = _Codes()
        self._glosses: list[tuple[str, Entry]] | None = None
        self._plain: list[str] = []
        self._index()

    def find(self, query: str, mode: Mode = "spelling") -> list[Entry]:
        """The matching entries in alphabetical order; by spelling, those that begin with the query come first."""
        query = query.strip()
        with self._lock:
            self._catch_up()
            if not query:
                return self._entries.copy()
            if mode == "regex":
                return list(compress(self._entries, _matches(_compile(query), self._words)))
            if mode == "phones":
                return list(compress(self._entries, map(self._phone_pattern(query).search, self._coded)))
            if mode == "unaccented":
                self._plain = self._plain or list(map(unaccented, self._words))
                part = unaccented(query)
                places = [place for place, word in enumerate(self._plain) if part in word]
                places.sort(key=lambda at: (self._plain[at] != part, not self._plain[at].startswith(part)))
                return [self._entries[place] for place in places]
            part = fold(query)
            if mode == "gloss":
                return self._by_gloss(part)
            first, last = bisect_left(self._folded, part), bisect_left(self._folded, part + "\U0010ffff")
            inside = [part in word for word in self._folded]
            inside[first:last] = [False] * (last - first)
            found = self._entries[first:last] + list(compress(self._entries, inside))
            glossed = [each for each in self._by_gloss(part) if part not in fold(each.word)] if mode == "any" else []
            return found + glossed

    def _by_gloss(self, part: str) -> list[Entry]:
        """A whole gloss or part of speech comes first, then a whole word of one."""
        if self._glosses is None:
            glossed = (entry for entry in self._entries if entry.sense.id)
            self._glosses = [(fold("; ".join(entry.sense[2:5])), entry) for entry in glossed]
        whole, word = (
            re.compile(f"{edge}{re.escape(part)}{end}") for edge, end in ((r"(^|[;,] )", r"($|[;,])"), (r"\b", r"\b"))
        )
        found = [(text, entry) for text, entry in self._glosses if part in text]
        return [
            entry for _, entry in sorted(found, key=lambda each: (not whole.search(each[0]), not word.search(each[0])))
        ]

    def _index(self) -> None:
        self._entries = sorted(self._edits.lexicon.every_entry(), key=_order)
        self._glosses, self._plain = None, []
        self._words: list[str] = [entry.word for entry in self._entries]
        self._folded: list[str] = fold_all(self._words)
        self._coded: list[str] = self._code(self._entries)

    def _code(self, entries: Iterable[Entry]) -> list[str]:
        code = self._codes.__getitem__
        return ["".join(map(code, entry.phones)) for entry in entries]

    def _catch_up(self) -> None:
        former, self._edits = self._edits, self._current()
        words = set() if former is self._edits else self._edits.differing(former)
        if words is None or len(words) > _MOST_TO_PATCH:
            self._index()
            return
        for word in words:
            first = last = bisect_left(self._entries, (fold(word), word), key=_order)
            while last < len(self._words) and self._words[last] == word:
                last += 1
            entries, self._glosses, self._plain = self._edits.lexicon.listed(word), None, []
            self._entries[first:last] = entries
            self._words[first:last] = [word] * len(entries)
            self._folded[first:last] = [fold(word)] * len(entries)
            self._coded[first:last] = self._code(entries)

    def _phone_pattern(self, query: str) -> re.Pattern[str]:
        tokens = query.split()
        if "C" in tokens and self._edits.phone_set.match("C") is None:
            tokens = ["[V]" if token == "V" else token for token in tokens]
        runs = [""]
        for position, token in enumerate(tokens):
            # Where a sign is itself a phone, as ? is in X-SAMPA, it means that phone.
            if token in self._codes or token not in ("?", ".", "*", "#"):
                runs[-1] += f"[{self._phone_class(token)}]"
            elif token == "*":
                runs.append("")
            elif token != "#":
                runs[-1] += "."
            elif position in (0, len(tokens) - 1):
                runs[-1] += "$" if position else "^"
            else:
                raise LexiTunerError("# can only open or close a pattern.", PHONE_PATTERN_HELP)
        # Taking the first match of each run and never going back keeps many stars from taking exponential time.
        return re.compile(runs[0] + "".join(f"(?>.*?{run})" for run in runs[1:]))

    def _phone_class(self, token: str) -> str:
        """The codes of the symbols that a token stands for. A phone without its mark stands for all with one."""
        phones = self._edits.phone_set
        labels = [token] if token in self._codes else token.split("|")
        classes, meant = [label for label in labels if self._is_class(label)], set[str]()
        for label in filter(None, labels):
            meant |= set() if label in classes else {label if label in self._codes else phones.parse(label)[0]}
        if classes:
            members = {symbol for label in classes for symbol in self._classes().symbols(label.strip("[]"))}
            if not members and not meant:
                raise LexiTunerError(f"The lexicon has no phone of the class {token}.", PHONE_PATTERN_HELP)
            others = self._phone_class("|".join(meant)) if meant else ""
            return "".join(map(self._codes.__getitem__, members)) + others
        if not meant:
            raise LexiTunerError("| needs a phone on each side.", PHONE_PATTERN_HELP)
        views = {symbol: {symbol, phones.phoneme(symbol), phones.sound(symbol)} for symbol in {*self._codes, *meant}}
        return "".join(self._codes[symbol] for symbol, view in views.items() if view & meant)

    def _is_class(self, label: str) -> bool:
        """Without its brackets, a class gives way to a phone of the same name."""
        if label in self._codes or not label or self._edits.phone_set.match(label):
            return False
        return (label[0], label[-1]) == ("[", "]") or label in self._classes()

    def _classes(self) -> "PhoneClasses":
        from lexituner.lexicon.classes import PhoneClasses

        return PhoneClasses(self._edits.phone_set, self._edits.values(CLASS))


class _Codes(dict[str, str]):
    def __missing__(self, symbol: str) -> str:
        return self.setdefault(symbol, chr(_FIRST_CODE + len(self)))


def _order(entry: Entry) -> tuple[str, str]:
    return fold(entry.word), entry.word


def _matches(pattern: re.Pattern[str], words: list[str]) -> Iterator[re.Match[str] | None]:
    """A match cannot be interrupted, and may take twice as long with each letter. So some words go first, shortest
    first, and give such a pattern away while each still takes only a moment.
    """
    deadline = time.thread_time() + _MOST_SECONDS

    def tried(batch: list[str]) -> Iterator[re.Match[str] | None]:
        if time.thread_time() > deadline:
            remedy = "Avoid a repeat inside a repeat, as in (a+)+."
            raise LexiTunerError("This regular expression takes too long.", remedy)
        return map(pattern.search, batch)

    for word in sorted(words[:: len(words) // _BATCH + 1], key=len):
        next(tried([word]))
    return chain.from_iterable(tried(words[start : start + _BATCH]) for start in range(0, len(words), _BATCH))


def _compile(pattern: str) -> re.Pattern[str]:
    try:
        return re.compile(pattern, re.IGNORECASE)
    except (re.error, OverflowError, RecursionError) as error:
        remedy = "Put \\ before a sign that is meant literally."
        raise LexiTunerError(f"This is not a regular expression: {error}.", remedy) from None
