from itertools import product
from pathlib import Path

import pytest

from lexituner.confusion.phrases import find_phrases
from lexituner.formats.arpa import read_ngrams
from lexituner.review.collisions import lexicon_finder
from tests.confusion.models import (
    NITRATE,
    WORDS,
    finder_of,
    lexicon_of,
)
from tests.spoken import phones


@pytest.fixture(scope="module")
def cmudict():
    pocketsphinx = pytest.importorskip("pocketsphinx")
    return lexicon_finder(Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict")))


@pytest.mark.parametrize(
    ("word", "typed", "phrase"),
    [
        ("attest", "AH T EH S T", "a test"),
        ("nitrate", "N AY T R EY T", "night rate"),
        ("season", "S IY S AY D", "sea side"),
    ],
)
def test_useful_phrases_come_first_on_a_bare_cmudict(cmudict, word, typed, phrase):
    pytest.importorskip("pywrapfst")
    assert phrase in [each.word for each in find_phrases(cmudict, word, phones(typed), 2)]


def test_the_best_phrases_are_those_of_trying_all():
    pytest.importorskip("pywrapfst")
    finder = finder_of(WORDS, counts=dict.fromkeys(lexicon_of(WORDS).words(), 10**6))
    others = [entry for entry in finder.index if entry.word != "attest"]
    rows = [row for size in (2, 3) for row in product(others, repeat=size)]
    rivals = [(" ".join(entry.word for entry in row), sum((entry.phones for entry in row), ())) for row in rows]
    spoken = phones("AH0 T EH1 S T")
    scores = [
        each.score - finder.language.cost(each.word.split()) for each in finder.describe("attest", spoken, rivals)
    ]
    found = find_phrases(finder, "attest", spoken, 5)
    assert [each.score for each in found] == pytest.approx(sorted(scores, reverse=True)[:5], abs=1e-3)
    assert found[0].word == "a test"
    # A path must be complete: the T that `a tess` leaves over is paid for.
    assert next(each for each in found if each.word == "a tess").alignment[-1] == ("T", None)


def test_counts_and_bigrams_order_the_phrases(tmp_path):
    pytest.importorskip("pywrapfst")
    (tmp_path / "lm").write_text(
        "\\data\\\n\\1-grams:\n-1 night -2\n-2 knight 0\n-2 rate\n\\2-grams:\n-0.1 knight rate\n\\end\\\n", "utf-8"
    )
    for frequencies, first in (
        ({}, "night rate"),
        ({"counts": {"KNIGHT": 50, "night": 1, "rate": 5}}, "knight rate"),
        ({"ngrams": read_ngrams(tmp_path / "lm"), "counts": {"night": 50}}, "knight rate"),
    ):
        assert find_phrases(finder_of(WORDS, **frequencies), "nitrate", NITRATE)[0].word == first
