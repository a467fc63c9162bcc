from collections import Counter

import numpy as np
import pytest

from lexituner.lexicon.features import distances, is_vowel, to_ipa
from lexituner.lexicon.phones import PhoneSet


def phone_set(text):
    return PhoneSet(Counter(text.split()))


@pytest.mark.parametrize(
    ("symbols", "phones", "ipa"),
    [
        ("AH0 AH1 T EH1 S", "AH0 T EH1 S T", "ətˈɛst"),
        ("ah t eh s ch", "ch eh s t", "tʃɛst"),
        ("r\\ {U n d @ S", "r\\ {U n d", "ɹæʊnd"),
        ("zh q x ao3 ao4 h", "h ao3", "xaʊ˨˩˦"),
        ("ʃ a t", "ʃ a", "ʃa"),
        ("p1 p2 p3", "p1", None),
        ("AH T spn", "spn", None),
    ],
)
def test_ipa(symbols, phones, ipa):
    assert to_ipa(tuple(phones.split()), phone_set(symbols)) == ipa


@pytest.mark.parametrize(
    ("symbols", "vowels"),
    [("AA1 ER0 Y W NG", "AA1 ER0"), ("@ {U j S tS", "@ {U"), ("iə˨˨ kp ɚ ɑ̃ ç", "iə˨˨ ɚ ɑ̃"), ("zh q iao3 ng", "iao3")],
)
def test_vowels(symbols, vowels):
    symbols = symbols.split()
    assert np.array(symbols)[is_vowel(symbols)].tolist() == vowels.split()


@pytest.mark.parametrize(
    "symbols", ["S Z M AA", "IY IH AA K", "CH SH L OW", "tʃ dʒ n a", "S Z m @", "ao3 ao4 i3 zh", "a˥ a˩ u˩ k"]
)
def test_phones_lie_ever_further_from_the_first(symbols):
    apart = distances(symbols.split())
    assert (np.diff(apart[0]) > 0).all()
    assert (apart == apart.T).all()
    assert apart.max() <= 1


def test_unknown_symbols_are_equally_far_from_all():
    apart = distances(["<silence>", "AA", "AO", "T"])
    assert apart[0, 1] == apart[0, 3] > apart[1, 2] > apart[0, 0] == 0
