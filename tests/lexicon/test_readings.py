import pytest

from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.lexicon.tokens.places import places_in
from lexituner.lexicon.tokens.readings import Reader

LEXICON = Lexicon(Entry(word, ("x",)) for word in ["in", "eighty", "four", "twenty", "first", "mr", "3m"])


def readings(text, language="en", expansions=None):
    reader = Reader(LEXICON, language, expansions)
    return [" ".join(word.label for word in each) for each in reader.readings(reader.written(text)[0])]


@pytest.mark.parametrize(
    ("text", "language", "among"),
    [
        ("1984,", "en-GB", {"nineteen eighty four", "one thousand nine hundred and eighty four"}),
        ("St.", "en", {"saint", "street"}),
        ("21st", "en", {"twenty first"}),
        ("$5", "en", {"five dollars"}),
        ("3.25", "en", {"three point two five"}),
        ("1.000", "de", {"eintausend"}),
        ("15%", "sw", {"asilimia kumi na tano"}),
        ("covid-19", "sw", {"covid kumi na tisa"}),
        ("٣", "en", {"three"}),
        ("20 000", "fr", {"vingt mille"}),
        ("20 300", "en", {"twenty"}),
        ("007", "en", {"zero zero seven"}),
    ],
)
def test_readings(text, language, among):
    assert among <= set(readings(text, language))


@pytest.mark.parametrize(
    ("text", "language"), [("1984", None), ("1984", "br"), ("☃", "en"), ("1990s", "en"), ("Mr.", "en"), ("3M", "en")]
)
def test_an_entry_and_what_cannot_be_read_have_none(text, language):
    assert readings(text, language) == []


def test_the_users_expansions_come_first_and_need_no_language():
    assert readings("Mr.", None, {"mr": ["master", "mister"]}) == ["master", "mister"]
    assert readings("2", "br", {"2": ["daou", "div"]}) == ["daou", "div"]


def test_the_words_that_were_heard_share_the_place_of_their_number():
    places = places_in("In 1984!", Reader(LEXICON, "en"), ["in", "one", "nine", "eight", "four"])
    assert places == [("in", 0, 2, True), *((word, 3, 7, False) for word in ["one", "nine", "eight", "four"])]
