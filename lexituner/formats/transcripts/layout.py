"""What the user may say of a folder of recordings: which files are its texts, and what their names tell."""

import re
import unicodedata
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from lexituner.corpus.transcript import Transcript
from lexituner.errors import LexiTunerError, Problem
from lexituner.wording import counted

WHOLE_NAME = r"^(?:\d+[ _.-]+)?(.+?)(?:[ _-]*\(\d+\)|[ _-]+\d+)?$"
"""A clip's word, without a number before it or that of a take after it."""


class Layout(NamedTuple):
    """Of each pattern, the first group that takes part counts, or else the whole match."""

    transcript_suffix: str | None = None
    translation_suffix: str | None = None
    speaker_pattern: str | None = None
    word_pattern: str | None = None

    def checked(self) -> "Layout":
        """With a stop before each suffix, and with `name` for the word pattern spelt out."""
        for pattern in filter(None, self[2:]):
            try:
                re.compile(pattern)
            except (re.error, OverflowError, RecursionError) as error:
                remedy = "For the part of a name before its first underscore, write ^([^_]+)_"
                raise LexiTunerError(f"{pattern!r} is not a regular expression: {error}.", remedy) from None
        suffixes = [each.strip().lstrip("*") if each else "" for each in self[:2]]
        transcript, translation = (f".{each}" if each[:1].isalnum() else each or None for each in suffixes)
        words = WHOLE_NAME if self.word_pattern == "name" else self.word_pattern
        return Layout(transcript, translation, self.speaker_pattern, words)


def part_of(path: Path, pattern: str) -> str:
    """From the file's name without its ending, or else with it, or else from its whole path."""
    for text in (path.stem, path.name, path.as_posix()):
        if found := re.search(pattern, unicodedata.normalize("NFC", text)):
            return next(filter(None, found.groups()), found[0]).strip()
    return ""


def named_words(sounds: list[Path], pattern: str) -> list[tuple[str, str]]:
    """Each clip's path, with what its name says."""
    words = ((sound, part_of(sound, pattern).replace("_", " ")) for sound in sounds)
    return [(sound.absolute().as_posix().replace("%", "%25"), word) for sound, word in words if word]


def with_speakers(transcripts: list[Transcript], pattern: str | None, problems: list[Problem]) -> list[Transcript]:
    """A recording in which the transcript tells speakers apart keeps them."""
    if not pattern:
        return transcripts
    voices, found, unnamed = Counter(each.recording.audio for each in transcripts), [], []
    for each in transcripts:
        audio = each.recording.audio
        if audio and voices[audio] == 1 and (speaker := part_of(audio, pattern)):
            found.append(replace(each, recording=replace(each.recording, speaker=speaker)))
        else:
            found.append(each)
            unnamed += [audio] * (voices[audio] == 1)
    if unnamed:
        cause = f"The speaker pattern {pattern} finds nothing in {counted(len(unnamed), 'name')}, of which this is one."
        problems.append(Problem("speaker not found", cause, "Meanwhile their folder names the speaker.", unnamed[0]))
    return found
