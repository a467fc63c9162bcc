import pytest

from lexituner.errors import LexiTunerError
from lexituner.lexicon.inventory import slip_in
from lexituner.lexicon.phones import PhoneSet
from lexituner.project.project import Project
from tests import factories


def test_a_phone_is_added_once_and_can_then_be_typed(project):
    with pytest.raises(LexiTunerError, match="no phone 'Q'"):
        project.accept("cat", "Q AE T")
    project.add_phone("Q")
    Project.open(project.folder).accept("cat", "Q AE T")
    for _ in range(2):
        project.undo()
    assert "Q" not in project.phone_set.symbols


@pytest.mark.parametrize(("typed", "hint"), [("a:", "looks like aː"), ("ka", "space missing"), ("ʔ", "")])
def test_a_typing_slip_is_pointed_out(typed, hint):
    found = slip_in(typed, PhoneSet({"aː": 1, "a": 1, "k": 1}))
    assert hint in found and bool(hint) == bool(found)


def test_renaming_keeps_the_marks_and_merging_keeps_each_variant_once(tmp_path, cli):
    project = factories.lexicon_project(tmp_path, "about AH0 B AW1 T\ncut K AH1 T\ncut K AA1 T\ncot K AA2 T\n")
    assert cli("inventory", "rename", project.folder, "AH", "AA").status == 1
    cli("inventory", "rename", project.folder, "AH", "UH")
    project.refresh()
    assert project.lexicon.spelled_out("about") == ["UH0 B AW1 T"]
    cli("inventory", "merge", project.folder, "UH", "AA")
    project.refresh()
    assert (project.lexicon.spelled_out("cut"), project.edits.renamed) == (["K AA1 T"], {"AH": "AA", "UH": "AA"})
    assert [row["phone"] for row in cli("inventory", "list", project.folder, "--format", "json").rows][:2] == [
        "AA",
        "T",
    ]


def test_a_split_follows_context_and_spelling(project):
    project.split_phone("T", "Q", after="AE AA", before="#", spelling="^c")
    assert [(change.word, change.added[0][-1]) for change in project.changes()] == [("cat", "Q"), ("cot", "Q")]
