"""A CTM of words only, as a recogniser writes it. Its words are grouped into utterances at the pauses."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats import alignments
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.kaldi_data import KaldiData
from lexituner.formats.alignments.layers import Layer
from lexituner.formats.source import Source
from lexituner.formats.transcripts.format import FORMATS, TranscriptFormat
from lexituner.formats.transcripts.passages import AudioNames, Passage
from lexituner.formats.transcripts.timing import group_words

_CHANNELS = {"A": 0, "1": 0, "B": 1, "2": 1}
_NEIGHBOURS = 3


def _layer(source: Source, data: KaldiData, problems: list[Problem]) -> Layer:
    layer = alignments.FORMATS["ctm"].read(source, problems)
    assert isinstance(layer, Layer)
    return data.prepare(layer)


def _read(source: Source, names: AudioNames, problems: list[Problem]) -> Iterator[Passage]:
    data = KaldiData(_companions(source.path), problems)
    layer = _layer(source, data, problems)
    problems += source.text.problems
    if layer.holds_phones():
        remedy = "If they are words, put `words` in the file's name."
        raise LexiTunerError("The CTM seems to hold phones.", remedy, source.path)
    two_sided = {name for name, channel in layer.spans if _CHANNELS.get(channel)}
    drafts = [
        Draft(name, source.path, words, listed=True, channel=_CHANNELS.get(channel) if name in two_sided else None)
        for (name, channel), words in layer.spans.items()
    ]
    data.describe(drafts)
    for draft in drafts:
        offset, stop = draft.span or (0.0, float("inf"))
        if audio := str(draft.audio) if draft.audio else draft.audio_name:
            for start, end, text in group_words(draft.words):
                span = offset + start, min(offset + end, stop)
                yield Passage(text, None, audio, draft.speaker, span, draft.channel)


def _companions(path: Path) -> list[Path]:
    return KaldiData.find([path], [])


def _is_alignment(source: Source) -> bool:
    """Its phones may be in a second CTM beside it."""
    try:
        data = KaldiData(_companions(source.path), [])
        beside = (file for file in source.path.parent.iterdir() if "ctm" in file.name.lower() and file != source.path)
        ctms = (Source(file) for file in beside if alignments.alignment_format(file) == "ctm")
        return any(_layer(each, data, []).holds_phones() for each in (source, *islice(ctms, _NEIGHBOURS)))
    except (LexiTunerError, OSError):
        return False


FORMATS.register(
    TranscriptFormat(
        name="ctm",
        title="CTM of words",
        suffixes=(".ctm",),
        recognises=lambda source: alignments.FORMATS["ctm"].recognises(source),
        names_audio=True,
        is_alignment=_is_alignment,
        companions=_companions,
        read=_read,
    ),
    order=150,
)
