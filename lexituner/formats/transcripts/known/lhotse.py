"""Lhotse's manifests: cuts, or supervisions with the manifest of their recordings beside them."""

import re
from collections.abc import Iterator
from pathlib import Path

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.kaldi_data import decoded_file
from lexituner.formats.source import Source
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat
from lexituner.formats.transcripts.passages import AudioNames, Passage, broken_line
from lexituner.formats.transcripts.records import SUFFIXES, Record, head_of, number, records_of, string

_SIGNATURE = re.compile(r'"(supervisions|tracks)"\s*:\s*\[|"recording_id"\s*:')
_FEATURES = re.compile(r'"storage_type"')


def _recognises(source: Source) -> bool:
    """A manifest of features has a `recording_id` too."""
    head = head_of(source)
    return bool(_SIGNATURE.search(head)) and ('"supervisions"' in head or not _FEATURES.search(head))


def _companions(path: Path) -> list[Path]:
    recordings = path.with_name(path.name.replace("supervisions", "recordings"))
    return [recordings] if recordings != path and recordings.is_file() else []


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    records = (record for path in _companions(source.path) for _, record in records_of(Source(path), problems))
    recordings = {str(record.get("id")): record for record in records}
    for line, record in records_of(source, problems):
        try:
            record = _unpadded(record)
            if "supervisions" in record:
                # In a cut, a supervision's times count from the start of the cut.
                offset = number(record["start"])
                yield from [_passage(each, record.get("recording"), offset, line) for each in record["supervisions"]]
            else:
                yield _passage(record, recordings.get(str(record.get("recording_id"))), 0.0, line)
        except LexiTunerError as error:
            problems.append(broken_line(error.cause, source.path, line, error.remedy))
        except (LookupError, TypeError, ValueError, AttributeError):
            cause = "The line is neither a cut nor a supervision with `recording_id`, `start` and `duration`."
            problems.append(broken_line(cause, source.path, line))


def _unpadded(cut: Record) -> Record:
    """Padding makes a mix of the cut and silence."""
    while "tracks" in cut:
        parts = [
            each["cut"] for each in cut["tracks"] if "PaddingCut" not in (each.get("type"), each["cut"].get("type"))
        ]
        if len(parts := [each for each in parts if "supervisions" in each or "tracks" in each]) != 1:
            raise LexiTunerError("The cut is a mix, which no audio file holds.", "Use the cuts from before mixing.")
        cut = parts[0]
    return cut


def _passage(supervision: Record, recording: Record | None, offset: float, line: int) -> Passage:
    start = offset + number(supervision["start"])
    channels = supervision.get("channel", 0)
    channels = [int(number(channel)) for channel in (channels if isinstance(channels, list) else [channels])]
    audio, channel = string(supervision["recording_id"]), channels[0]
    if recording:
        if any(change["name"] in ("Speed", "Tempo") for change in recording.get("transforms") or ()):
            cause = "The times are those of a copy at another speed."
            raise LexiTunerError(cause, "Use the manifest from before augmentation.")
        source = [source for source in recording["sources"] if channel in source["channels"]][0]  # noqa: RUF015
        audio = string(source["source"]) if source["type"] in ("file", "url") else audio
        channel = source["channels"].index(channel)
        if source["type"] == "command":
            if not (decoded := decoded_file(f"{string(source['source']).rstrip('| ')} |")):
                cause = "The audio is a command, and commands are never run."
                raise LexiTunerError(cause, "Write its output to a WAV file, and name that in the manifest.")
            audio, channel = decoded[0], channel if decoded[1] is None else decoded[1]
    span = round(start, 6), round(start + number(supervision["duration"]), 6)
    text, speaker = string(supervision.get("text")), string(supervision.get("speaker"))
    return Passage(text, line, audio, speaker or None, span, channel if len(channels) == 1 else None)


FORMATS.register(
    TranscriptFormat(
        name="lhotse",
        title="Lhotse manifest",
        suffixes=SUFFIXES,
        owns_suffixes=False,
        recognises=_recognises,
        names_audio=True,
        companions=_companions,
        above=("*supervisions*.json*", "*cuts*.json*"),
        read=_read,
    ),
    order=95,
)
