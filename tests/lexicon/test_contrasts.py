import pytest

from lexituner.lexicon.contrasts import harm_of
from lexituner.lexicon.phones import PhoneSet

PHONE_SET = PhoneSet(dict.fromkeys(["a", "á", "aː", "e", "é", "i", "í", "k", "t"], 1))


@pytest.mark.parametrize(
    ("old", "new", "harm"),
    [
        ("k a a t", "k a t", "length"),
        ("k a á t", "k a t", "length"),
        ("k aː t", "k a t", "length"),
        ("a t t a", "a t a", "length"),
        ("k á t", "k a t", "tone"),
        ("k á t", "k e t", "tone"),
        ("k a t", "k t", "vowel"),
        ("k á t", "k é t", ""),
        ("k a t", "k aː t", ""),
        ("k á t í", "k á t", ""),
        ("k t", "t", ""),
    ],
)
def test_a_change_that_loses_length_tone_or_the_last_vowel_is_harmful(old, new, harm):
    found = harm_of(tuple(old.split()), tuple(new.split()), PHONE_SET)
    assert found.endswith(f"{harm}.") if harm else not found
