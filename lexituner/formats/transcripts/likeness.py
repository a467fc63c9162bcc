"""Telling a list of what was said from other lists that name recordings, such as a lexicon of a recorded word list."""

from collections.abc import Sequence

import regex

from lexituner.formats.transcripts.passages import Passage

# In these scripts a word of one or two characters is usual.
_SYLLABIC = regex.compile(
    r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}\p{Yi}\p{Ethiopic}\p{Line_Break=Complex_Context}]"
)
_WORD = regex.compile(r"[\p{L}\p{M}'’-]+(\(\d\))?")
_LETTER = regex.compile(r"[\p{L}--\p{Lm}]", regex.V1)
_FEW_LABELS = 10
_PHONE_LETTERS = 2.0
"""Phones have fewer letters than this on average, and words have more."""


def is_word(name: str) -> bool:
    return bool(_WORD.fullmatch(name))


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
    entries = [each for each in passages if each.audio and not each.span and is_word(each.audio)]
    if 2 * len(entries) <= len(passages):
        return False
    texts = [each.text for each in entries if (each.audio or "").casefold() != each.text.casefold()]
    if 2 * len(texts) <= len(entries) or any(map(_SYLLABIC.search, texts)):
        return False
    symbols = [symbol for text in texts for symbol in text.split() if _LETTER.search(symbol)]
    letters = sum(len(_LETTER.findall(symbol)) for symbol in symbols)
    is_unspaced = len(symbols) <= 1.2 * len(texts)
    return is_unspaced or letters < _PHONE_LETTERS * len(symbols)
