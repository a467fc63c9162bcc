from lexituner.alignment.learning.manners import guessed_cepstra, likely_vowels

LETTERS = "аеимнстк"
WORDS = [
    [LETTERS.index(letter) for letter in word]
    for word in ["мама", "нет", "кит", "сам", "стена", "итак", "кета", "нити", "а", "семи"]
]


def test_vowels_are_found_among_symbols_that_tell_nothing():
    assert [letter for letter, vowel in zip(LETTERS, likely_vowels(8, WORDS), strict=True) if vowel] == list("аеи")


def test_an_affricate_begins_like_a_stop_and_ends_like_a_fricative():
    stop, fricative, affricate, vowel = guessed_cepstra(["t", "ʃ", "t͡ʃ", "a"], [[0, 3], [1, 3], [2, 3]])
    assert affricate.tolist() == [stop[0].tolist(), fricative[1].tolist()]
    assert vowel[0, 0] > fricative[0, 0] > stop[0, 0]
