"""Praat's TextGrids with a tier of utterances for each speaker, as MFA takes them."""

import re
from collections.abc import Iterator

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats import alignments
from lexituner.formats.source import Source
from lexituner.formats.textgrid import read_textgrid
from lexituner.formats.transcripts.format import FORMATS, IN_QUOTES, TranscriptFormat, Writing
from lexituner.formats.transcripts.passages import AudioNames, Passage
from lexituner.formats.transcripts.tiers import TextTier, has_phones, speech_of

_TIER_NAME = re.compile(r'"IntervalTier"[^"]*"((?:[^"]|"")*)"')


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    tiers, _ = read_textgrid(source)
    problems += source.decoding_problems
    return speech_of([TextTier(*tier) for tier in tiers], source.path, problems)


def _is_alignment(source: Source) -> bool:
    try:
        if source.head.startswith("ooBinaryFile"):
            return has_phones([tier.name for tier in read_textgrid(source)[0]])
        return has_phones(_TIER_NAME.findall(source.text.content))
    except LexiTunerError:
        return False


FORMATS.register(
    TranscriptFormat(
        name="textgrid",
        title="Praat TextGrid",
        suffixes=(".textgrid",),
        recognises=lambda source: alignments.FORMATS["textgrid"].recognises(source),
        is_alignment=_is_alignment,
        read=_read,
        writing=Writing(IN_QUOTES),
    ),
    order=20,
)
