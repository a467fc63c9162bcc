"""Recordings that come with only their words, in a `.lab` or `.txt` file of the same name."""

import re
from collections import Counter
from pathlib import Path

from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.audio import SUFFIXES, audio_files, audio_info
from lexituner.formats.files import files_under
from lexituner.formats.text import read_fields, read_text

_SUFFIXES = (".lab", ".txt")
_DASHES = re.compile("--+|[—–…]")
_PUNCTUATION = '.,;:!?"“”„«»()¿¡*_-。、，！？'
_SAMPLE_SPAN = re.compile(r"\A0 \d{4,} ")
"""TIMIT's transcripts begin with their first and last sample."""


def transcript_files(audio_folder: Path) -> list[Path]:
    return [path for path in files_under(audio_folder) if path.suffix.lower() in _SUFFIXES]


def read_transcripts(
    audio_folder: Path, *, encoding: str | None = None
) -> tuple[list[tuple[Recording, list[str]]], list[Problem]]:
    """Each recording with its words, stripped of punctuation. Its speaker is the name of its folder.

    LibriSpeech's `*.trans.txt`, with a line per recording, is read too.
    """
    texts = sorted(transcript_files(audio_folder), key=lambda path: path.suffix.lower(), reverse=True)
    beside = {path.with_suffix(""): path for path in texts}
    problems: list[Problem] = []
    listed: dict[Path, tuple[Path, str]] = {}
    for path in texts:
        if path.name.endswith(".trans.txt"):
            try:
                for name, *words in read_fields(path, encoding=encoding):
                    listed[path.parent / name] = path, " ".join(words)
            except LexiTunerError as error:
                problems.append(error.as_problem())
    sounds: dict[Path, Path] = {}
    for path in sorted(audio_files(audio_folder), key=lambda path: path.suffix.lower() not in SUFFIXES[:2]):
        sounds.setdefault(path.with_suffix(""), path)
    stems = Counter(base.name for base in sounds)
    found = []
    for base, audio in sorted(sounds.items()):
        try:
            if source := beside.get(base):
                text = read_text(source, encoding=encoding)
                problems += text.problems
                content = text.content
            else:
                source, content = listed.get(base, (None, ""))
            if not (words := _words(content)):
                remedy = f"Put its words in {base.name}.lab beside it."
                problems.append(Problem("no transcript", "The recording has no transcript.", remedy, audio))
                continue
            name = base.name if stems[base.name] == 1 else base.relative_to(audio_folder).as_posix()
            duration = audio_info(audio).duration
            found.append((Recording(name, audio.absolute().parent.name, duration, audio, source=source), words))
        except LexiTunerError as error:
            problems.append(error.as_problem())
    return found, problems


def _words(content: str) -> list[str]:
    tokens = _DASHES.sub(" ", _SAMPLE_SPAN.sub("", content)).split()
    return [word for token in tokens if (word := token.strip(_PUNCTUATION))]
