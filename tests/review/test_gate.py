import pytest

from tests.spoken import LEXICON, by_everyone, spoken_project


@pytest.fixture(scope="module")
def spoken(tmp_path_factory):
    sayings = [*by_everyone("cat", "K AE T"), *by_everyone("cot", "K IH T")]
    return spoken_project(tmp_path_factory.mktemp("gate"), sayings)


@pytest.mark.parametrize(
    ("old", "new", "outcome"),
    [
        ("cat K AE T\n", "cat K AA T\n", "worse"),
        ("cat K AE T\n", "cat Z IH Z IH Z\n", "worse"),
        ("cat K AE T\n", "cat K AE T\ncat Z IH Z IH Z\n", "worse"),
        ("cat K AE T\n", "cat K UX T\n", "worse"),
        ("cat K AE T\n", "", "worse"),
        ("cot K AA T\n", "cot K IH T\n", "better"),
        ("dogs D AA G Z\n", "dogs D AA G S\n", "not judged"),
    ],
)
def test_the_speech_judges_a_changed_lexicon(cli, spoken, tmp_path, old, new, outcome):
    (changed := tmp_path / "changed.dict").write_text(LEXICON.replace(old, new), "utf-8")
    gate = spoken.gate(changed)
    assert [(each.word, each.outcome) for each in gate.entries] == [(old.split()[0], outcome)]
    assert (gate.change > 0) == (outcome == "better")
    assert cli("gate", spoken.folder, changed).status == (3 if outcome == "worse" else 0)


def test_with_no_file_the_projects_edits_are_judged(tmp_path):
    project = spoken_project(tmp_path, by_everyone("cat", "K AE T"))
    project.replace("cat", old="K AE T", new="K AA T")
    assert [each.word for each in project.gate().worse] == ["cat"]
