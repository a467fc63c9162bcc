import pytest

from lexituner.errors import LexiTunerError
from lexituner.lexicon.phones import PhoneSet
from lexituner.lexicon.speech_rules import Speaking, SpeechRule, in_force

PHONE_SET = PhoneSet(dict.fromkeys(["a", "á", "e", "é", "i", "í", "k", "m", "n", "p", "s", "t"], 1))


@pytest.mark.parametrize(
    ("rule", "phones", "before", "after", "forms"),
    [
        ("[vowel] -> 0 / _ # [vowel]", "k a á", "", "i", ["k a", "k"]),
        ("[vowel] -> 0 / _ # [vowel]", "k a", "", "t", []),
        ("[vowel] -> 0 / _ # [vowel]", "k a", "", "", []),
        ("a → ∅ / [vowel] # _", "á k a", "e", "e", ["k a"]),
        ("t > 0 / n _ s", "t a n t s", "", "", ["t a n s"]),
        ("n -> m / _ # p", "n é n", "", "p", ["n é m"]),
        ("0 -> t / n _ s", "a n s", "", "", ["a n t s"]),
        ("0 -> e / [consonant] _ # [pause]", "a k", "", "", ["a k e"]),
        ("t -> 0 / _ #", "t a t", "a", "a", ["t a"]),
        ("k -> t", "k a k", "", "", ["t a k", "k a t", "t a t"]),
    ],
)
def test_a_rule_is_optional_heeds_its_context_and_keeps_other_tones(rule, phones, before, after, forms):
    typed, phones = SpeechRule.typed(rule, PHONE_SET), tuple(phones.split())
    found = Speaking([typed], tuple(PHONE_SET.sounds)).forms(phones, before, after, PHONE_SET.sounds_of(phones))
    assert list(map(" ".join, found)) == [" ".join(phones), *forms]
    assert SpeechRule.read(str(typed)) == typed


@pytest.mark.parametrize(
    "text",
    [
        "",
        "a",
        "a -> a",
        "á -> a",
        "a -> e / k",
        "a -> 0 / _ # k a",
        "a -> 0 / _ [pause]",
        "a -> [vowel]",
        "0 -> a",
        "q -> a",
    ],
)
def test_a_rule_that_cannot_be_meant_is_refused_with_a_remedy(text):
    with pytest.raises(LexiTunerError) as refused:
        SpeechRule.typed(text, PHONE_SET)
    assert refused.value.remedy


def test_a_found_rule_holds_until_it_is_switched_off():
    found, written = SpeechRule.read("t -> 0 / _ #"), SpeechRule.read("n -> m / _ # p")
    flags = [flag for flag, is_raised in [*found.switch(on=False), *written.switch(on=True)] if is_raised]
    assert (in_force([found], []), in_force([found], flags)) == ((found,), (written,))
