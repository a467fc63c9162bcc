import numpy as np
import pytest

from lexituner.proposals.shortlists import Shortlists
from lexituner.ranking.evidence import KINDS, evidence_by_kind, flat
from lexituner.ranking.odds import ENTRIES, NEW_WORDS, CandidateOdds, Prevalence
from lexituner.scoring.trials import in_units
from lexituner.scoring.weights import weights
from tests.spoken import by_everyone, spoken_project


@pytest.fixture
def snapshot(tmp_path):
    return spoken_project(tmp_path, by_everyone("cat", "K IH T") + by_everyone("cat", "K AE T", 1)).snapshot


def shortlists(snapshot):
    table = snapshot.scores.table
    return [table.shortlist(row) for row in table.rows if row.weighed]


def test_the_shipped_weights_take_just_the_evidence_that_is_measured(snapshot):
    measured = flat(evidence_by_kind(Shortlists.of(shortlists(snapshot)), snapshot.second_pass.background))
    assert list(measured) == weights(ENTRIES).inputs == weights(NEW_WORDS).inputs
    assert all(np.isfinite(values).all() for values in measured.values())


def test_a_word_is_weighed_alike_alone_and_among_others(snapshot):
    found, background = shortlists(snapshot), snapshot.second_pass.background
    together = CandidateOdds(Shortlists.of(found), background)
    for place, shortlist in enumerate(found):
        assert CandidateOdds(Shortlists.of([shortlist]), background).odds == pytest.approx(together.of(place), abs=1e-3)


def test_the_gains_are_summarised_as_numpy_would(snapshot):
    background = snapshot.second_pass.background
    for shortlist in shortlists(snapshot):
        audio = evidence_by_kind(Shortlists.of([shortlist]), background)["audio"]
        gains, speakers = (
            in_units(shortlist.gains, background.trials.unit),
            background.scored.speakers[shortlist.heard["instance"]],
        )
        shares = 1 / (1 + 0.4 * (np.bincount(speakers)[speakers] - 1))
        assert np.sinh(audio["gain"]) == pytest.approx(np.average(gains, axis=1, weights=shares), abs=1e-4)
        assert np.sinh(audio["median gain"]) == pytest.approx(np.median(gains, axis=1), abs=1e-4)
        assert audio["wins"] == pytest.approx(np.average(gains > 1e-3, axis=1, weights=shares))
        best_third = np.sort(gains)[:, -((gains.shape[1] + 2) // 3) :].mean(axis=1)
        assert np.sinh(audio["gain in the best third"]) == pytest.approx(best_third, abs=1e-4)


def test_a_proposal_says_what_each_kind_of_evidence_added(tmp_path, cli):
    project = spoken_project(tmp_path, by_everyone("cat", "K IH T"))
    best, wrong = project.evidence.proposals("cat")[0], project.evidence.evaluate("cat", ("M", "AA", "Z"))
    assert list(best.evidence) == list(KINDS.values())
    assert best.evidence["the sound"] > 1 and best.evidence["the sound"] > wrong.evidence["the sound"] + 1
    assert cli("propose", project.folder, "cat", "--format", "json").rows[0]["evidence"] == best.explanation()
    assert best.explanation().startswith("For: ") and "the sound +" in best.explanation()


def test_a_lexicon_with_many_wrong_entries_raises_the_odds_of_that_cause_alone():
    right, wrong = np.full((1000, 3), -6.0), np.tile([4.0, -6, -6], (1000, 1))
    few, many = (Prevalence.of(np.concatenate([right, wrong[:count]])).shifts for count in (10, 1000))
    assert few[0] < 0 < 2 < many[0] and few[1] == many[1] == 0
