import shutil

import pytest

from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import Flag, Review
from lexituner.project.project import Project
from tests import factories

WORDS = "bat B AE T\ncat K AE T\nhat HH AE T\nmat M AE T\nbet B EH T\nbit B IH T\n"


@pytest.fixture
def pair(tmp_path, monkeypatch):
    """Ann's project, and Bo's copy of it. `as_(name)` says who decides from then on."""

    def as_(name):
        monkeypatch.setenv("LEXITUNER_REVIEWER", name)

    as_("Ann")
    (tmp_path / "ann").mkdir()
    with factories.lexicon_project(tmp_path / "ann", WORDS) as ours:
        ours.set_note("bit", "before the copy")
        shutil.copytree(tmp_path / "ann", tmp_path / "bo")
        with Project.open(tmp_path / "bo" / ours.folder.relative_to(tmp_path / "ann")) as theirs:
            yield ours, theirs, as_


def files_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_merge_takes_what_is_new_keeps_ours_where_both_decided_and_can_be_undone(pair, cli):
    ours, theirs, as_ = pair
    ours.accept("cat", "K EH T", replace="K AE T")
    ours.set_status("hat", "kept")
    ours.accept("bet", "B IH T")
    as_("Bo")
    theirs.accept("bat", "B EH T", replace="B AE T")
    theirs.accept("cat", "K IH T", replace="K AE T")
    theirs.accept("hat", "HH EH T")
    theirs.accept("bet", "B IH T")
    theirs.set_status("mat", "postponed")
    theirs.set_note("cat", "as in the north")
    theirs.set_flag(Flag("mat", "r|s|0"), True, "Set aside")
    as_("Ann")
    before, untouched = list(ours.lexicon), files_of(theirs.folder.parent)
    rows = cli("merge", ours.folder, theirs.folder, "--format", "json").rows
    assert [(row["word"], row["ours"], row["theirs"], row["by"]) for row in rows] == [
        ("cat", "K EH T", "K IH T", "Bo"),
        ("hat", "HH AE T", "HH AE T; HH EH T", "Bo"),
    ]
    ours.refresh()
    assert [ours.lexicon.spelled_out(word) for word in ("bat", "cat", "hat")] == [["B EH T"], ["K EH T"], ["HH AE T"]]
    assert (ours.review("mat").status, ours.review("cat").note) == ("postponed", "as in the north")
    assert (ours.edits.authors["bat"], ours.edits.authors["hat"], len(ours.edits.flags)) == ("Bo", "Ann", 1)
    merged = files_of(ours.folder)
    assert cli("merge", ours.folder, theirs.folder, "--format", "json").rows == rows
    assert (files_of(ours.folder), files_of(theirs.folder.parent)) == (merged, untouched)
    ours.undo()
    assert (list(ours.lexicon), ours.review("mat"), ours.edits.disputes) == (before, Review(), {})
    assert ours.merge(theirs.folder).taken == ["bat", "cat", "mat"]


def test_copies_can_be_merged_to_and_fro(pair):
    ours, theirs, _ = pair
    theirs.accept("bat", "B EH T", replace="B AE T")
    ours.merge(theirs.folder)
    theirs.accept("bat", "B IH T", replace="B EH T")
    assert not theirs.merge(ours.folder).merged
    assert (ours.merge(theirs.folder).disputes, ours.lexicon.spelled_out("bat")) == ([], ["B IH T"])
    theirs.undo()
    theirs.undo()
    assert (ours.merge(theirs.folder).disputes, ours.lexicon.spelled_out("bat")) == ([], ["B AE T"])


@pytest.mark.parametrize(("take", "phones"), [(True, "K IH T"), (False, "K EH T")])
def test_a_settled_disagreement_does_not_come_back(pair, take, phones):
    ours, theirs, _ = pair
    ours.accept("cat", "K EH T", replace="K AE T")
    theirs.accept("cat", "K IH T", replace="K AE T")
    ours.merge(theirs.folder)
    ours.settle("cat", theirs=take)
    assert not ours.merge(theirs.folder).merged
    assert (ours.lexicon.spelled_out("cat"), ours.edits.disputes) == ([phones], {})


def test_an_unrelated_or_damaged_project_is_refused(pair, tmp_path):
    ours, theirs, _ = pair
    (tmp_path / "other").mkdir()
    with factories.lexicon_project(tmp_path / "other", "gato g a t o\ncat k a t\n") as unrelated:
        unrelated.set_status("cat", "kept")
    theirs.set_status("cat", "kept")
    with (theirs.folder / "edits.jsonl").open("ab") as journal:
        journal.write(b'{"edit": 3}\n')
    before = files_of(ours.folder)
    for other, cause in ((unrelated.folder, "not a copy"), (theirs.folder, "damaged"), (tmp_path, "no project")):
        with pytest.raises(LexiTunerError, match=cause):
            ours.merge(other)
    assert files_of(ours.folder) == before


def test_the_reviewers_name_is_remembered_and_shown(project, cli, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    assert cli("reviewer", "Zoë").out == "Zoë\n"
    project.set_status("cat", "kept")
    assert cli("history", project.folder, "--format", "json").rows[0]["by"] == "Zoë"


def test_their_keeping_a_word_that_we_mended_is_a_disagreement(pair):
    ours, theirs, _ = pair
    ours.accept("cat", "K EH T", replace="K AE T")
    theirs.set_status("cat", "kept")
    (dispute,) = ours.merge(theirs.folder).disputes
    assert (dispute.word, dispute.entries[0].phones, dispute.review.status) == ("cat", ("K", "AE", "T"), "kept")
    assert ours.lexicon.spelled_out("cat") == ["K EH T"]
