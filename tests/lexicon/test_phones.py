import pytest

from lexituner.errors import LexiTunerError
from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.lexicon.phones import PhoneSet


def phone_set(symbols):
    return PhoneSet(dict.fromkeys(symbols.split(), 1))


@pytest.mark.parametrize(
    ("symbols", "phonemes", "sounds"),
    [
        ("AH0 AH1 IY1 T", "AH IY T", "AH IY T"),
        ("a1 a2 ao1 ao3 m", "a1 a2 ao1 ao3 m", "a ao m"),
        ("ˈa a e˧˥ e˨˩ˀ", "a e˧˥ e˨˩ˀ", "a e"),
        ("2 3 9 E6 a6 a", "2 3 9 E6 a a6", "2 3 9 E6 a a6"),
    ],
)
def test_stress_tone_and_digits_that_are_phones_are_told_apart(symbols, phonemes, sounds):
    assert (phone_set(symbols).phonemes, phone_set(symbols).sounds) == (phonemes.split(), sounds.split())


def test_typed_phones_may_differ_in_case_stress_and_composition():
    assert phone_set("K AE T \u00e3").parse("k ae1 T a\u0303") == ("K", "AE", "T", "\u00e3")


def test_case_is_kept_where_it_tells_phones_apart():
    with pytest.raises(LexiTunerError, match="no phone 'K'"):
        phone_set("s S k").parse("S K")


def test_a_word_is_found_exactly_before_it_is_found_folded():
    lexicon = Lexicon(Entry(word, ("x",)) for word in ["Polish", "polish", "L’\u00e9t\u00e9"])
    assert [lexicon.find(word) for word in ["polish", "POLISH", "l'e\u0301te\u0301", "ete"]] == [
        "polish",
        "Polish",
        "L’\u00e9t\u00e9",
        None,
    ]
