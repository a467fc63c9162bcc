"""The timed cues that SubRip and WebVTT subtitles have in common."""

import html
import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import regex

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.source import Source
from lexituner.formats.transcripts.passages import AudioNames, Passage, broken_line, seconds

TIMING = re.compile(r"\s*(\d+:[\d:.,]+)\s*-+>\s*(\d+:[\d:.,]+)(?!\S)")
TAGS = re.compile(r"<[^<>\r\n]*>|\{/?[bius]\}|\{\\[^}]*\}|\\N")
_BROKEN_TIMING = re.compile(r".*-->|\s*\d+:\d\d:\d\d[.,]\d")
_BLOCK = re.compile(r"(WEBVTT|NOTE|STYLE|REGION)(\s|$)")
_VOICE = re.compile(r"<v(?:\.[^\s>]*)?\s+([^>]*)>|</v>")
# Only known tags go, so that an annotation such as <laugh> stays. <rt> holds a reading aid, which is not said again.
_MARKUP = re.compile(
    r"(?is)<rt\b[^>]*>.*?(?:</rt>|(?=</ruby>))|</?(?:[biusc]|v|font|ruby|lang|span)(?:[\s.][^>]*)?>|<[\d:.]+>"
    r"|\{\\[^}]*\}|\{/?[bius]\}|\{[yc]:[^}]*\}"
)
_LINE_BREAK = re.compile(r"(?i)<br\s*/?>|\\N")
_LEADING_DASH = re.compile(r"^(?:[-–—]+|>>+)\s*")
_LABEL = regex.compile(
    r"\[([^\]]{1,40})\]:\s*|([\p{Lu}\p{Lo}][\w.'’-]{0,20}(?: [\p{Lu}\p{Lo}\d][\w.'’-]{0,20}){0,3})(?::\s+|：)"
)


class _Cue(NamedTuple):
    line: int
    span: tuple[float, float]
    lines: list[str]


def read_cues(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    """A cue's lines are joined, since they are broken to fit a screen. Each voice in a cue gets all of its time."""
    problems += source.text.problems
    cues = _cues([line.rstrip("\r\n") for line in source.text.lines()], source.path, problems)
    cues = _without_highlights(cues)
    turns = [list(_turns(cue.lines)) for cue in cues]
    _drop_rolled_lines(turns)
    is_labelled = 2 * sum(bool(lines and _LABEL.match(lines[0][1])) for lines in turns) > max(len(turns), 2)
    speaker = None
    for cue, lines in zip(cues, turns, strict=True):
        said: dict[str | None, list[str]] = {}
        for voice, text in lines:
            if is_labelled and not voice and (label := _LABEL.match(text)):
                speaker, text = label[1] or label[2], text[label.end() :]
            said.setdefault(voice or speaker, []).append(text)
        yield from (Passage(" ".join(texts), cue.line, speaker=name, span=cue.span) for name, texts in said.items())


def _cues(lines: list[str], path: Path, problems: list[Problem]) -> list[_Cue]:
    cues: list[_Cue] = []
    text: list[str] | None = None
    is_vtt = any(line.startswith("WEBVTT") for line in lines[:5])
    for number, (before, line, after) in enumerate(zip(["", *lines], lines, [*lines[1:], ""], strict=False), 1):
        if _BROKEN_TIMING.match(line) or TIMING.match(line):
            start, end = map(seconds, found.groups()) if (found := TIMING.match(line)) else (None, None)
            text = []
            if start is None or end is None:
                problems.append(broken_line("The cue's times are not `hh:mm:ss.mmm --> hh:mm:ss.mmm`.", path, number))
            else:
                cues.append(_Cue(number, (start, end), text))
        elif not line.strip():
            continue
        elif _BROKEN_TIMING.match(after) and (line.strip().isdecimal() or (is_vtt and not before)):
            continue  # The number or name of the next cue.
        elif is_vtt and not before.strip() and _BLOCK.match(line):
            text = []
        elif text is None or (not before and (is_vtt or line.strip().isdecimal())):
            problems.append(broken_line("This text has no times.", path, number, "Put a line of times above it."))
            text = []
        else:
            text.append(line)
    if not cues and not is_vtt and any(map(str.strip, lines)):
        raise LexiTunerError("The subtitles have no cue with times.", "Check that a video player shows them.", path)
    return cues


def _without_highlights(cues: list[_Cue]) -> list[_Cue]:
    """Subtitles that light up each word in turn repeat the whole sentence for every word, and for the pauses."""
    found = []
    for _, group in groupby(cues, lambda cue: list(_turns(cue.lines))):
        run = list(group)
        is_one = len({tuple(cue.lines) for cue in run}) > 1 and all(b.span[0] - a.span[1] < 1 for a, b in pairwise(run))
        found += [run[0]._replace(span=(run[0].span[0], run[-1].span[1]))] if is_one else run
    return found


def _turns(lines: list[str]) -> Iterator[tuple[str | None, str]]:
    """Each line without markup, and its voice."""
    parts = _VOICE.split(_LINE_BREAK.sub("\n", "\n".join(lines)))
    for voice, text in zip([None, *parts[1::2]], parts[::2], strict=True):
        for line in html.unescape(_MARKUP.sub("", text)).split("\n"):
            if line := _LEADING_DASH.sub("", " ".join(line.split())):
                yield voice and html.unescape(voice).strip(), line


def _drop_rolled_lines(turns: list[list[tuple[str | None, str]]]) -> None:
    """Automatic captions roll up the screen: each cue begins with the line on which the one before it ended."""
    repeats = [later for earlier, later in pairwise(turns) if earlier and later and earlier[-1] == later[0]]
    if 2 * len(repeats) >= len(turns) and any(len(lines) > 1 for lines in repeats):
        for lines in repeats:
            del lines[0]
