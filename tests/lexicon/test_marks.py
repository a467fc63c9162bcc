import pytest

from lexituner.lexicon.entries import Entry
from lexituner.lexicon.marks import MarkNotation, writes_marks
from lexituner.lexicon.phones import PhoneSet


def lexicon(text):
    entries = [tuple(phones.split()) for phones in text.split(",")] * 10
    return PhoneSet.of(Entry("w", phones) for phones in entries), entries


@pytest.mark.parametrize(
    "text",
    [
        "m a1 n t i2, m a2 n t i1, u1, u2",
        "m a_1 n t i_2, m a_2 n t i_1, u_1, u_2",
        "m a n 1 t i 35, m a n 35 t i 1, u 1",
        "m a˥ n t i˧˥, m a˧˥ n t i˥",
        "m a n˥ t i˨˩ˀ, m a n˨˩ˀ t i˥, n a n˥",
        "m a n ˥ t i ˧˥, m a n ˧˥ t i ˥",
        "m a n ⁵⁵ t i ³⁵, m a n ³⁵ t i ⁵⁵",
        "m á n t ì, m à n t í, ú, ù",
        "m a\u0301 n t i, m a n t i\u0301, u\u0301, u",
        "M AE1 N T IY0, M AE0 N T IY1",
        "m a1 n t i, m a n t i1, u1, u",
        "m ˈa n t i, m a n t ˈi",
        "ˈm a n t i, m a n ˈt i, t a, n a",
        "ˈ m a n t i, m a n ˈ t i, t a",
        "ˈ m a n ˌ t i, ˌ m a n ˈ t i",
    ],
)
def test_marks_are_read_and_written_in_each_notation(text):
    phone_set, entries = lexicon(text)
    notation, (first, second) = MarkNotation(phone_set, entries), entries[:2]
    marks = notation.read(first).marks
    assert writes_marks(phone_set) and len(set(marks)) == len(marks) == 2
    assert notation.read(second).marks == marks[::-1]
    assert (notation.write(first, marks[::-1]), notation.write(second, marks)) == (second, first)
    assert " ".join(notation.segments(first)).lower() in ("m a n t i", "m ae n t iy")


def test_a_stress_sign_goes_where_the_lexicon_begins_such_a_syllable():
    phone_set, entries = lexicon("a ˈs t a, ˈp l a n t a, ˈt a s, ˈa p")
    write = MarkNotation(phone_set, entries).write
    moved = [" ".join(write(tuple(each.split()), ("", "ˈ"))) for each in ("ˈa s t a", "ˈa n p l a", "ˈa n t a")]
    assert moved == ["a ˈs t a", "a n ˈp l a", "a n ˈt a"]


def test_no_symbol_is_made_up():
    phone_set, entries = lexicon("a1 i2, a2 i1, a3")
    assert MarkNotation(phone_set).write(entries[0], ("1", "3")) is None


@pytest.mark.parametrize(
    "text", ["e é è a ã i ĩ u ũ", "s ś z ź c ć n ń a", "d E 6 S 2 n @ t a n t @ m I t f 9 l I C k a l t"]
)
def test_letters_with_accents_and_digits_that_are_phones_are_not_marks(text):
    assert not writes_marks(lexicon(text)[0])
