"""Transcripts in every format, paired with their audio.

Each format is a module in `known`, which registers a `TranscriptFormat` in `FORMATS`.
"""

from lexituner.formats.transcripts.finding import transcript_files, transcript_format
from lexituner.formats.transcripts.format import FORMATS
from lexituner.formats.transcripts.reading import read_transcripts

__all__ = ["FORMATS", "read_transcripts", "transcript_files", "transcript_format"]
