"""A TextGrid or ELAN file for each audio file, laid out as the Montreal Forced Aligner's."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from lexituner.analysis.inputs import Inputs
from lexituner.corpus.alignment import Alignment, Recording, shifted
from lexituner.errors import LexiTunerError
from lexituner.export.guard import check_output, make_room, same_file
from lexituner.formats.elan import write_elan
from lexituner.formats.textgrid import write_textgrid
from lexituner.formats.transcripts import transcript_format
from lexituner.progress import Progress

_WRITERS = {"textgrid": (".TextGrid", "TextGrids", write_textgrid), "elan": (".eaf", "ELAN files", write_elan)}


def plan_textgrids(
    inputs: Inputs, recordings: Sequence[Recording], folder: Path, suffix: str = ".TextGrid"
) -> dict[Path, list[int]]:
    """The files to write, in the same subfolders as the audio, each with its places in `recordings`.

    Utterances that were cut from one file come together again, so that Praat can open labels and sound side by side.
    It is an error if any would take the place of a transcript.
    """
    check_output(inputs, folder / f"recording{suffix}")
    groups: dict[Path | str, list[int]] = defaultdict(list)
    for row, recording in enumerate(recordings):
        groups[recording.audio or recording.name].append(row)
    planned: dict[Path, list[int]] = {}
    for audio, rows in groups.items():
        path = folder / _label_file(audio, inputs.settings.audio).with_suffix(suffix)
        if path in planned:
            path = path.with_stem(f"{path.stem}_{rows[0]}")
        if path.exists() and _is_transcript(path, recordings[rows[0]]):
            raise LexiTunerError(
                "This holds the recording's words, so it is not overwritten.", "Choose another folder.", path
            )
        planned[path] = rows
    return planned


def write_textgrids(
    inputs: Inputs,
    recordings: Sequence[Recording],
    aligned: Callable[[int], Alignment],
    folder: Path,
    progress: Progress,
    to: str = "textgrid",
) -> list[Path]:
    """`aligned` gives the alignment of a place in `recordings`."""
    if to.lower() not in _WRITERS:
        raise LexiTunerError(f"Alignments cannot be written as {to!r}.", f"Choose from: {', '.join(_WRITERS)}.")
    suffix, title, write = _WRITERS[to.lower()]
    planned = plan_textgrids(inputs, recordings, folder, suffix)
    for path, rows in progress.part(f"Writing {title}").each(list(planned.items())):
        make_room(inputs, path)
        write(path, _by_speaker([aligned(row) for row in rows]))
    return list(planned)


def file_name(text: str) -> str:
    """A word or a recording's name, without what some system forbids in a file's name."""
    return re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", text).strip(". ")[:100] or "_"


def _is_transcript(path: Path, recording: Recording) -> bool:
    if recording.source and same_file(path, recording.source):
        return True
    return recording.audio is not None and transcript_format(path, [recording.audio]) is not None


def _label_file(source: Path | str, audio_folder: Path | None) -> Path:
    """Where, below the export's folder, the TextGrid of this audio file or recording name goes."""
    if isinstance(source, str):
        *folders, stem = map(file_name, source.split("/"))
        return Path(*folders, f"{stem}.TextGrid")
    if audio_folder and source.parent.is_relative_to(audio_folder) and ".." not in source.parts:
        return source.relative_to(audio_folder).with_suffix(".TextGrid")
    return Path(source.parent.name.strip("."), source.name).with_suffix(".TextGrid")


def _by_speaker(parts: list[Alignment]) -> list[Alignment]:
    """Stretches of one audio file, joined for each speaker and timed from the start of the file."""
    end = max(part.recording.offset + part.recording.duration for part in parts)
    joined: dict[str, Alignment] = {}
    for part in sorted(parts, key=lambda part: part.recording.offset):
        recording = part.recording
        whole = joined.setdefault(recording.speaker, Alignment(replace(recording, duration=end, offset=0.0), [], []))
        whole.words.extend(shifted(part.words, recording.offset))
        whole.phones.extend(shifted(part.phones, recording.offset))
    return list(joined.values())
