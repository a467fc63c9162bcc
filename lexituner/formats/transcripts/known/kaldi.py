"""Kaldi's `text`, and lists like it such as LibriSpeech's: a recording's name and its words on each line."""

from collections.abc import Iterator
from pathlib import Path

from lexituner.errors import Problem
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.kaldi_data import KaldiData, KaldiSegment, read_segments
from lexituner.formats.source import Source
from lexituner.formats.text import read_text
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat, Writing
from lexituner.formats.transcripts.passages import AudioNames, Passage, broken_line


def _recognises(source: Source) -> bool:
    """Two tabs between a line's words make it a row of a table."""
    lines = [line for line in source.head.splitlines() if len(line.split(None, 1)) == 2]
    return 2 * sum(len([*filter(str.strip, line.split("\t"))]) > 2 for line in lines) < len(lines)


def _companions(path: Path) -> list[Path]:
    """Only `text` has them: a data folder's other files are keyed in the same way, and are no transcripts."""
    beside = (path.with_name(name) for name in ("wav.scp", "segments", "utt2spk"))
    return [file for file in beside if file.is_file()] if path.stem == "text" else []


def _lines(lines: list[str]) -> Iterator[tuple[int, str, str]]:
    """Each line's number, its first field and the rest."""
    for number, line in enumerate(lines, 1):
        if fields := line.split(None, 1):
            yield number, fields[0], "".join(fields[1:]).strip()


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    problems += source.text.problems
    files = {file.name: file for file in _companions(source.path)}
    lines = list(_lines(source.text.lines()))
    speakers = (
        {name: rest for _, name, rest in _lines(read_text(files["utt2spk"]).lines())} if "utt2spk" in files else {}
    )
    segments = read_segments(files["segments"], problems) if "segments" in files else None
    recordings = (
        {segment.recording for segment in segments.values() if segment} if segments else {name for _, name, _ in lines}
    )
    drafts = {name: Draft(name, source.path, listed=True) for name in sorted(recordings)}
    KaldiData([files["wav.scp"]] if "wav.scp" in files else [], problems).describe(list(drafts.values()))
    for number, name, text in lines:
        if segments is not None and name not in segments:
            problems.append(broken_line(f"{name} is not in `segments`.", source.path, number, "Add it there."))
        elif segment := KaldiSegment(name, 0.0, float("inf"), None) if segments is None else segments[name]:
            draft = drafts[segment.recording]
            # Where speakers are unknown, Kaldi has each utterance stand for its own.
            speaker = None if speakers.get(name) == name else speakers.get(name)
            if audio := str(draft.audio) if draft.audio else draft.audio_name:
                yield Passage(
                    text,
                    number,
                    audio.removesuffix(":"),
                    speaker,
                    None if segments is None else (segment.start, segment.end),
                    segment.channel if draft.channel is None else draft.channel,
                )


FORMATS.register(
    TranscriptFormat(
        name="kaldi",
        title="Kaldi text",
        suffixes=("", ".txt", ".trans"),
        owns_suffixes=False,
        recognises=_recognises,
        is_loose=True,
        names_audio=True,
        companions=_companions,
        above=("text",),
        read=_read,
        writing=Writing(),
    ),
    order=140,
)
