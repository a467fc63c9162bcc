"""SubRip subtitles: a number, a line of times, and the text."""

from lexituner.formats.transcripts.cues import TAGS, TIMING, read_cues
from lexituner.formats.transcripts.format import FORMATS, IN_XML, TranscriptFormat, Writing

FORMATS.register(
    TranscriptFormat(
        name="srt",
        title="SubRip subtitles",
        suffixes=(".srt",),
        recognises=lambda source: any(map(TIMING.match, source.head.lstrip().splitlines()[:3])),
        read=read_cues,
        writing=Writing({sign: (sign, *forms) for sign, forms in IN_XML.items()}, TAGS),
    ),
    order=40,
)
