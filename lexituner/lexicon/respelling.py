"""Writing a whole lexicon in another way, for a program that needs them so."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from lexituner.errors import LexiTunerError, Problem
from lexituner.lexicon.alphabets import alphabet_of, read_symbol
from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.lexicon.phones import PhoneSet


@dataclass(frozen=True)
class Respelling:
    """Which of the changes below to make. With none, it is false."""

    ipa: bool = False
    no_stress: bool = False
    lower_case: bool = False

    def __bool__(self) -> bool:
        return self.ipa or self.no_stress or self.lower_case

    def of(self, lexicon: Lexicon) -> Lexicon:
        lexicon = in_ipa(lexicon) if self.ipa else lexicon
        lexicon = without_stress(lexicon) if self.no_stress else lexicon
        return in_lower_case(lexicon) if self.lower_case else lexicon

    def doubts(self, lexicon: Lexicon) -> list[Problem]:
        """What the lexicon does not say, and was guessed."""
        symbols = PhoneSet.of(lexicon).symbols if self.ipa else []
        if (
            not (bare := [each for each in symbols if each.upper() in ("AH", "ER")])
            or alphabet_of(symbols) != "arpabet"
        ):
            return []
        cause = (
            f"Without a stress mark, {' and '.join(bare)} cannot be told from the unstressed vowel. "
            "AH is written ʌ even where it is ə, and ER is written ɝ even where it is ɚ."
        )
        return [Problem("conversion", cause, "Convert a lexicon that marks stress.")]


def in_lower_case(lexicon: Lexicon) -> Lexicon:
    """Words that differed only in case become one, with the pronunciations of both."""
    return _once_each(entry._replace(word=entry.word.lower()) for entry in lexicon.every_entry())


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
    entries = lexicon.every_entry()
    return _once_each(entry._replace(phones=tuple(spellings[symbol] for symbol in entry.phones)) for entry in entries)


def _once_each(entries: Iterable[Entry]) -> Lexicon:
    firsts: dict[object, Entry] = {}
    for entry in entries:
        firsts.setdefault((entry[:2], entry.sense.id), entry)
    return Lexicon(firsts.values())
