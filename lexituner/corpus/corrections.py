"""Corrected transcripts: comparing two texts word by word, and bringing two people's corrections together."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from lexituner.corpus.alignment import Recording
from lexituner.lexicon.edits import Amended

_PIECE = re.compile(r"\s+|\S+")


class Hunk(NamedTuple):
    """The characters `start:end` of a text give way to `text`."""

    start: int
    end: int
    text: str


def utterance_id(recording: Recording, start: float) -> str:
    return f"{recording.name}\t{recording.speaker}\t{start:.2f}"


def hunks(old: str, new: str) -> list[Hunk]:
    """The runs of whole words in which two texts differ, with the spaces that come or go."""
    was, now = _PIECE.findall(old), _PIECE.findall(new)
    starts = [found.start() for found in _PIECE.finditer(old)] + [len(old)]
    found: list[Hunk] = []
    for step in Levenshtein.opcodes(was, now):
        if step.tag != "equal":
            hunk = Hunk(starts[step.src_start], starts[step.src_end], "".join(now[step.dest_start : step.dest_end]))
            joins = bool(found) and found[-1].end == hunk.start
            found.append(Hunk(found[-1].start, hunk.end, found.pop().text + hunk.text) if joins else hunk)
    return found


def patched(text: str, changes: Sequence[Hunk]) -> str:
    """What is put in at one place keeps its order."""
    pieces, reached = [], 0
    for start, end, new in sorted(changes, key=lambda hunk: hunk[:2]):
        pieces += [text[reached:start], new]
        reached = max(end, reached)
    return "".join([*pieces, text[reached:]])


def both(base: str, ours: str, theirs: str) -> str | None:
    """With the corrections of both sides, or None if they touch the same place in different ways."""
    changes = sorted({*hunks(base, ours), *hunks(base, theirs)})
    if any(first.end >= second.start for first, second in pairwise(changes)):
        return None
    return patched(base, changes)


def standing(in_file: str, correction: Amended | None) -> str | None:
    """What an utterance says, given its file's text. None if the file has been changed against the correction."""
    if correction is None:
        return in_file
    if in_file in correction.versions:
        return correction.value
    base = min(correction.versions, key=lambda version: Levenshtein.distance(version.split(), in_file.split()))
    return both(base, correction.value, in_file)


def shared_out(text: str, lines: Sequence[str]) -> list[str]:
    """A new text for several utterances together, cut where they were cut."""
    if len(lines) == 1:
        return [text.strip()]
    if len(own := text.strip().splitlines()) == len(lines) and not any("\n" in line for line in lines):
        return [line.strip() for line in own]
    owners = [number for number, line in enumerate(lines) for _ in line.split()]
    new, parts = text.split(), [list[str]() for _ in lines]
    for kind, start, end, first, last in SequenceMatcher(None, " ".join(lines).split(), new, False).get_opcodes():
        for step, word in enumerate(new[first:last]):
            parts[owners[max(start - 1, 0) if kind == "insert" else min(start + step, end - 1)]].append(word)
    return [line if words == line.split() else " ".join(words) for line, words in zip(lines, parts, strict=True)]


def summary(old: str, new: str) -> str:
    """Such as "cat → hat"."""
    changes = [(old[start:end].strip(), text.strip()) for start, end, text in hunks(old, new)]
    told = [f"{was} → {now}" if was and now else f"+{now}" if now else f"−{was}" for was, now in changes if was or now]
    return (text := "; ".join(told))[:80] + "…" * (len(text) > 80)
