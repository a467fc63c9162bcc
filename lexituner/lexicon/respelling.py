"""Writing a whole lexicon's phones in another way, for a program that needs them so."""

from collections.abc import Mapping

from lexituner.errors import LexiTunerError
from lexituner.lexicon.alphabets import alphabet_of, read_symbol
from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.lexicon.phones import PhoneSet


def without_stress(lexicon: Lexicon) -> Lexicon:
    """The lexicon without stress marks. Variants that differed only in stress become one."""
    phone_set = PhoneSet.of(lexicon)
    return _respelt(lexicon, {symbol: phone_set.phoneme(symbol) for symbol in phone_set.symbols})


def in_ipa(lexicon: Lexicon) -> Lexicon:
    """The lexicon in IPA, from ARPAbet, X-SAMPA or pinyin. A symbol that has no IPA, such as `spn`, stays."""
    symbols = PhoneSet.of(lexicon).symbols
    alphabet = alphabet_of(symbols)
    if alphabet == "letters":
        cause = "The phones are not ARPAbet, X-SAMPA or pinyin, so their IPA is not known."
        raise LexiTunerError(cause, "Convert without --ipa.")
    return _respelt(lexicon, {symbol: read_symbol(symbol, alphabet) or symbol for symbol in symbols})


def _respelt(lexicon: Lexicon, spellings: Mapping[str, str]) -> Lexicon:
    entries: dict[object, Entry] = {}
    for entry in lexicon:
        respelt = entry._replace(phones=tuple(spellings[symbol] for symbol in entry.phones))
        entries.setdefault(respelt[:2], respelt)
    return Lexicon(entries.values())
