import pytest

from lexituner.project.project import Project
from tests.spoken import by_everyone, spoken_project


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    sayings = [("di", "cot", "K IH T"), *by_everyone("cot", "K AA T", 3)]
    return spoken_project(tmp_path_factory.mktemp("inspecting"), sayings).folder


def test_rankings_put_the_poor_fit_first(cli, folder):
    assert cli("speakers", folder, "--format", "json").rows[0]["speaker"] == "di"
    assert cli("phones", folder, "--format", "json").rows[0]["phone"] == "AA"
    rows = cli("recordings", folder, "--speaker", "di", "--measure", "nolg", "--format", "json").rows
    assert (len(rows), rows[0]["recording"], rows[0]["words"]) == (4, "r000", 5)
    assert rows[0]["nolg"] < rows[1]["nolg"]


def test_a_triphone_leads_to_its_outlier_and_that_to_its_recording(cli, folder):
    commonest = cli("phones", folder, "--triphones", "--format", "json").rows[0]
    assert (commonest["triphone"], commonest["instances"]) == ("K-AA+T", 13)
    [outlier] = cli("outliers", folder, "K-AA+T", "--limit", 1, "--format", "json").rows
    phones = cli("tiers", folder, outlier["recording"], "--by-phone", "--format", "json").rows
    [same] = [row for row in phones if row["start"] == outlier["start"]]
    assert (same["word"], same["phone"], same["npost"]) == ("cot", "AA", outlier["npost"])


def test_alignments_alone_give_counts_and_a_warning(cli, folder, tmp_path):
    Project.create(tmp_path / "bare", lexicon=folder.parent / "words.dict", alignments=folder.parent / "alignments")
    outcome = cli("speakers", tmp_path / "bare", "--format", "json")
    assert [(row["words"], row["npost"]) for row in outcome.rows] == [(15, None)] * 3 + [(20, None)]
    assert "no confidence" in outcome.err
    assert cli("report", tmp_path / "bare", tmp_path / "bare.html").status == 0


@pytest.mark.parametrize(
    ("arguments", "said"),
    [(["tiers", "r999"], "no recording 'r999'"), (["outliers", "Q"], "L-P+R"), (["phones", "--speaker", "x"], "ann")],
)
def test_a_wrong_name_gets_a_remedy(cli, folder, arguments, said):
    outcome = cli(arguments[0], folder, *arguments[1:])
    assert outcome.status == 1
    assert said in outcome.err


def test_a_lexicon_alone_has_a_report_but_no_speakers(cli, project, tmp_path):
    project.accept("cat", "K AA T")
    assert "1 changed word, 0 open suspects" in cli("report", project.folder, tmp_path / "r.html").out
    assert (tmp_path / "r.html").read_text("utf-8").startswith("<!DOCTYPE html>")
    assert "This is a folder" in cli("report", project.folder, tmp_path).err
    assert "This needs speech" in cli("speakers", project.folder).err
