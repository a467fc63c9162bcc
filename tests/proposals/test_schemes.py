import pytest
from lexituner.scoring.ranking import BestProposal, Suspect

from lexituner.proposals.schemes import alternatives, decide, eligible, weigh


@pytest.mark.parametrize(
    ("scheme", "chosen"), [("augment", "abxyz"), ("cm-augment", "abxy"), ("cm-replace1", "ax"), ("cm-replace2", "ax")]
)
def test_published_schemes_choose_as_the_paper_says(scheme, chosen):
    assert decide(scheme, {"a": -1, "b": -3}, {"x": -0.5, "y": -2, "z": -4}) == list(chosen)


def test_published_schemes_take_frequent_words_and_recurring_decodings():
    counts = {"the": 900, "cat": 12, "dog": 10, "emu": 9}
    assert (eligible("cm-replace1", counts), eligible("cm-replace2", counts)) == (["the", "cat", "dog"], ["cat", "dog"])
    assert alternatives(["a", "a", "a", "x", "x", "y", "", ""], ["a"]) == {"x": 2}


@pytest.mark.parametrize(
    ("score", "support", "risk", "action"),
    [(0.95, 8, 0, "replace"), (0.6, 8, 0, "add"), (0.95, 8, 0.4, None), (0.95, 20, 0.4, "replace"), (0.95, 1, 0, None)],
)
def test_the_balanced_scheme_wants_more_gain_for_more_risk(score, support, risk, action):
    best_proposal = BestProposal(("b",), support, 0, independent=9, wins=8, tested=9, verdict="replace", speaker="")
    assert (
        weigh(Suspect("word", ("a",), 9, 0, 9, score, -3, -1, -2, (), best_proposal), risk, makes_homophone=False)
        == action
    )


@pytest.mark.parametrize(("lead", "risk", "action"), [(0.5, 0, "replace"), (-0.5, 0, None), (0.5, 0.5, None)])
def test_a_guessed_entry_goes_to_a_proposal_that_leads_it_by_more_than_its_risk(lead, risk, action):
    best = BestProposal(("b",), 0.4, 0, independent=1, wins=1, tested=1, verdict="replace", speaker="", lead=lead)
    guess = Suspect("word", ("a",), 1, 0, 1, 0.4, 0, 0, 0, (), best)
    assert weigh(guess, risk, makes_homophone=False) == action
