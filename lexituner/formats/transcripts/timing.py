"""Making one speaker's passages into utterances that are in order and within the audio."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from lexituner.corpus.alignment import SILENCES, Interval
from lexituner.errors import Problem
from lexituner.formats.textgrid import Span
from lexituner.formats.transcripts.passages import Passage, broken_line
from lexituner.lexicon.entries import fold

_OVERLAP = 0.2
"""Seconds by which two utterances may overlap through careless boundaries."""
_OVERRUN = 0.5
"""Seconds by which an utterance may outlast the audio, as a last subtitle often does."""
_PAUSE = 0.3
"""Seconds between two timed words that part utterances. Each utterance gets half of it at either end."""
NO_WORDS = (SILENCES | {"<s>", "</s>", "!SIL"}) - {"pau", "epi"}
"""The two that are left out are words in some languages."""


class Placed(NamedTuple):
    path: Path
    passage: Passage


def same_words(one: str, other: str) -> bool:
    """Whether two texts differ at most in case, spacing and punctuation."""
    return [*filter(str.isalnum, fold(one))] == [*filter(str.isalnum, fold(other))]


def group_words(words: Iterable[Span]) -> list[Span]:
    """Utterances from timed words. They get a margin, since another aligner's boundaries may cut into a word."""
    groups: list[tuple[float, float, list[str]]] = []
    for start, end, label in sorted(word for word in words if word[2].strip() not in NO_WORDS):
        if groups and start - groups[-1][1] < _PAUSE:
            first, last, labels = groups.pop()
            labels.append(label.strip())
            groups.append((first, max(last, end), labels))
        else:
            groups.append((start, end, [label.strip()]))
    margin = _PAUSE / 2
    return [
        (round(max(0.0, start - margin), 6), round(end + margin, 6), " ".join(labels)) for start, end, labels in groups
    ]


def utterances_of(passages: list[Placed], audio: Path, duration: float, problems: list[Problem]) -> list[Interval]:
    """`duration` is the audio's, in seconds. Utterances that overlap become one, with a line for each."""
    if len(passages) > 1 and any(passage.span is None for _, passage in passages):
        (first_path, first), *rest = passages
        for path, passage in rest:
            if not same_words(first.text, passage.text):
                place = first_path.name + (f", line {first.line}" if first.line else "")
                cause = f"{audio.name} has a different text in {place}, so neither is used."
                remedy = "Keep only the right one, or give each its start and end."
                problems.append(Problem("transcribed twice", cause, remedy, path, passage.line))
                return []
        passages = passages[:1]
    timed = [(span, each) for each in passages if (span := _within(each, audio, duration, problems))]
    utterances: list[tuple[float, float, list[str]]] = []
    seen = set()
    for (start, end), (path, passage) in sorted(timed, key=lambda pair: pair[0][0]):
        text = passage.text.replace("\r\n", "\n").replace("\r", "\n").strip()
        if (key := (round(start, 2), round(end, 2), text)) in seen:
            continue
        seen.add(key)
        reached = utterances[-1][1] if utterances else 0.0
        if start < reached and (reached - start > _OVERLAP or end <= reached):
            cause = f"One speaker's utterances overlap at {start:.2f} s in {audio.name}, and are aligned as one."
            remedy = "If they are two speakers' or one text twice, name the speakers or remove one."
            problems.append(Problem("overlapping utterances", cause, remedy, path, passage.line))
            utterances[-1][2].append(text)
            utterances[-1] = utterances[-1][0], max(reached, end), utterances[-1][2]
        else:
            utterances.append((max(start, reached), end, [text]))
    return [Interval(start, end, "\n".join(texts)) for start, end, texts in utterances]


def _within(placed: Placed, audio: Path, duration: float, problems: list[Problem]) -> tuple[float, float] | None:
    """The part of a passage's span that the audio has, unless that is the lesser part."""
    path, passage = placed
    start, end = passage.span or (0.0, duration)
    if not max(start, 0.0) < end:
        problems.append(
            broken_line(f"An utterance runs from {start:g} s to {end:g} s.", path, passage.line, "Mend its times.")
        )
        return None
    start = max(start, 0.0)
    end = duration if end == float("inf") else end
    if start >= duration or end > duration + _OVERRUN:
        is_kept = start < duration and (start + end) / 2 < duration
        cause = f"An utterance runs from {start:.2f} s to {end:.2f} s, but {audio.name} ends at {duration:.2f} s."
        remedy = "Check that the audio is whole, and that the times are in seconds."
        outcome = "It is cut short." if is_kept else "It is left out."
        problems.append(Problem("transcript longer than audio", f"{cause} {outcome}", remedy, path, passage.line))
        if not is_kept:
            return None
    return start, min(end, duration)
