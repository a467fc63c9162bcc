import shutil
import subprocess
import sys

import pytest

JSON = ("--format", "json")


@pytest.fixture
def trained(cli, project, tmp_path):
    """T is heard as D at the end of a word."""
    (tmp_path / "heard.tsv").write_text(
        "cat\tK AE D\nbat\tB AE D\ncut\tK AH D\nhouse\tHH AW S\n" * 20, encoding="utf-8"
    )
    assert "80 pairs" in cli("confusions", "train", project.folder, "--transcripts", tmp_path / "heard.tsv").err
    return project.folder


def listed(tmp_path, text):
    (tmp_path / "list.txt").write_text(text, encoding="utf-8")
    return tmp_path / "list.txt"


def test_collide_on_a_project_or_its_lexicon(cli, project):
    rows = cli("collide", project.folder, "CAT", "k ah t", "--limit", 3, *JSON).rows
    assert rows == cli("collide", project.settings.lexicon, "CAT", "k ah t", "--limit", 3, *JSON).rows
    assert list(rows[0].values()) == ["cut", "K AH T", 0, True, True, "K AH T"]
    assert rows[0]["score"] > rows[1]["score"] >= rows[2]["score"]
    assert len(cli("collide", project.folder, "cat", "K AH T", "--limit", 0, *JSON).rows) == 11


def test_phrases_are_weighted_by_a_file_of_counts(cli, project, tmp_path):
    pytest.importorskip("pywrapfst")
    options = "--phrases", "--language-model", listed(tmp_path, "knight 50\na 50\n")
    assert cli("collide", project.folder, "ignite", "AH N AY T", *options, *JSON).rows[0]["word"] == "a knight"


def test_without_pywrapfst_words_work_and_phrases_say_how_to_get_it(cli, project, monkeypatch):
    monkeypatch.setitem(sys.modules, "pywrapfst", None)
    assert cli("collide", project.folder, "cat", "K AH T", *JSON).rows[0]["word"] == "cut"
    refused = cli("collide", project.folder, "cat", "K AH T", "--phrases")
    assert refused.status == 1
    assert "conda-forge" in refused.err


def test_collide_tries_the_recordings_of_rivals(cli, sample):
    (row,) = cli("collide", sample.folder, "zzz", "DH AH", "--evidence", "--limit", 1, *JSON).rows
    assert row["word"] == "the"
    assert row["instances"] >= row["tied"] > row["won"] == 0


def test_risk_shows_both_directions(cli, project):
    outcome = cli("risk", project.folder, "cat", "K AH T", "--replace", "K AE T", "--limit", 1, *JSON)
    assert [(row["direction"], row["word"]) for row in outcome.rows] == [("steals", "cut"), ("loses", "cut")]
    assert outcome.rows[0]["after"] > outcome.rows[0]["before"]
    assert "homophone of cut" in outcome.err


def test_the_habits_of_a_recogniser(cli, trained):
    assert list(cli("confusions", "matrix", trained, *JSON).rows[0].values())[:2] == ["T", "D"]
    (row,) = cli("confusions", "mappings", trained, *JSON).rows
    assert (row["mapping"], row["times"], row["out_of"], row["examples"]) == ("T → D / AE _ #", 40, 40, "cat, bat")
    assert cli("confusions", "mappings", trained, "--correction", *JSON).rows[0]["mapping"] == "D → T / AE _ #"
    assert cli("confusions", "correct", trained, "P AE D", *JSON).rows[0]["corrected"] == "P AE T"
    assert {row["word"] for row in cli("confusions", "instances", trained, "T", "D", *JSON).rows} == {
        "cat",
        "bat",
        "cut",
    }


def test_the_choice_of_model_is_kept(cli, trained):
    assert cli("confusions", "train", trained, "--errors-only", "--min-count", 2, "--discriminative").status == 0
    assert "'fosler-lussier errors-only min-count=2 discriminative'" in cli("confusions", "train", trained).err


def test_pairs_and_confusability_follow_an_edit(cli, project):
    project.accept("house", "AH")
    pairs = cli("confusions", "pairs", project.folder, *JSON).rows
    assert {pairs[0]["word"], pairs[0]["rival"]} == {"a", "house"}
    assert not any(
        row["homophone"] for row in cli("confusions", "pairs", project.folder, "--no-homophones", *JSON).rows
    )
    (row,) = cli("confusions", "confusability", project.folder, *JSON).rows
    assert row["after_percent"] > row["before_percent"] > 0


@pytest.mark.skipif(not shutil.which("fstcompile"), reason="OpenFst's tools are not installed")
def test_openfsts_tools_read_the_export(cli, trained, tmp_path):
    folder = tmp_path / "fst"
    assert cli("confusions", "export", trained, folder).status == 0

    def tool(*arguments, given=None):
        return subprocess.run(arguments, input=given, cwd=folder, capture_output=True, check=True).stdout

    def best(phones, *machines):
        text = "".join(f"{n} {n + 1} {phone}\n" for n, phone in enumerate(phones.split())) + f"{len(phones.split())}\n"
        graph = tool("fstcompile", "--acceptor", "--isymbols=phones.syms", given=text.encode())
        for name, inputs, outputs in machines:
            tool("fstcompile", f"--isymbols={inputs}.syms", f"--osymbols={outputs}.syms", f"{name}.fst.txt", "one.fst")
            graph = tool("fstcompose", "-", "one.fst", given=tool("fstarcsort", "--sort_type=olabel", given=graph))
        path = tool("fsttopsort", given=tool("fstshortestpath", given=graph))
        arcs = [
            line.split() for line in tool("fstprint", f"--osymbols={outputs}.syms", given=path).decode().splitlines()
        ]
        return " ".join(arc[3] for arc in arcs if len(arc) > 3 and arc[3] != "<eps>")

    words = [("confusion", "phones", "phones"), ("lexicon", "phones", "words"), ("frequencies", "words", "words")]
    assert best("HH AW Z", *words) == "house"
    assert best("K AE T", ("distortion", "phones", "phones")) == "K AE D"
    assert best("K AE D", ("correction", "phones", "phones")) == "K AE T"


def test_vocabularies(cli, project, tmp_path):
    def chosen(command, text, *options):
        return {
            row["word"] for row in cli("vocab", command, project.folder, listed(tmp_path, text), *options, *JSON).rows
        }

    assert chosen("best", "cat\ncot\ncut\nHOUSES\n", "--size", 2) > {"houses"}
    assert chosen("best", "cat night red knight", "--size", 2, "--worst") == {"night", "knight"}
    assert chosen("synonyms", "cat\ncut, red house\n") == {"cat", "red house"}
    assert chosen("synonyms", "cat\ncut, red house\n", "--worst") == {"cat", "cut"}
    rows = cli("vocab", "matrix", project.folder, listed(tmp_path, "night knight"), *JSON).rows
    assert [row["probability"] for row in rows] == [0.5] * 4


def test_alternatives_are_accepted_as_one_step(cli, project):
    rows = cli("vocab", "alternatives", project.folder, "houses", "night", "--margin", 0, "--accept", *JSON).rows
    project.refresh()
    assert {row["word"] for row in rows} == {"houses", "night"}
    assert all(row["pronunciation"] in project.lexicon.spelled_out(row["word"]) for row in rows)
    project.undo()
    assert project.changes() == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["collide", "P", "cat", "K XX T"], "no phone 'XX'"),
        (["collide", "P", "cat", "K " * 301], "301 phones"),
        (["collide", "P", "cat", "K", "--evidence"], "needs speech"),
        (["risk", "P", "cat", "K", "--replace", "K AA T"], "no pronunciation"),
        (["confusions", "mappings", "P"], "no recognised speech"),
        (["confusions", "train", "P", "--model", "levit"], "no recognised speech"),
        (["confusions", "train", "P", "--model", "torre", "--errors-only"], "no options"),
        (["confusions", "train", "P", "--transcripts", "LIST"], "line 1"),
        (["vocab", "best", "P", "LIST", "--size", 9], "cannot be chosen"),
        (["vocab", "synonyms", "P", "LIST"], "more than one group"),
        (["vocab", "alternatives", "P", "dog"], "no word 'dog'"),
        (["vocab", "alternatives", "P", "cat", "--threshold", 0], "threshold"),
    ],
)
def test_a_mistake_is_named(cli, project, tmp_path, arguments, cause):
    paths = {"P": project.folder, "LIST": listed(tmp_path, "cat, cut\ncat, red\n")}
    outcome = cli(*(paths.get(argument, argument) for argument in arguments))
    assert outcome.status == 1
    assert cause in outcome.err
