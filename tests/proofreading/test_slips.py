import pytest

from lexituner.review.proofreading import slips
from tests.spoken import by_everyone, phones, spoken_project

RIGHT = by_everyone("cot", "K AA T", 6) + by_everyone("dogs", "D AA G Z", 6)


@pytest.mark.parametrize(
    ("word", "said", "kind", "places", "proposal"),
    [("cot", "T IH N", "wrong word", [2], "tin"), ("dogs", "D AA G Z M AE T", "missing word", [3], "mat")],
)
def test_a_slip_is_placed_has_a_proposal_and_counts_against_no_entry(tmp_path, cli, word, said, kind, places, proposal):
    project = spoken_project(tmp_path, [("ann", word, said), *RIGHT])
    first, *others = cli("proofread", project.folder, "--format", "json").rows
    assert (first["recording"], first["kind"], first["proposal"]) == ("r000", kind, proposal)
    assert first["position"] in places and first["score"] > 0.5 and all(row["score"] < 0.5 for row in others)
    assert [each.set_aside for each in project.evidence.instances(word) if each.set_aside] == [
        "the transcript is in doubt here"
    ]
    assert project.evidence.suspects(min_instances=1)[0].score < 0.5


def test_a_word_that_is_always_said_otherwise_is_the_entrys_fault(tmp_path):
    project = spoken_project(tmp_path, by_everyone("cat", "T IH N") + RIGHT)
    assert all(slip.score < 0.5 for slip in slips(project.snapshot))
    assert project.evidence.suspect("cat", phones("K AE T")).score > 0.9


def test_a_recording_with_another_text_is_a_listed_problem(tmp_path):
    project = spoken_project(tmp_path, [("ann", "cot", "other words"), *RIGHT])
    assert slips(project.snapshot)[0][:4] == ("r000", None, "", "other text")
    assert [problem.cause[:4] for problem in project.problems() if problem.kind == "other text"] == ["r000"]
