"""Telling an alignment's format, and finding the files that are read together."""

from itertools import chain
from pathlib import Path
from typing import NamedTuple

from lexituner.formats.alignments.format import FORMATS
from lexituner.formats.audio import SUFFIXES, UNSUPPORTED
from lexituner.formats.files import files_under, namesakes
from lexituner.formats.source import Source
from lexituner.formats.text import read_text

_UNLIKELY = {*SUFFIXES, *UNSUPPORTED, ".npy", ".npz", ".ark", ".scp", ".dict", ".bak", ".jsonl"}
"""A file with one of these suffixes is shown only to the formats that list it, which spares opening all the audio."""


class AlignmentFiles(NamedTuple):
    """`formats` has each alignment file's format, and `companions` each format's other files.

    `nearby` are all the files among which the alignments lie.
    """

    formats: dict[Path, str]
    companions: dict[str, list[Path]]
    nearby: list[Path]


def alignment_format(path: Path) -> str | None:
    """One of FORMATS, by the file's first lines. Failing that its suffix counts, so that a damaged file is listed."""
    return _formats_of([path]).get(path)


def alignment_files(path: Path, *, audio: Path | None = None, format: str | None = None) -> list[Path]:
    """Every file that `read_alignments` would read, but for the audio."""
    found = find_alignments(path, audio, format)
    return [*found.formats, *(file for files in found.companions.values() for file in files)]


def find_alignments(path: Path, audio: Path | None, format: str | None) -> AlignmentFiles:
    if format is not None:
        FORMATS.named(format)
    nearby = files_under(path)
    if path.is_dir():
        formats = {file: kind for file, kind in _formats_of(nearby).items() if format in (None, kind)}
    else:
        formats, nearby = _with_partners(path, format or alignment_format(path))
    companions = {}
    for name in dict.fromkeys(formats.values()):
        if kind_of_companions := FORMATS[name].companions:
            with_audio = [] if audio is None else files_under(audio.parent if audio.name == "wav.scp" else audio)
            own = [file for file in formats if formats[file] == name]
            companions[name] = kind_of_companions.find(own, [*nearby, *with_audio])
    return AlignmentFiles(formats, companions, nearby)


def _formats_of(files: list[Path]) -> dict[Path, str]:
    formats, found = list(FORMATS.values()), {}
    for source in map(Source, files):
        usual = [format for format in formats if source.suffix in format.suffixes]
        asked = usual if source.suffix in _UNLIKELY else usual + formats
        recognising = (format.name for format in asked if format.recognises(source))
        if name := next(chain(recognising, (format.name for format in usual if format.owns_suffixes)), None):
            found[source.path] = name
    return found


def _with_partners(path: Path, format: str | None) -> tuple[dict[Path, str], list[Path]]:
    """Words and phones may be in two files, of which the user names one. Also gives the files beside it that matter."""
    if format is None:
        read_text(path)  # It may have a plainer reason to give.
        return {}, []
    layout = FORMATS[format].layout
    if layout and layout.is_listed:
        beside = sorted(file for file in path.parent.iterdir() if not file.name.startswith("."))
    else:
        beside = namesakes(path, SUFFIXES)
    partners = layout.partners(path, beside) if layout else []
    fitting = [file for file in partners if file.is_file() and alignment_format(file) == format]
    return dict.fromkeys([path, *fitting], format), beside
