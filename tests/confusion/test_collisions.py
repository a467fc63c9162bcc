import math
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest

from lexituner.arrays import Strings
from lexituner.confusion.alternatives import alternatives, likely_strings
from lexituner.confusion.index import LexiconIndex
from lexituner.confusion.language import Language
from lexituner.confusion.matching import match
from lexituner.confusion.phrases import find_phrases
from lexituner.confusion.risk import assess
from lexituner.confusion.survey import confusability
from lexituner.confusion.vocabulary import select, word_confusions
from lexituner.formats.arpa import read_ngrams
from lexituner.lexicon.edits import add_variant
from lexituner.progress import Progress
from lexituner.review.collisions import lexicon_finder
from tests.confusion.models import PHONEMES, SHAPES, coded, finder_of, lexicon_of, noisy_model, observed, train

WORDS = """
a AH0
attest AH0 T EH1 S T
cad K AE1 D
cat K AE1 T
cut K AH1 T
knight N AY1 T
moon M UW1 N
night N AY1 T
nitrate N AY1 T R EY2 T
rate R EY1 T
tess T EH1 S
test T EH1 S T
"""
NITRATE = ("N", "AY1", "T", "R", "EY2", "T")


def phones(text):
    return tuple(text.split())


@pytest.fixture(scope="module")
def cmudict():
    pocketsphinx = pytest.importorskip("pocketsphinx")
    return lexicon_finder(Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict")))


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


def test_the_risk_of_a_homophone_on_paper():
    """Four times as common, `moon` has twice the odds: it takes 2/3 of the variant, which takes 1/3 of it."""
    finder = finder_of("cats K AE T S\nmoon M UW N", counts={"cats": 10**7, "moon": 4 * 10**7})
    added = assess(finder, "cats", phones("M UW N"))
    assert added.before == pytest.approx(0, abs=1e-3)
    assert (added.steals[0].share, added.loses[0].share) == pytest.approx((1 / 3, 2 / 3), abs=1e-3)
    assert added.after == pytest.approx((1 / 3 + 4 / 3) / (1 + 4 / 3), abs=1e-3)
    assert added.new_homophones == ["moon"]
    replaced = assess(finder, "cats", phones("M UW N"), phones("K AE T S"))
    assert replaced.after == pytest.approx((2 / 3 + 4 / 3) / (1 + 4 / 3), abs=1e-3)


def test_the_risk_as_it_stands_does_not_depend_on_what_is_tried(monkeypatch):
    monkeypatch.setattr("lexituner.confusion.finder.RIVALS", 2)
    finder = finder_of(WORDS)
    before = [assess(finder, "cat", phones(tried)).before for tried in ("K AE1 T", "N AY1 T", "AH0")]
    assert before == pytest.approx(before[:1] * 3, rel=1e-6) and before[0] > 0


def test_a_word_with_no_neighbours_has_no_risk():
    risk = assess(finder_of("cats K AE T S"), "cats", phones("K AE T"))
    assert (risk.before, risk.after, risk.steals, risk.loses) == (0, 0, [], [])


def test_an_edit_shows_in_the_confusability_of_the_lexicon():
    finder = finder_of("cats K AE T S\nmoon M UW N", counts={"cats": 10**7, "moon": 10**7})
    change = add_variant(finder.index.lexicon, "cats", phones("M UW N"))
    edited = replace(finder, index=finder.index.with_edits({"cats": change.after}))
    found = confusability(edited, [change], 0, Progress())
    assert (found.before, found.after) == pytest.approx((0, (1 / 4 + 1 / 2) / 2), abs=1e-3)
    assert [(pair.word, pair.rival, pair.homophone) for pair in found.pairs] == [("moon", "cats", True)]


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


def test_in_another_language_short_words_are_common_and_abbreviations_rare():
    language = Language(lexicon_of("kuća k u tɕ a\nbi b i\nbh b e h a\nprozorčić p r o z o r tʃ i tɕ"))
    assert "guess" in language.source
    assert language.probability("bi") > language.probability("prozorčić") > language.probability("bh") > 0


@pytest.mark.parametrize("recipe", SHAPES)
def test_likely_strings_are_all_that_reach_the_threshold(recipe):
    model, spoken = noisy_model(recipe), coded("S AA")
    every = [string for size in range(6) for string in product(range(1, 6), repeat=size)]
    costs = match(model, Strings.of([spoken] * len(every)), Strings.of(every)).costs
    dearest = float(np.unique(costs.round(2))[5:7].mean())
    wanted = {string: cost for string, cost in zip(every, costs.tolist(), strict=True) if cost <= dearest}
    assert likely_strings(model, spoken, dearest) == pytest.approx(wanted, abs=1e-3)


def test_the_safety_margin_keeps_alternatives_away_from_other_words():
    finder = finder_of(WORDS)
    unsafe, safe = (alternatives(finder, "cat", threshold=0.01, margin=margin) for margin in (0, 10))
    assert phones("K AE1 D") in [each.phones for each in unsafe]
    assert safe == [each for each in unsafe if each.margin > 10] != []
    assert not {phones("K AE1 D"), phones("K AH1 T"), phones("K AE1 T")} & {each.phones for each in safe}
    assert all(each.likelihood >= 0.01 and set(each.phones) <= set(WORDS.split()) for each in unsafe)
    assert phones("K AH1 T") in [each.phones for each in unsafe]


def test_word_confusions_are_normalised_rows_of_flattened_probabilities():
    model, words = noisy_model("torre"), [[coded("T AA"), coded("T IY")], [coded("D AA")], [coded("S IY S")]]

    def summed(spoken, heard):
        pairs = list(product(spoken, heard))
        costs = match(model, Strings.of([a for a, _ in pairs]), Strings.of([b for _, b in pairs])).costs
        return sum(math.exp(-cost / 2) for cost in costs)

    plain = np.array([[summed(a, b) for b in words] for a in words])
    assert word_confusions(model, words, Progress()) == pytest.approx(plain / plain.sum(axis=1)[:, None], rel=1e-4)


@pytest.mark.parametrize(("worst", "groups"), list(product([False, True], [None, np.arange(9) % 3])))
def test_a_small_selection_is_the_best_of_all(worst, groups):
    matrix = np.random.default_rng(1).random((9, 9)) ** 4
    allowed = [rows for rows in combinations(range(9), 3) if groups is None or len(set(groups[list(rows)])) == 3]
    totals = {rows: sum(matrix[a, b] + matrix[b, a] for a, b in combinations(rows, 2)) for rows in allowed}
    best = (max if worst else min)(totals, key=totals.get)
    assert select(matrix, 3, groups=groups, worst=worst)[0] == (list(best), pytest.approx(totals[best]))
