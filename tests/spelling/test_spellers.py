import shutil
import sys

import pytest

from lexituner.errors import LexiTunerError
from lexituner.lexicon.phones import PhoneSet
from lexituner.spelling.spellers import speller_named
from lexituner.spelling.translating import translation

needs_espeak = pytest.mark.skipif(not shutil.which("espeak-ng"), reason="needs espeak-ng")


def test_letters_keep_their_accents_and_lose_their_signs():
    found = speller_named("letters").sound_out(["C'hoaž", "किताब", "한", "-"])
    assert [len(each) for each in found] == [5, 5, 3, 0]
    assert found[0] == ("c", "h", "o", "a", "ž")


@needs_espeak
def test_espeak_answers_for_each_word_even_where_one_makes_several_lines():
    found = speller_named("espeak:en-us").sound_out(["church", "one. Two", "-v", "cat"])
    assert (found[0], found[3]) == (("tʃ", "ˈɜː", "tʃ"), ("k", "ˈæ", "t"))


@needs_espeak
@pytest.mark.parametrize("voice", ["", "--help", "qqq"])
def test_a_wrong_voice_is_explained(voice):
    with pytest.raises(LexiTunerError, match="--voices"):
        speller_named(f"espeak:{voice}").sound_out(["a"])


def test_a_missing_program_is_told_with_how_to_install_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "epitran", None)
    with pytest.raises(LexiTunerError, match="apt install espeak-ng"):
        speller_named("espeak:sw")
    with pytest.raises(LexiTunerError, match="pip install epitran"):
        speller_named("epitran:swa-Latn")


def test_ipa_is_written_in_the_lexicons_own_phones_with_its_stress():
    arpabet = PhoneSet(
        dict.fromkeys(["K", "T", "D", "CH", "R", "L", "AA0", "AA1", "AH0", "AH1", "OW0", "OW1", "IY1"], 1)
    )
    written, guessed = translation(["tʃ", "ˈoʊ", "oʊ", "ˈɑːɹ", "ɹ", "ɡ"], arpabet)
    assert [" ".join(written[each]) for each in ("tʃ", "ˈoʊ", "oʊ", "ˈɑːɹ", "ɹ")] == ["CH", "OW1", "OW0", "AA1 R", "R"]
    assert guessed["ɡ"] == ("K",) and "tʃ" not in guessed
