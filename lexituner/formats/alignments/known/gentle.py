"""The JSON that the Gentle aligner writes: words with their times, and within each the lengths of its phones."""

import re
from typing import Any

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat
from lexituner.formats.json import json_label, parse_json
from lexituner.formats.source import Source
from lexituner.wording import counted

_SIGNATURE = re.compile(r'"alignedWord"\s*:|"case"\s*:\s*"(success|not-found)')
_OPENING = re.compile(r'\s*\{\s*"(transcript|words)"\s*:')


def _recognises(source: Source) -> bool:
    """The whole transcript comes first, and may be long."""
    try:
        return bool(_OPENING.match(source.head) and _SIGNATURE.search(source.text.content))
    except LexiTunerError:
        return False


def _read(source: Source, problems: list[Problem]) -> list[Draft]:
    draft, document = Draft(source.path.stem, source.path), parse_json(source)
    try:
        lost = [json_label(word["word"]) for word in document["words"] if "start" not in word]
        for word in document["words"]:
            if "start" in word:
                _add(word, draft)
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        remedy = "It needs `words`, each with a start, an end and `phones`."
        raise LexiTunerError("The JSON is not an alignment as Gentle writes it.", remedy, source.path) from error
    if lost:
        cause = f"Gentle did not find {counted(len(lost), 'word')} in the audio, such as {lost[0][:40]!r}."
        problems.append(Problem("words not aligned", cause, "Check the transcript there.", source.path))
    return [draft]


def _add(word: Any, draft: Draft) -> None:
    time = float(word["start"])
    draft.words.append((time, float(word["end"]), json_label(word.get("word") or word["alignedWord"])))
    for phone in word["phones"]:
        label, end = json_label(phone["phone"]), round(time + float(phone["duration"]), 6)
        draft.phones.append((time, end, "spn" if label.startswith("oov") else label))
        time = end


FORMATS.register(
    AlignmentFormat(
        name="gentle", title="Gentle JSON", suffixes=(".json",), owns_suffixes=False, recognises=_recognises, read=_read
    ),
    order=25,
)
