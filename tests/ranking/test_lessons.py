from lexituner.lexicon.edits import replace_variant
from tests.spoken import by_everyone, phones, spoken_project


def test_peoples_verdicts_move_the_open_words_that_need_the_same_change_and_tunes_do_not(tmp_path):
    sayings = [*by_everyone("cat", "K IH T"), ("ann", "bats", "B IH T S"), ("ann", "dogs", "D AE G Z")]
    project = spoken_project(tmp_path, sayings)

    def scores():
        found = {each.word: each for each in project.evidence.suspects(min_instances=1)}
        assert project.evidence.proposals("bats")[0].probability <= found["bats"].score + 1e-9
        assert project.evidence.suspect("bats", phones("B AE T S")).score == found["bats"].score
        return found["bats"].score, found["dogs"].score

    project.apply([replace_variant(project.lexicon, "cat", phones("K AE T"), phones("K IH T"))], "Tune", "tune")
    tuned = scores()
    project.undo()
    at_first = scores()
    project.replace("cat", old="K AE T", new="K IH T")
    assert scores()[0] > tuned[0] and scores()[1] == tuned[1]
    project.undo()
    assert scores() == at_first
    project.set_status("cat", "kept")
    assert scores()[0] < at_first[0] and scores()[1] == at_first[1]
