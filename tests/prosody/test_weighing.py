import numpy as np
import pytest

from lexituner.prosody.system import MarkSystem
from lexituner.prosody.weighing import Choice, Weighing, evidence


def choices(share, *, spelling_knows, count=1500):
    """Entries with four markings each, of which this share is wrong; and which ones are."""
    random, made = np.random.default_rng(0), []
    wrong = random.random(count) < share
    for truth in np.eye(4)[np.where(wrong, random.integers(1, 4, count), 0)]:
        heard, spelling = random.normal(4 * truth, 2), random.normal(4 * truth * spelling_knows, 1.5)
        made.append(Choice(evidence(heard, 2.0, spelling), np.arange(4) == 0, 3))
    return made, wrong


def test_a_spelling_that_knows_nothing_counts_for_nothing():
    audio, *spelling = Weighing.fit(choices(0.03, spelling_knows=False)[0]).weights
    assert audio > 0.4 and max(spelling) < 0.1
    assert Weighing.fit(choices(0.03, spelling_knows=True)[0]).weights[1] > 0.8


@pytest.mark.parametrize("share", [0.03, 0.15])
def test_the_share_of_wrong_entries_is_found_and_the_chances_add_up_to_it(share):
    made, wrong = choices(share, spelling_knows=True)
    weighing = Weighing.fit(made)
    chances = np.array([1 - weighing.chances(choice)[0] for choice in made])
    assert weighing.share == pytest.approx(wrong.mean(), rel=0.25)
    assert wrong[chances > 0.8].mean() > 0.85 and wrong[chances < 0.2].mean() < 0.02


def test_a_mark_that_stands_once_in_each_word_is_stress_however_it_is_written():
    stress = MarkSystem.of([("´", ""), ("", "´", ""), ("`", "", "´"), ("",)])
    assert stress.primary == "´" and not stress.can_judge(("´",)) and not stress.can_judge(("", ""))
    assert ("´", "", "`") in stress.other_markings(("`", "", "´"))
    tones = MarkSystem.of([("1", "1"), ("1", "2"), ("2", "2")])
    assert tones.primary is None and {("2", "2"), ("1", "1")} < set(tones.other_markings(("1", "2")))
