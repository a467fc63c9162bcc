"""WebVTT subtitles, in which `<v Name>` marks a speaker."""

from lexituner.formats.transcripts.cues import TAGS, read_cues
from lexituner.formats.transcripts.format import FORMATS, IN_XML, TranscriptFormat, Writing

FORMATS.register(
    TranscriptFormat(
        name="vtt",
        title="WebVTT subtitles",
        suffixes=(".vtt",),
        recognises=lambda source: source.head.lstrip().startswith("WEBVTT"),
        read=read_cues,
        writing=Writing(IN_XML, TAGS),
    ),
    order=30,
)
