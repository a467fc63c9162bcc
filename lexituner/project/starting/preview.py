"""What a project would make of a folder, before anything is analysed or written."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lexituner.analysis.inputs import Settings
from lexituner.analysis.reading import Sounded
from lexituner.arrays import spread
from lexituner.corpus.transcript import Transcript
from lexituner.errors import LexiTunerError
from lexituner.formats.transcripts.translations import beside
from lexituner.project.settings import understood
from lexituner.project.starting.lexicon import texts_of, transcripts_for
from lexituner.project.starting.words import sounded_out, speller_of, words_in
from lexituner.wording import counted

_ROWS = 50


class FolderPreview(NamedTuple):
    """`recordings` has the name, speaker, text and translation of some, and `entries` the commonest words' phones."""

    summary: str
    recordings: list[tuple[str, str, str, str]]
    words: Counter[str]
    entries: list[tuple[str, str]]
    warning: str


def folder_preview(given: Mapping[str, Any], known: dict[object, list[Transcript]]) -> FolderPreview:
    """Of these settings. `known` keeps the transcripts from one call to the next."""
    settings = Settings(**{**understood(given), "lexicon": Path()})
    if (key := (settings.audio, settings.transcripts, settings.alignments, settings.layout)) not in known:
        known[key] = transcripts_for(settings)[0]
    if not (transcripts := known[key]):
        raise LexiTunerError("No recording has a transcript.", "Say where they are, or how their names end.")
    rows, suffix = [], settings.layout.translation_suffix
    for each in (transcripts[at] for at in spread(np.arange(len(transcripts)), _ROWS).tolist()):
        translation = each.translations[0] if each.translations else beside(each.recording, suffix)
        rows.append(
            (each.recording.name, each.recording.speaker, " ".join(each.utterances[0].label[:200].split()), translation)
        )
    speller = speller_of(settings) if settings.spelling or settings.g2p else None
    words = words_in(texts_of(transcripts), settings, signs=speller.signs if speller else "")
    # A program is asked only for the words that are shown.
    asked = [word for word, _ in words.most_common(None if settings.spelling else _ROWS)]
    sounded = sounded_out(asked, speller, "", Sounded()) if speller else Sounded()
    recordings = [each.recording for each in transcripts]
    summary = (
        f"{counted(len(recordings), 'recording')} ({sum(each.duration for each in recordings) / 60:,.0f} minutes), "
        f"{counted(len({each.speaker for each in recordings}), 'speaker')}, {counted(len(words), 'different word')}."
    )
    if unread := sum(not phones for phones in sounded.phones.values()):
        summary += f" {unread:,} of them cannot be sounded out."
    entries = [(word, " ".join(sounded.phones[word])) for word in asked[:_ROWS] if speller]
    return FolderPreview(summary, rows, words, entries, " ".join(" ".join(each[1:]) for each in sounded.remarks))
