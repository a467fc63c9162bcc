from dataclasses import replace

import pytest

from lexituner.ranking.conditions import Condition
from lexituner.ranking.findings import finding_of
from lexituner.ranking.suspects import BestProposal
from lexituner.ranking.weighed import Tally
from lexituner.review import tuning
from lexituner.review.advice import advise
from tests.spoken import by_everyone, phones, spoken_project

SURE = BestProposal(phones("K IH T"), 0.95, False, Tally(30, 8, 8))


@pytest.mark.parametrize(
    ("score", "best", "action", "why"),
    [
        (0.97, SURE, "replace", ""),
        (0.97, SURE._replace(is_variant=True), "add", ""),
        (0.4, SURE._replace(probability=0.4), "keep", ""),
        (0.97, SURE._replace(probability=0.3), "listen", "only 30% likely"),
        (0.8, SURE._replace(probability=0.79), "listen", "may yet be right"),
        (0.97, SURE._replace(tally=Tally(-1, 0, 8)), "listen", "No instance supports"),
        (0.97, SURE._replace(phones=phones("K T")), "listen", "without a vowel"),
        (0.97, SURE._replace(tally=Tally(9, 4, 8, Condition("by di", "di"))), "listen", "One speaker's habit"),
    ],
)
def test_only_a_change_that_is_likely_and_safe_is_advised(tmp_path, score, best, action, why):
    project = spoken_project(tmp_path, by_everyone("cat", "K IH T"))
    suspect = replace(project.evidence.suspect("cat", phones("K AE T")), score=score, best_proposal=best)
    advice = advise(project.snapshot, suspect)
    assert advice.action == action and why in advice.why and bool(why) == bool(advice.why)


def test_score_verdict_reason_proposals_and_tuning_are_one_result(sample):
    snapshot = sample.snapshot
    planned = {each.change.word: each for each in tuning.plan(snapshot)}
    suspects = sample.evidence.suspects(min_instances=1)[:80]
    assert {each.verdict for each in suspects} == {"replace", "variant", "speaker", "fine"}
    for suspect in suspects:
        first, *others = sample.evidence.proposals(suspect.word, suspect.phones)
        advice = advise(snapshot, suspect)
        assert (first.phones, first.probability) == (
            suspect.proposal,
            pytest.approx(suspect.best_proposal.probability, abs=1e-3),
        )
        assert sum(each.probability for each in [first, *others]) <= suspect.score + 1e-3
        assert f"{suspect.score:.0%} likely" in suspect.reason
        assert (advice.action == "keep") == (suspect.score < 0.5)
        assert finding_of(first).kind != "supports" or advice.action != "keep"
        assert suspect.verdict == "fine" or (first.replaces is not None) == (suspect.verdict == "replace")
        if advice.is_change:
            assert planned[suspect.word].advised and finding_of(first).kind == "supports"
        elif advice.action == "listen" and len(snapshot.lexicon.entries(suspect.word)) == 1:
            assert not planned[suspect.word].advised and advice.why[1:] in planned[suspect.word].reason


def test_weak_models_advise_nothing_and_say_why(sample, monkeypatch):
    advised = {each.change.word for each in tuning.plan(sample.snapshot) if each.advised}
    assert "machine" in advised
    monkeypatch.setitem(vars(sample.snapshot), "notes", ["There is too little speech: 3 minutes."])
    left = tuning.plan(sample.snapshot)
    assert not any(each.advised for each in left)
    assert advised <= {each.change.word for each in left if "too weak to advise: there is too little" in each.reason}
