from dataclasses import replace

from lexituner.confusion.index import LexiconIndex
from tests.confusion.models import (
    PHONEMES,
    WORDS,
    finder_of,
    lexicon_of,
    observed,
    train,
)
from tests.spoken import phones


def test_a_homophone_comes_first_and_is_new_whatever_its_stress():
    first, *others = finder_of(WORDS).preview("cat", phones("K AH0 T"))
    assert (first.word, first.phones, first.score, first.homophone, first.new) == (
        "cut",
        phones("K AH1 T"),
        0,
        True,
        True,
    )
    assert "cat" not in [each.word for each in others]
    cad = next(each for each in others if each.word == "cad")
    assert not cad.new
    assert cad.alignment == [("K", "K"), ("AH", "AE"), ("T", "D")]


def test_nothing_is_new_about_a_present_pronunciation():
    found = finder_of(WORDS).preview("night", phones("N AY1 T"), 0)
    assert found[0].homophone
    assert len(found) == 11
    assert not any(each.new for each in found)


def test_tones_tell_words_apart():
    found = finder_of("ma1 m a1\nma3 m a3\nmi1 m i1\nmi3 m i3\nhorse m a3").preview("ma3", phones("m a3"), 2)
    assert [(each.word, each.homophone) for each in found] == [("horse", True), ("ma1", False)]


def test_homophones_come_first_even_if_the_recogniser_prefers_another_phone():
    lexicon = lexicon_of("\n".join(["tee T IY", *(f"d{n} D IY" for n in range(30))]))
    model = train("torre", observed(("T IY", "D IY", 90), ("T IY", "T IY", 10)))
    finder = replace(finder_of("a AA"), index=LexiconIndex.of(lexicon, PHONEMES), model=model)
    assert [(each.word, each.score) for each in finder.preview("tea", phones("T IY"), 2)] == [("tee", 0), ("d0", -0.01)]
