"""Epitran's rules (Mortensen et al., 2018), if that package is installed."""

import unicodedata
from collections.abc import Sequence

from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import Phones
from lexituner.spelling.spellers import SPELLERS, Speller, SpellerKind


def _make(code: str) -> Speller:
    try:
        import epitran
    except ImportError:
        raise LexiTunerError("Epitran is not installed.", "Install it with: pip install epitran") from None
    try:
        rules = epitran.Epitran(code)
    except Exception as error:  # It has no one kind for a language that it lacks, or for data that one needs.
        remedy = "Name a language and its script, as in epitran:swa-Latn."
        raise LexiTunerError(f"Epitran cannot read {code!r}: {error}", remedy) from error

    def sound_out(words: Sequence[str]) -> list[Phones]:
        return [tuple(unicodedata.normalize("NFC", phone) for phone in rules.trans_list(word)) for word in words]

    return Speller(f"Epitran, {code}", sound_out)


SPELLERS.register(SpellerKind("epitran", "Epitran", _make, "A language and script, such as swa-Latn"), order=4)
