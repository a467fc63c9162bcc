from itertools import product

import numpy as np
import pytest

from lexituner.arrays import Strings
from lexituner.formats.lexicons import read_lexicon
from lexituner.g2p.model import G2PModel
from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.lexicon.phones import PhoneSet
from tests.spoken import phones


def model_of(entries):
    lexicon = Lexicon(entries)
    phone_set = PhoneSet.of(lexicon)
    return G2PModel(phone_set, *G2PModel.train(lexicon, phone_set, ()))


def test_a_wrong_entry_does_not_vouch_for_itself():
    letters = {"б": "b", "а": "a", "щ": "ʃ tʃ", "о": "o", "ь": ""}
    words = {"".join(word): " ".join(map(letters.get, word)) for word in product(letters, repeat=3)}
    words |= {"бащо": "b o ʃ tʃ o"}
    model = model_of(Entry(word, phones(said)) for word, said in words.items() if said.strip())
    assert model.pronounce("бащо")[0][0] == phones("b a ʃ tʃ o")
    assert model.pronounce("ЩОБЬА")[0][0] == phones("ʃ tʃ o b a")


def test_a_new_vowel_keeps_its_syllables_tone():
    model = model_of(Entry(f"{c}{v}{tone}", (c, f"{v}{tone}")) for c, v, tone in product("bdm", "aiu", "1234"))
    assert model.styled("ma3", ("m", "u"), ("m", "a3")) == ("m", "u3")


@pytest.mark.parametrize(
    ("name", "floor"), [("cmudict.dict", 0.45), ("korean_mfa.dict", 0.6), ("arabic_mfa.dict", 0.3)]
)
def test_real_lexicons_predict_their_own_entries_with_each_left_out(shared, name, floor):
    lexicon = read_lexicon(shared / "formats" / "lexicons" / name).lexicon
    words = lexicon.words()[:: 1 + len(lexicon) // 15000]
    model = model_of(entry for word in words for entry in lexicon.entries(word))
    sounds, tried = PhoneSet.of(lexicon).sounds_of, words[::50]
    right = [sounds(model.pronounce(word, 1)[0][0]) in map(sounds, lexicon.pronunciations(word)) for word in tried]
    assert np.mean(right) > floor
    if name == "cmudict.dict":
        assert model.styled("pharisees", phones("F EH R AH S IY Z"), phones("F AA1 R IH0 S IY2 Z")) == phones(
            "F EH1 R AH0 S IY2 Z"
        )
        restyled = [model.styled(word + "_", sounds(lexicon.pronunciations(word)[0])) for word in tried]
        assert np.mean([sum("1" in phone for phone in said) == 1 for said in restyled]) > 0.95


def test_strings_score_together_as_they_do_alone():
    model = model_of(Entry("".join(word), word) for word in product("abcd", repeat=4) if word[0] != word[2])
    strings = [string for length in range(1, 6) for string in product(range(1, 5), repeat=length)]
    alone = [model.log_probabilities("abba", Strings.of([string]))[0] for string in strings]
    assert model.log_probabilities("abba", Strings.of(strings)).tolist() == alone
    assert strings[np.argmax(alone)] == (1, 2, 2, 1)
