"""Writing a source's phones in those of a lexicon."""

import unicodedata
from collections.abc import Sequence

import regex

from lexituner.lexicon.alphabets import alphabet_of, read_symbol
from lexituner.lexicon.entries import Phones
from lexituner.lexicon.features import counterparts
from lexituner.lexicon.phones import STRESS_SIGNS, PhoneSet

_SEGMENT = regex.compile(r"[\p{L}--\p{Lm}][\p{M}\p{Lm}]*", regex.V1)
_PER_PIECE = 0.05
"""What writing one phone as two must gain, in the distance of features."""


def translation(
    symbols: Sequence[str], phone_set: PhoneSet, *, keeps_new: bool = False
) -> tuple[dict[str, Phones], dict[str, Phones]]:
    """For each symbol its phones in the lexicon; and the same for those symbols of which it has only the like.

    With `keeps_new`, symbols that are nearly all the lexicon's stay as they are.
    """
    own, alphabet = alphabet_of(symbols), alphabet_of(phone_set.symbols)
    is_ours = sum(symbol in phone_set.counts for symbol in symbols) > 0.8 * len(symbols)
    if is_ours and keeps_new:
        return {symbol: (symbol,) for symbol in symbols}, {}
    is_shared = own == alphabet or is_ours
    found: dict[str, Phones] = {symbol: (symbol,) for symbol in symbols if is_shared and symbol in phone_set.counts}
    read = {symbol: read_symbol(symbol, own) or symbol for symbol in symbols if symbol not in found}
    ways = {symbol: _cuts(STRESS_SIGNS.sub("", ipa)) for symbol, ipa in read.items()}
    pieces = sorted({piece for cuts in ways.values() for cut in cuts for piece in cut} | {"ə"})
    nearest, guessed = counterparts(pieces, phone_set.sounds, is_ipa=True), {}

    def written(sound: str, ipa: str) -> str:
        """With the stress or tone that is most like the source's."""
        return max(
            phone_set.symbols_for(sound), key=lambda each: _marks(read_symbol(each, alphabet) or each) == _marks(ipa)
        )

    for symbol, cuts in ways.items():
        best = min(cuts, key=lambda cut: sum(nearest[piece].distance + _PER_PIECE for piece in cut))
        found[symbol] = tuple(written(nearest[piece].symbol, read[symbol] * (not at)) for at, piece in enumerate(best))
        if any(nearest[piece].distance for piece in best):
            guessed[symbol] = found[symbol]
    return found, guessed


def _cuts(ipa: str) -> list[tuple[str, ...]]:
    segments = _SEGMENT.findall(ipa)
    return [(ipa,), *(("".join(segments[:at]), "".join(segments[at:])) for at in range(1, len(segments)))]


def _marks(ipa: str) -> list[str]:
    return regex.findall("[ˈˌ˥˦˧˨˩\u0300-\u0302\u0304\u030c]", unicodedata.normalize("NFD", ipa))
