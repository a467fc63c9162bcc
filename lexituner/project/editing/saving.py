"""Writing corrected transcripts back into the user's own files."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lexituner.analysis.amending.lines import Line
from lexituner.analysis.inputs import Settings
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.files import write_atomically
from lexituner.formats.source import Source
from lexituner.formats.tables import quote
from lexituner.formats.transcripts.correcting import Correction, Corrector
from lexituner.formats.transcripts.finding import find_transcripts
from lexituner.lexicon.edits import Amended
from lexituner.wording import counted

EXPORTED_FILE = "corrected-transcripts.tsv"


class Saved(NamedTuple):
    """How many edited `words` and corrected `utterances` were written, and the transcripts' `files` that changed."""

    words: int
    utterances: int
    files: list[Path]
    problems: list[Problem]

    def __str__(self) -> str:
        return f"{counted(self.utterances, 'corrected utterance')} in {counted(len(self.files), 'file')}"


def save_transcripts(settings: Settings, folder: Path, corrections: Sequence[tuple[Line, Amended]]) -> Saved:
    """What cannot go into its own file is exported into the project's `folder`."""
    by_file: dict[Path | None, list[tuple[Line, Amended]]] = defaultdict(list)
    for line, amended in corrections:
        by_file[line.recording.source].append((line, amended))
    files, left, count = [], list[Line](), 0
    correctors = _correctors(settings, set(by_file))
    for path, own in by_file.items():
        if (corrector := correctors.get(path)) is None or path is None:
            left += [line for line, _ in own if line.text != line.in_file and path != settings.lexicon]
            continue
        for line, amended in own:
            if not corrector.correct(Correction(line.recording, line.start, line.end, line.in_file, amended)):
                left += [line] * (line.text != line.in_file)
        if corrector.count:
            write_atomically(path, corrector.data, backup=True)
            files.append(path)
            count += corrector.count
    return Saved(0, count, files, _exported(left, folder / EXPORTED_FILE))


def _correctors(settings: Settings, wanted: set[Path | None]) -> dict[Path | None, Corrector]:
    if not (wanted and settings.audio and settings.has_transcripts) or settings.transcripts == settings.lexicon:
        return {}
    suffix = settings.layout.transcript_suffix
    names, candidates, _ = find_transcripts(settings.audio, settings.transcripts, settings.alignment_encoding, suffix)
    found: dict[Path | None, Corrector] = {}
    for each in (each for each in candidates if each.path in wanted and each.format.writing):
        try:
            found[each.path] = Corrector(Source(each.path, settings.alignment_encoding), each.format, names)
        except LexiTunerError:  # Such as a binary TextGrid.
            continue
    return found


def _exported(lines: Sequence[Line], path: Path) -> list[Problem]:
    if not lines:
        return []
    rows = [("audio", "speaker", "start", "end", "text")]
    for line in lines:
        times = (f"{line.recording.offset + time:.3f}" for time in (line.start, line.end))
        rows.append((line.recording.name, line.recording.speaker, *times, " ".join(line.text.split())))  # type: ignore[arg-type]
    data = "".join("\t".join(quote(cell, "\t") for cell in row) + "\n" for row in rows).encode()
    if not path.exists() or path.read_bytes() != data:
        write_atomically(path, data, backup=True)
    source = lines[0].recording.source
    cause = (
        f"{counted(len(lines), 'corrected utterance')} cannot be written into {source.name if source else 'its file'}"
        f"{' or its like' * (len({line.recording.source for line in lines}) > 1)}, and went into this table instead."
    )
    return [Problem("transcripts exported", cause, "The project goes on using the corrections.", path)]
