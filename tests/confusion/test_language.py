from lexituner.confusion.language import Language
from tests.confusion.models import (
    lexicon_of,
)


def test_in_another_language_short_words_are_common_and_abbreviations_rare():
    language = Language(lexicon_of("kuća k u tɕ a\nbi b i\nbh b e h a\nprozorčić p r o z o r tʃ i tɕ"))
    assert "guess" in language.source
    assert language.probability("bi") > language.probability("prozorčić") > language.probability("bh") > 0
