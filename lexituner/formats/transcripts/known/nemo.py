"""NeMo's manifests: a JSON object on each line, with `audio_filepath`, `text`, and perhaps `offset` and `duration`.

The `metadata.jsonl` of an audio folder for Hugging Face's datasets differs only in the names of its keys.
"""

import re
from collections.abc import Iterator

from lexituner.errors import Problem
from lexituner.formats.source import Source
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat
from lexituner.formats.transcripts.passages import AudioNames, Passage, broken_line
from lexituner.formats.transcripts.records import SUFFIXES, Record, head_of, number, records_of, string

_AUDIO = ("audio_filepath", "audio_filename", "audio_file", "file_name", "audio_path", "audio", "path")
_TEXT = ("normalized_text", "text", "transcription", "transcript", "sentence")
_SPEAKER = ("speaker", "speaker_id")
_SIGNATURE = re.compile(rf'"({"|".join(_AUDIO)})"\s*:\s*"')


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    records = list(records_of(source, problems))
    # Without an offset, the duration is the file's own length in round figures, unless the file has further parts.
    in_parts = {str(_first(record, _AUDIO)) for _, record in records if record.get("offset")}
    for line, record in records:
        try:
            audio, text = string(_first(record, _AUDIO)), _first(record, _TEXT)
            if not audio or text is None:
                raise ValueError
            span = None
            if audio in in_parts or record.get("offset") is not None:
                start = number(record.get("offset") or 0)
                span = start, start + (number(record.get("duration") or 0) or float("inf"))
            yield Passage(string(text), line, audio, string(_first(record, _SPEAKER)) or None, span)
        except ValueError:
            cause = "The line needs `audio_filepath` and `text`, and any `offset` and `duration` in seconds."
            problems.append(broken_line(cause, source.path, line))


def _first(record: Record, keys: tuple[str, ...]) -> object:
    values = [record[key] for key in keys if record.get(key) is not None]
    return next((value for value in values if value != ""), "" if values else None)


FORMATS.register(
    TranscriptFormat(
        name="nemo",
        title="NeMo manifest",
        suffixes=SUFFIXES,
        owns_suffixes=False,
        recognises=lambda source: bool(_SIGNATURE.search(head_of(source))),
        names_audio=True,
        above=("*manifest*.json*", "metadata.jsonl"),
        read=_read,
    ),
    order=90,
)
