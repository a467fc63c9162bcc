import numpy as np
import pytest
from lexituner.scoring.margins import Margins
from lexituner.scoring.ranking import chances
from lexituner.scoring.rivals import RIVAL, Rivals, RivalTable
from lexituner.scoring.weighing import Weighing

from lexituner.arrays import Strings

MARGINS = Margins(np.full((30, 30), 30.0), np.full(30, 100))


def case(gain, spelling=0.0, *, instances=1.0, disagreement=0.0, old=1, new=2, context=3):
    scores = np.array([(gain, spelling, 0.0)], RIVAL)
    return Rivals((context, old, 4), (instances, disagreement, 1.0, instances), Strings.of([(context, new, 4)]), scores)


RIGHT = [case(-8, -5, old=5 + n % 20, new=6 + n % 17, context=1 + n % 7) for n in range(400)]


def score(one, lexicon=RIGHT):
    weighing = Weighing.fit(RivalTable.of([*lexicon, one]), MARGINS)
    return float(chances(weighing.odds(RivalTable.of([one]))[0])[0])


def test_strong_audio_wins_against_any_spelling():
    assert score(case(90, -40, instances=3)) > 0.9
    assert score(case(90, -40, instances=3)) == pytest.approx(score(case(90, -400, instances=3)), abs=1e-3)
    assert score(case(10, -40, instances=3)) < 0.1


def test_more_instances_make_the_same_gain_surer():
    assert score(case(40, -20)) < score(case(40, -20, instances=2)) < score(case(40, -20, instances=8))


def test_spelling_counts_for_less_in_a_lexicon_that_seldom_follows_it():
    erratic = [each._replace(figures=(1.0, 6.0, 1.0, 1)) for each in RIGHT]
    slip = case(3, 9, disagreement=9)
    assert score(slip, erratic) < 0.2 and score(slip) > 0.6


def test_an_edit_that_wins_in_many_words_says_little_against_one():
    one = case(50, 4, disagreement=4)
    assert score(one, RIGHT + [one] * 30) < 0.2 and score(one) > 0.8


def test_the_share_of_wrong_entries_is_estimated():
    wrong = [case(150, instances=5, old=1 + n % 29, new=1 + (n + 1 + n // 29) % 29) for n in range(100)]
    shares = [Weighing.fit(RivalTable.of(RIGHT + wrong[:count]), MARGINS).share for count in (0, 100)]
    assert shares[0] < 0.04 and shares[1] == pytest.approx(100 / 500, rel=0.2)


def varied(count, *evidence, **figures):
    return [case(*evidence, old=1 + n % 29, new=1 + (n + 1 + n // 29) % 29, **figures) for n in range(count)]


def test_irregular_words_are_expected_only_as_far_as_the_lexicon_shows_them():
    name = case(22, -20, instances=3, old=28, new=3)
    assert score(name, RIGHT + varied(30, 150, -30, instances=5)) > 2 * score(name, RIGHT * 5)


def test_a_lexicon_of_guesses_is_known_by_how_often_another_reading_wins():
    twice = [each._replace(figures=(2.0, 0.0, 1.0, 2)) for each in RIGHT]
    misread = RivalTable.of([case(12, -4, instances=2)])
    checked, guessed = (
        Weighing.fit(RivalTable.of(twice + varied(count, 25, -4, instances=2)), MARGINS) for count in (10, 150)
    )
    assert checked.guessed == 0 and checked.odds(misread).as_guess is None and checked.odds(misread).against < -1
    assert guessed.guessed == 1 and guessed.odds(misread).as_guess > 0 and 0.15 < guessed.share < 0.35
    assert guessed.odds(RivalTable.of(twice[:1])).as_guess < -3
    mended = Weighing.fit(RivalTable.of(twice), MARGINS, guessed.guessed)
    assert Weighing.restored(*mended.stored()).guessed == 1
