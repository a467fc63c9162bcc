from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.corpus.concordance import Concordance
from lexituner.corpus.corpus import Corpus
from lexituner.lexicon.entries import Entry, Lexicon

WORDS = [Interval(0.0, 0.2, "The"), Interval(0.2, 0.5, "gnu"), Interval(0.6, 0.8, "the")]
PHONES = [Interval(0.0, 0.201, "DH"), Interval(0.201, 0.5, "spn"), Interval(0.6, 0.7, "DH"), Interval(0.7, 0.8, "AH")]
CORPUS = Corpus.of([Alignment(Recording("r", "ann", 1.0), WORDS, PHONES)])


def test_a_phone_belongs_to_the_word_that_holds_its_middle_and_unknown_speech_has_none():
    assert [[phone.label for phone in CORPUS.phones_of(each)] for each in range(3)] == [["DH"], [], ["DH", "AH"]]


def test_a_word_is_found_in_any_case_and_one_without_an_entry_is_missing():
    concordance = Concordance(CORPUS, Lexicon([Entry("the", ("DH", "AH"))]))
    assert concordance.instances_of("the").tolist() == [0, 2]
    assert concordance.missing() == [("gnu", 1)]
