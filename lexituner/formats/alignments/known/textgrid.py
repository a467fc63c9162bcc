"""Praat's TextGrids, as MFA, MAUS and most other aligners write them."""

import re

from lexituner.errors import Problem
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat
from lexituner.formats.alignments.tiers import by_speaker
from lexituner.formats.source import Source
from lexituner.formats.textgrid import read_textgrid

_SIGNATURE = re.compile(r'\s*(File type = )?"ooTextFile[^"]*"\s*(Object class = )?"TextGrid|ooBinaryFile.TextGrid')


def _read(source: Source, problems: list[Problem]) -> list[Draft]:
    return by_speaker(*read_textgrid(source), source.path, problems)


FORMATS.register(
    AlignmentFormat(
        name="textgrid",
        title="Praat TextGrid",
        suffixes=(".textgrid",),
        recognises=lambda source: bool(_SIGNATURE.match(source.head)),
        read=_read,
    ),
    order=10,
)
