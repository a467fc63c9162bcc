"""Files with a JSON object for each utterance: one on each line or all in an array, and perhaps packed with gzip."""

import json
import re
from collections.abc import Iterator
from math import isfinite
from typing import Any, TypeAlias

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.files import reading
from lexituner.formats.packed import packing_of
from lexituner.formats.source import Source, once_per_source
from lexituner.formats.text import MAX_BYTES, Text, decode, decode_roughly
from lexituner.formats.transcripts.passages import broken_line

Record: TypeAlias = dict[str, Any]

SUFFIXES = (".jsonl", ".json", ".gz", ".manifest")
_OBJECT = re.compile(r'(?m)^\s*\[?\s*\{\s*"')
_CONTENT = re.compile(r"[^\s,\[\]]")


@once_per_source
def head_of(source: Source) -> str:
    """The start of the JSON, or nothing if the file is not JSON."""
    head = source.head
    if head and (packing := packing_of(source.start)):
        try:
            with reading(source.path) as file:
                head = decode_roughly(packing.beginning(file, source.path, 1 << 14))
        except LexiTunerError:
            return ""
    return head if _OBJECT.search(head) else ""


def records_of(source: Source, problems: list[Problem]) -> Iterator[tuple[int, Record]]:
    """Each object with the line on which it begins. After a damaged one, reading goes on at the next line with one."""
    text = _text(source)
    problems += text.problems
    content = text.content.replace("\r\n", "\n").replace("\r", "\n")
    decoder, position, line, counted = json.JSONDecoder(), 0, 1, 0
    while found := _CONTENT.search(content, position):
        position = found.start()
        line, counted = line + content.count("\n", counted, position), position
        try:
            record, position = decoder.raw_decode(content, position)
            if not isinstance(record, dict):
                raise ValueError
        except (ValueError, RecursionError):
            problems.append(broken_line("This is not a whole JSON object.", source.path, line))
            indent = content[content.rfind("\n", 0, found.start()) + 1 : found.start()]
            position = content.find(f"\n{indent if indent.isspace() else ''}{{", found.start()) % (len(content) + 1)
        else:
            yield line, record


def number(value: object) -> float:
    """Raises ValueError for what is no finite number."""
    if isinstance(value, bool) or not isinstance(value, int | float | str) or not isfinite(float(str(value))):
        raise ValueError
    return float(value)


def string(value: object) -> str:
    """Raises ValueError for a list or an object. JSON can spell half of a surrogate pair, which no file can hold."""
    if isinstance(value, list | dict):
        raise ValueError
    return "" if value is None else str(value).encode("utf-8", "replace").decode().strip()


def _text(source: Source) -> Text:
    if packing := packing_of(source.start):
        return decode(packing.unpack(source.data, source.path, MAX_BYTES), source.path)
    return source.text
