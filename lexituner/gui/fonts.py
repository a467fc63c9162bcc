"""Finding the letters of a lexicon that would show as empty boxes, and naming a free font that has them."""

import unicodedata
from collections import Counter

from PySide6.QtGui import QTextLayout
from PySide6.QtWidgets import QApplication

from lexituner.lexicon.entries import Lexicon
from lexituner.lexicon.phones import PhoneSet

_SAMPLE = 400
_CJK = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "BOPOMOFO")
_IN_NOTO_SANS = ("LATIN", "GREEK", "CYRILLIC", "MODIFIER", "COMBINING", "")


def lacking_font(lexicon: Lexicon, phone_set: PhoneSet) -> str:
    """Empty if a sample of the words, and all the phones, can be shown."""
    words = lexicon.words()
    letters = Counter("".join([*words[:: 1 + len(words) // _SAMPLE], *phone_set.symbols]))
    lacking = (letter for letter, _ in letters.most_common(_SAMPLE) if letter.isalpha() and not can_show(letter))
    return next(map(font_for, lacking), "")


def can_show(letter: str) -> bool:
    """In the application's font, or in any on which Qt falls back."""
    if letter.isascii():
        return True
    layout = QTextLayout(letter, QApplication.font())
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return all(all(run.glyphIndexes()) for run in layout.glyphRuns())


def font_for(letter: str) -> str:
    script = unicodedata.name(letter, "").partition(" ")[0]
    if script in _CJK:
        return "Noto Sans CJK (on Debian, fonts-noto-cjk)"
    return f"Noto Sans{'' if script in _IN_NOTO_SANS else ' ' + script.title()} (on Debian, fonts-noto-core)"
