"""Telling transcripts from other files that may name recordings, such as the lexicon of a recorded word list."""

import re
from collections.abc import Sequence
from pathlib import Path

import regex

from lexituner.formats.alignments.kaldi_data import KaldiData
from lexituner.formats.source import Source
from lexituner.formats.transcripts.passages import AudioNames, Passage, without_suffix

# In these scripts a word of one or two characters is usual.
_SYLLABIC = regex.compile(
    r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}\p{Yi}\p{Ethiopic}\p{Line_Break=Complex_Context}]"
)
_WORD = regex.compile(r"[\p{L}\p{M}'’-]+(\(\d\))?")
_LETTER = regex.compile(r"[\p{L}--\p{Lm}]", regex.V1)
_DOCUMENT = re.compile(
    r"(?i)read_?me|licen[cs]e|copying|copyright|notice|changelog|citation|(?<![a-z])dict(?!a)|dictionary|lexi[ck]|pronunc"
)
_FILE_NAME = re.compile(r"\d\d|\w[_-]\w*\d|[^\W\d]\d+$|\.\w{3,4}$")
_LICENCE = re.compile(r"(?i)\s*(.*[\r\n]+){0,1}.{0,80}(copyright|©|\blicen[cs]e\b|creative commons|attribution)")
_SAMPLE = 200
_FEW_LABELS = 10
_PHONE_LETTERS = 2.0
"""Phones have fewer letters than this on average, and words have more."""


def is_speech(passages: Sequence[Passage]) -> bool:
    """Whether the texts are words, and not pronunciations, numbers or a few labels over and over."""
    texts = [passage.text for passage in passages if passage.text.strip()]
    worded = [text for text in texts if _LETTER.search(text)]
    if not worded or 2 * len(worded) < len(texts) or is_lexicon(passages):
        return False
    sentences = sum(" " in text.strip() or bool(_SYLLABIC.search(text)) for text in texts)
    return 2 * max(sentences, len(set(texts))) > len(texts) or len(set(texts)) >= _FEW_LABELS


def is_lexicon(passages: Sequence[Passage]) -> bool:
    """Whether plain words stand where the names of recordings would, and their texts are not those words."""
    entries = [each for each in passages if each.audio and not each.span and _WORD.fullmatch(each.audio)]
    if 2 * len(entries) <= len(passages):
        return False
    texts = [each.text for each in entries if (each.audio or "").casefold() != each.text.casefold()]
    if 2 * len(texts) <= len(entries) or any(map(_SYLLABIC.search, texts)):
        return False
    symbols = [symbol for text in texts for symbol in text.split() if _LETTER.search(symbol)]
    letters = sum(len(_LETTER.findall(symbol)) for symbol in symbols)
    is_unspaced = len(symbols) <= 1.2 * len(texts)
    return is_unspaced or letters < _PHONE_LETTERS * len(symbols)


def begins_as_lexicon(source: Source) -> bool:
    rows = [re.split(r"[\s,;|]+", line.strip(), maxsplit=1) for line in source.head.splitlines()]
    entries = [Passage(row[1], audio=row[0]) for row in rows if len(row) == 2 and row[0]]
    return is_lexicon(entries)


def is_file_name(cell: str) -> bool:
    return bool(_FILE_NAME.search(cell)) and not cell.isdecimal()


def has_file_names(source: Source, names: AudioNames) -> bool:
    cells = (cell.strip('" ') for cell in re.split(r"[\t,;|\r\n]", source.head))
    return any(without_suffix(cell) != cell or (cell in names and _FILE_NAME.search(cell)) for cell in cells)


def is_list(passages: list[Passage], ours: list[Passage]) -> bool:
    """Whether it is more than chance that some of the passages name the audio."""
    known = {each.audio for each in ours}
    sample = passages[:: len(passages) // _SAMPLE + 1]
    named = sum(each.audio in known or bool(_FILE_NAME.search(each.audio or "")) for each in sample)
    distinct = {(each.audio, each.span) for each in ours}
    return 2 * named >= len(sample) and 3 * len(distinct) > len(ours) and is_speech(sample)


def is_other_document(path: Path) -> bool:
    """By its name: a README, a licence, a lexicon, or one of Kaldi's tables."""
    is_table = path.name in KaldiData.NAMES or re.match(r"(utt|spk|reco)2", path.name)
    return bool(_DOCUMENT.search(path.name) or (is_table and path.name != "text"))


def is_licence(source: Source) -> bool:
    return bool(_LICENCE.match(source.head))
