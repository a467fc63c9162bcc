from itertools import product

import pytest

from lexituner.lexicon.stems import StemIndex, is_built_on

FAMILIES = [
    "walk Walks walked walking",
    "run runs running",
    "Haus Häuser Krankenhaus",
    "kusoma anasoma walisoma",
    "evlerimiz evlerinizden",
    "дом дома домами",
    "كتب يكتب مكتبة",
    "학교 학교에서",
    "たべる たべた",
    "银行 银行家 行长",
]


def test_each_family_is_one_group_in_any_script():
    groups = StemIndex(" ".join(FAMILIES).split(), largest=10).groups()
    assert sorted(map(sorted, groups)) == sorted(sorted(family.split()) for family in FAMILIES)


def test_a_chain_of_likenesses_makes_no_giant_group():
    words = ["".join(letters) for letters in product("abcd", repeat=5)]
    groups = StemIndex(words, largest=20).groups()
    assert sorted(word for group in groups for word in group) == words
    assert 1 < max(map(len, groups)) <= 20


def test_a_part_of_very_many_words_is_an_affix():
    index = StemIndex(["walisoma", "walipika", "walilima", "waliona", "anasoma"], largest=3)
    assert (index.relatives("tumesoma"), index.relatives("walienda")) == (["anasoma", "walisoma"], [])


@pytest.mark.parametrize(
    ("word", "stem", "is_built"),
    [
        ("Cats", "cat", True),
        ("银行", "行", True),
        ("cat", "cat", False),
        ("cat", "at", False),
        ("light", "night", False),
    ],
)
def test_a_word_is_built_on_another_that_stands_at_its_edge(word, stem, is_built):
    assert is_built_on(word, stem) == is_built
