"""How common words are: a language model in ARPA form, or a list of words with their counts."""

import math
import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from lexituner.arrays import FloatArray, IntArray
from lexituner.errors import LexiTunerError
from lexituner.formats.packed import packing_of
from lexituner.formats.text import MAX_BYTES, decode, read_bytes, split_fields
from lexituner.lexicon.entries import fold

HIGHEST_ORDER = 3
_BITS = 21
_SECTION = re.compile(r"\\(\d{1,3})-grams:")
_DECLARED = re.compile(r"ngram\s+(\d{1,3})\s*=\s*(\d{1,18})")
_REMEDY = "Give a language model in ARPA form, or a word and its count on each line."


@dataclass(frozen=True, eq=False)
class Ngrams:
    """Up to trigrams of folded words. A key packs its words' numbers, from 1; keys are in order.

    `values` has a row per key: the natural logarithms of the probability and of the back-off weight.
    """

    words: list[str]
    keys: IntArray
    values: FloatArray

    def probability(self, word: str, history: Sequence[str] = ()) -> float:
        """Of a folded word after these, with back-off. 0 for an unknown word."""
        numbers = [self._numbers.get(each, 0) for each in (*history, word)][-HIGHEST_ORDER:]
        weight = 0.0
        for start in range(len(numbers)):
            if (found := self._find(numbers[start:])) is not None:
                return math.exp(min(weight + found[0], 0.0))
            if (found := self._find(numbers[start:-1])) is not None:
                weight += found[1]
        return 0.0

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.words, 1)}

    def _find(self, numbers: list[int]) -> list[float] | None:
        if not numbers or not all(numbers):
            return None
        place = self.keys.searchsorted(key := _key(numbers))
        return self.values[place].tolist() if place < len(self.keys) and self.keys[place] == key else None


def read_ngrams(path: Path) -> Ngrams:
    """Either kind of file, recognised by content, and perhaps compressed with gzip."""
    lines = _lines(path)
    start = next((place for place, line in enumerate(lines) if line.strip() == "\\data\\"), None)
    rows = _counts(lines, path) if start is None else _arpa(lines, start, path)
    numbers: dict[str, int] = {}
    written: dict[str, int] = {}
    keys, values = array("q"), array("f")
    for words, probability, weight in rows:
        for word in words:
            if word not in written:
                written[word] = numbers.setdefault(fold(word), len(numbers) + 1)
        if len(numbers) >= 1 << _BITS:
            raise LexiTunerError("The file has more than 2 million words, the limit.", "Keep the commonest.", path)
        keys.append(_key([written[word] for word in words]))
        values.extend((probability, weight))
    if not keys:
        raise LexiTunerError("The file has no words.", _REMEDY, path)
    table = np.array(values, np.float32).reshape(-1, 2)
    # Of n-grams that differ only in case, the likeliest comes first and is the one found.
    order = np.lexsort((-table[:, 0], np.array(keys)))
    return Ngrams(list(numbers), np.array(keys, np.int64)[order], table[order])


def _key(numbers: list[int]) -> int:
    key = 0
    for number in numbers:
        key = key << _BITS | number
    return key


def _lines(path: Path) -> list[str]:
    data = read_bytes(path)
    packing = packing_of(data)
    return decode(packing.unpack(data, path, MAX_BYTES) if packing else data, path).lines()


def _arpa(lines: list[str], start: int, path: Path) -> Iterator[tuple[list[str], float, float]]:
    order, missing = 0, Counter[int]()
    for number, line in enumerate(lines[start + 1 :], start + 2):
        if not (fields := split_fields(line)):
            continue
        if fields == ["\\end\\"]:
            if short := [size for size, count in missing.items() if count > 0]:
                cause = f"The model has fewer {short[0]}-grams than its header says."
                raise LexiTunerError(cause, "Make or copy it again.", path, number)
            return
        if section := _SECTION.fullmatch(fields[0]):
            order = int(section[1])
        elif not order and (declared := _DECLARED.fullmatch(line.strip())):
            missing[int(declared[1])] = int(declared[2])
        else:
            probability = _number(fields[0])
            weight = _number(fields[-1]) if len(fields) == order + 2 else 0.0
            if not order or len(fields) - order not in (1, 2) or not (probability <= 0 and weight < 1e3):
                remedy = "It needs a log probability, the words, and perhaps a back-off weight."
                raise LexiTunerError("This line of the model is not an n-gram of its section.", remedy, path, number)
            missing[order] -= 1
            if order <= HIGHEST_ORDER:
                yield fields[1 : order + 1], max(probability, -99) * math.log(10), max(weight, -99) * math.log(10)
    raise LexiTunerError("The model is cut short: it has no \\end\\.", "Make or copy it again.", path, len(lines))


def _counts(lines: list[str], path: Path) -> Iterator[tuple[list[str], float, float]]:
    """A word and its count in either order, between spaces, tabs, commas or semicolons. A header is passed over."""
    rows = [
        (number, fields if len(fields := split_fields(line)) == 2 else re.split("[\t,;]", line.strip()))
        for number, line in enumerate(lines, 1)
        if line.strip()
    ]
    numeric = [sum(len(fields) == 2 and _number(fields[side]) >= 0 for _, fields in rows) for side in (0, 1)]
    side = int(numeric[1] >= numeric[0])
    counts: dict[str, float] = {}
    for place, (number, fields) in enumerate(rows):
        count = _number(fields[side]) if len(fields) == 2 else math.nan
        if 0 <= count < 1e100:
            word = fold(fields[1 - side].strip())
            counts[word] = counts.get(word, 0.0) + count
        elif place or len(fields) != 2 or not math.isnan(count):
            raise LexiTunerError("This line is not a word and its count.", _REMEDY, path, number)
    total = sum(counts.values())
    return (([word], math.log(count) - math.log(total), 0.0) for word, count in counts.items() if count)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
