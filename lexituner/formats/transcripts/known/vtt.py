"""WebVTT subtitles, in which `<v Name>` marks a speaker."""

from lexituner.formats.transcripts.cues import read_cues
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat

FORMATS.register(
    TranscriptFormat(
        name="vtt",
        title="WebVTT subtitles",
        suffixes=(".vtt",),
        recognises=lambda source: source.head.lstrip().startswith("WEBVTT"),
        read=read_cues,
    ),
    order=30,
)
