"""The free translation of what is said: from a tier, or from a file beside the recording."""

import re
from collections.abc import Sequence
from contextlib import suppress

from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError
from lexituner.formats.text import read_text
from lexituner.formats.textgrid import Span

TRANSLATION = re.compile(
    r"(?i)transl|tradu[ckzç]|bersetz|vertaling|terjemahan|перевод|翻译|翻訳|\bfree\b|(?-i:\b(f[ten]|ft[a-z])\b)|phrase-gls"
)
"""Of a tier or a column of translations."""
_LANGUAGES = (
    "translation",
    "en",
    "fr",
    "es",
    "pt",
    "de",
    "ru",
    "id",
    "zh",
    "ar",
    "hi",
    "sw",
    "nl",
    "it",
    "eng",
    "fra",
    "spa",
)
TRANSLATION_SUFFIXES = [f".{code}{more}" for code in _LANGUAGES for more in ("", ".txt")]


def during(spans: Sequence[Span], start: float, end: float) -> str:
    """The texts whose middles lie in this stretch."""
    return " ".join(" ".join(text.split()) for first, last, text in spans if start <= (first + last) / 2 <= end).strip()


def beside(recording: Recording, suffix: str | None = None) -> str:
    """From a file that is named as the recording with this ending, or else a language's, as `a.fr` or `a.fr.txt`."""
    for home in filter(None, (recording.source, recording.audio)):
        stem = (recording.audio or home).stem
        for path in (home.parent / f"{stem}{ending}" for ending in ([suffix] if suffix else TRANSLATION_SUFFIXES)):
            with suppress(LexiTunerError, OSError):
                if path != recording.source and path.is_file():
                    return " ".join(read_text(path).content.split())
    return ""
